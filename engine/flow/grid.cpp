#include "engine/flow/grid.h"

#include <algorithm>
#include <numeric>

namespace gridwright {

Grid::Grid(const Case& network) : busCount(countOf(network.buses)), baseMva(network.baseMva) {
    for (const Corridor& corridor : network.corridors) {
        Branch& branch = branches.emplace_back(Branch{.from = corridor.from,
                                                      .to = corridor.to,
                                                      .susceptanceMw = baseMva / (corridor.reactancePu * corridor.tap),
                                                      .shiftRad = corridor.shiftDeg * radiansPerDegree,
                                                      .ratingMw = corridor.capacityMw.value_or(infinity),
                                                      .cost = corridor.cost});
        const auto flowAt = [&](double angleDeg) {
            return branch.susceptanceMw * (angleDeg * radiansPerDegree - branch.shiftRad);
        };
        const double atMin = flowAt(corridor.minAngleDeg.value_or(-infinity));
        const double atMax = flowAt(corridor.maxAngleDeg.value_or(infinity));
        branch.angleLimits = {std::min(atMin, atMax), std::max(atMin, atMax)};
        if (network.isLive(corridor)) {
            branch.existing = corridor.existing;
            branch.minNew = corridor.minNew;
            branch.maxNew = corridor.maxNew;
        }
    }
}

std::vector<int> Grid::existingCircuits() const {
    std::vector<int> circuits(branches.size());
    std::ranges::transform(branches, circuits.begin(), &Branch::existing);
    return circuits;
}

std::vector<int> Grid::mostCircuits() const {
    std::vector<int> circuits(branches.size());
    std::ranges::transform(branches, circuits.begin(),
                           [](const Branch& branch) { return branch.existing + branch.maxNew; });
    return circuits;
}

bool Grid::hasNegativeReactance() const {
    return std::ranges::any_of(branches, [](const Branch& branch) { return branch.susceptanceMw < 0; });
}

std::vector<int> Grid::islands(std::span<const int> circuits) const {
    std::vector<int> first(busCount);
    std::iota(first.begin(), first.end(), 0);
    const auto find = [&](int bus) {
        while (first[bus] != bus)
            bus = first[bus] = first[first[bus]];
        return bus;
    };
    for (int corridor = 0; corridor < countOf(branches); ++corridor) {
        if (circuits[corridor] > 0) {
            const int a = find(branches[corridor].from);
            const int b = find(branches[corridor].to);
            first[std::max(a, b)] = std::min(a, b);
        }
    }
    for (int bus = 0; bus < busCount; ++bus)
        first[bus] = find(bus);
    return first;
}

} // namespace gridwright
