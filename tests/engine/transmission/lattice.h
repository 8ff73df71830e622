#pragma once

#include "engine/transmission/large/stage_counts.h"
#include "tests/support/cases.h"

namespace gridwright::test {

inline constexpr int latticeSide = 13;

/// A square mesh of 169 buses with a few gaps, fed from five of them, and a radial load at one corner.
inline Case lattice(std::uint64_t seed) {
    Random random(seed);
    Case network = emptyBuses(latticeSide * latticeSide + 1);
    double totalMw = 0;
    for (int bus = 0; bus <= latticeSide * latticeSide; ++bus) {
        totalMw += network.loads.emplace_back(Load{.bus = bus, .mw = {random.uniform(5, 15)}}).mw.front();
        for (const int other : {bus % latticeSide + 1 < latticeSide ? bus + 1 : -1, bus + latticeSide}) {
            if (other >= 0 && other < latticeSide * latticeSide)
                network.corridors.push_back({.from = bus,
                                             .to = other,
                                             .existing = random.chance(0.95) ? 1 : 0,
                                             .reactancePu = random.uniform(0.05, 0.2),
                                             .capacityMw = random.uniform(45, 75),
                                             .cost = random.uniform(5, 30),
                                             .maxNew = 3});
        }
    }
    network.corridors.push_back(
        {.from = 0, .to = latticeSide * latticeSide, .existing = 1, .capacityMw = 50, .cost = 7, .maxNew = 1});
    for (const int bus : {28, 36, 84, 132, 140})
        network.generators.push_back({.bus = bus, .scheduledMw = {totalMw / 5}, .maxMw = {totalMw / 3}});
    return network;
}

inline StageCounts countsOf(const Problem& problem, const Plan& plan) {
    StageCounts counts;
    for (const Project& project : problem.projects()) {
        counts.built.push_back(plan.total(countOf(counts.built)));
        counts.least.push_back(project.least);
        counts.most.push_back(project.most);
    }
    return counts;
}

} // namespace gridwright::test
