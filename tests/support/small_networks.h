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

/// Bus 1 supplies feeders of five buses, each with 120 MW at its end. The fourth line of feeder k, counted from 0, is
/// rated at 100 MW, is 10 km long, and may be doubled for 10 + k. The first half of the feeders is in area North.
inline Case feeders(int count) {
    Case network = emptyBuses(1 + 5 * count);
    network.costUnit = "M$";
    network.generators = {{.bus = 0, .scheduledMw = {120.0 * count}}};
    for (int bus = 0; bus < countOf(network.buses); ++bus) {
        network.buses[bus].name = "Town " + network.buses[bus].label;
        network.buses[bus].baseKv = 138;
        network.buses[bus].area = bus <= 5 * (count / 2) ? "North" : "South";
    }
    for (int feeder = 0; feeder < count; ++feeder) {
        const int first = 1 + 5 * feeder;
        for (int bus = first; bus < first + 5; ++bus)
            network.corridors.push_back({.from = bus == first ? 0 : bus - 1, .to = bus, .existing = 1});
        Corridor& weak = network.corridors[first + 2];
        weak.capacityMw = 100;
        weak.lengthKm = 10;
        weak.cost = 10 + feeder;
        weak.maxNew = 1;
        network.loads.push_back({.bus = first + 4, .mw = {120}});
    }
    return network;
}

} // namespace gridwright::test
