#pragma once

#include "tests/support/cases.h"

namespace gridwright::test {

/// Bus 1 feeds 120 MW to bus 2 and 10 MW to bus 3 through one transformer, whose winding at bus 2 is rated at 100 MW.
/// Two more may be built, each for 5 + 3 + 2.
inline Case threeWindings() {
    Case network = emptyBuses(4);
    network.buses[3].label = "star";
    network.generators = {{.bus = 0, .scheduledMw = {130}}};
    network.loads = {{.bus = 1, .mw = {120}}, {.bus = 2, .mw = {10}}};
    for (const auto& [bus, ratingMw, cost] : {std::tuple(0, 300.0, 5.0), {1, 100.0, 3.0}, {2, 50.0, 2.0}})
        network.corridors.push_back({.from = bus,
                                     .to = 3,
                                     .existing = 1,
                                     .capacityMw = ratingMw,
                                     .cost = cost,
                                     .maxNew = 2,
                                     .transformer = "T1"});
    return network;
}

/// The triangle with 180 MW at bus 3, of which 1-3 carries 120, and a spur to 20 MW at bus 4 that cannot be
/// doubled.
inline Case triangleWithSpur() {
    Case network = triangle();
    network.buses.push_back({.label = "4"});
    network.loads.front().mw = {160};
    network.loads.push_back({.bus = 3, .mw = {20}});
    network.generators.front().scheduledMw = {180};
    network.corridors.push_back({.from = 2, .to = 3, .existing = 1, .capacityMw = 100});
    return network;
}

} // namespace gridwright::test
