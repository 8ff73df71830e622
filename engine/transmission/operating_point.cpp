#include "engine/transmission/operating_point.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace gridwright {
namespace {

struct BusPower {
    double loadMw = 0;
    double scheduledMw = 0;
    double minMw = 0;
    double maxMw = 0;
    double statedMaxMw = 0; ///< Infinite if a generator states none.
    bool generates = false;
};

std::vector<BusPower> busPowers(const Case& network, int condition) {
    std::vector<BusPower> powers(network.buses.size());
    const std::vector<double> loadsMw = busLoadsMw(network, condition);
    for (int bus = 0; bus < countOf(powers); ++bus) {
        if (network.buses[bus].inService)
            powers[bus].loadMw = loadsMw[bus] + network.buses[bus].shuntMw;
    }
    for (const Generator& generator : network.generators) {
        if (!generator.inService || !network.buses[generator.bus].inService)
            continue;
        BusPower& power = powers[generator.bus];
        const double scheduledMw = valueAt(generator.scheduledMw, condition);
        const double maxMw = generator.maxMw.empty() ? scheduledMw : generator.maxMw[condition];
        power.generates = true;
        power.scheduledMw += scheduledMw;
        power.minMw += valueAt(generator.minMw, condition);
        power.maxMw += maxMw;
        power.statedMaxMw += generator.maxMw.empty() ? infinity : std::max(maxMw, scheduledMw);
    }
    return powers;
}

/// One reference bus balances the whole case, unless several are flagged: then each separate system has its own.
/// It may go beyond its own maximum, but the system may not go beyond the sum of them.
std::vector<ScheduleGap> scheduleGaps(const Case& network, const Grid& grid, const std::vector<BusPower>& powers) {
    struct System {
        std::optional<int> reference;
        double missingMw = 0;
        double spareMw = 0;
    };
    const auto isFlagged = [&](int bus) { return network.buses[bus].reference && network.buses[bus].inService; };
    const auto rank = [&](int bus) { return std::pair(isFlagged(bus), powers[bus].scheduledMw); };
    const bool several = std::ranges::count(network.buses, true, &Bus::reference) > 1;
    const std::vector<int> systemOf = several ? grid.islands(grid.mostCircuits()) : std::vector<int>(powers.size());
    std::map<int, System> systems;
    for (int bus = 0; bus < countOf(powers); ++bus) {
        System& system = systems[systemOf[bus]];
        system.missingMw += powers[bus].loadMw - powers[bus].scheduledMw;
        system.spareMw += powers[bus].statedMaxMw - powers[bus].scheduledMw;
        if ((isFlagged(bus) || powers[bus].generates) && (!system.reference || rank(bus) > rank(*system.reference)))
            system.reference = bus;
    }
    std::vector<ScheduleGap> gaps;
    for (const auto& [first, system] : systems) {
        if (system.reference)
            gaps.push_back({*system.reference, std::min(system.missingMw, system.spareMw)});
    }
    return gaps;
}

} // namespace

OperatingPoint operatingPoint(const Case& network, const Grid& grid, Dispatch dispatch, int condition) {
    std::vector<BusPower> powers = busPowers(network, condition);
    OperatingPoint point;
    if (dispatch == Dispatch::Fixed) {
        point.gaps = scheduleGaps(network, grid, powers);
        for (const ScheduleGap& gap : point.gaps)
            powers[gap.bus].scheduledMw += gap.mw;
        std::erase_if(point.gaps, [](const ScheduleGap& gap) { return std::abs(gap.mw) < 5e-4; });
    }
    for (const BusPower& power : powers) {
        const double drawnMw = std::max(power.loadMw, 0.0);
        const double fedMw = std::max(-power.loadMw, 0.0);
        if (dispatch == Dispatch::Fixed) {
            point.demandMw.push_back(drawnMw + std::max(-power.scheduledMw, 0.0));
            point.minMw.push_back(0);
            point.maxMw.push_back(fedMw + std::max(power.scheduledMw, 0.0));
        } else {
            point.demandMw.push_back(drawnMw);
            point.minMw.push_back(fedMw + power.minMw);
            point.maxMw.push_back(fedMw + power.maxMw);
        }
        point.preferredMw.push_back(
            std::max(std::min(fedMw + power.scheduledMw, point.maxMw.back()), point.minMw.back()));
    }
    return point;
}

} // namespace gridwright
