#include "ui/tables/equipment_filter.h"

#include <algorithm>

namespace gridwright {

bool admitsAnyOf(const BusFilter& filter, const Case& network, const Selection& equipment) {
    using std::ranges::any_of;
    const auto admitsBus = [&](int bus) { return filter.admits(network.buses[bus]); };
    return equipment.empty() || any_of(equipment.buses, admitsBus) ||
           any_of(equipment.loads, [&](int row) { return admitsBus(network.loads[row].bus); }) ||
           any_of(equipment.generators, [&](int row) { return admitsBus(network.generators[row].bus); }) ||
           any_of(equipment.storage, [&](int row) { return admitsBus(network.storage[row].bus); }) ||
           any_of(equipment.corridors,
                  [&](int row) { return filter.admitsEitherEnd(network, network.corridors[row]); }) ||
           any_of(equipment.links, [&](int row) { return filter.admitsEitherEnd(network, network.links[row]); });
}

} // namespace gridwright
