#include "engine/flow/grid.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {

BusGroups::BusGroups(int busCount) : earlier_(busCount) {
    std::iota(earlier_.begin(), earlier_.end(), 0);
}

int BusGroups::firstOf(int bus) {
    while (earlier_[bus] != bus)
        bus = earlier_[bus] = earlier_[earlier_[bus]];
    return bus;
}

bool BusGroups::join(int a, int b) {
    a = firstOf(a);
    b = firstOf(b);
    earlier_[std::max(a, b)] = std::min(a, b);
    return a != b;
}

Grid::Grid(const Case& network) : busCount(countOf(network.buses)), baseMva(network.baseMva) {
    for (const Corridor& corridor : network.corridors) {
        Branch& branch = branches.emplace_back(Branch{.from = corridor.from,
                                                      .to = corridor.to,
                                                      .susceptanceMw = baseMva / (corridor.reactancePu * corridor.tap),
                                                      .shiftRad = corridor.shiftDeg * radiansPerDegree,
                                                      .ratingMw = corridor.capacityMw.value_or(infinity)});
        const auto flowAt = [&](double angleDeg) {
            return branch.susceptanceMw * (angleDeg * radiansPerDegree - branch.shiftRad);
        };
        const double atMin = flowAt(corridor.minAngleDeg.value_or(-infinity));
        const double atMax = flowAt(corridor.maxAngleDeg.value_or(infinity));
        branch.angleLimits = {std::min(atMin, atMax), std::max(atMin, atMax)};
        if (network.isLive(corridor)) {
            branch.existing = corridor.existing;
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

double Grid::stiffness() const {
    double weakest = baseMva; // A phase shifter can turn the angles as far as a reactance of 1 pu would.
    double strongest = 0;
    for (const Branch& branch : branches) {
        weakest = std::min(weakest, std::abs(branch.susceptanceMw));
        strongest = std::max(strongest, std::abs(branch.susceptanceMw));
    }
    return strongest / weakest;
}

void Grid::addShifterInjections(std::span<const int> circuits, std::span<double> injectionsMw) const {
    for (int corridor = 0; corridor < countOf(branches); ++corridor) {
        if (const Branch& branch = branches[corridor]; branch.shiftRad != 0) {
            const double shiftMw = circuits[corridor] * branch.susceptanceMw * branch.shiftRad;
            injectionsMw[branch.from] += shiftMw;
            injectionsMw[branch.to] -= shiftMw;
        }
    }
}

std::vector<int> Grid::islands(std::span<const int> circuits) const {
    BusGroups groups(busCount);
    for (int corridor = 0; corridor < countOf(branches); ++corridor) {
        if (circuits[corridor] > 0)
            groups.join(branches[corridor].from, branches[corridor].to);
    }
    std::vector<int> first(busCount);
    for (int bus = 0; bus < busCount; ++bus)
        first[bus] = groups.firstOf(bus);
    return first;
}

} // namespace gridwright
