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
    double drawnMw = 0;     ///< With rescheduling, by generators that can only consume.
    double statedMaxMw = 0; ///< Infinite if a generator states none.
    bool generates = false;
};

std::vector<BusPower> busPowers(const Case& network, int condition, std::vector<MustRunUnit>& mustRun) {
    std::vector<BusPower> powers(network.buses.size());
    const std::vector<double> loadsMw = busLoadsMw(network, condition);
    for (int bus = 0; bus < countOf(powers); ++bus) {
        if (network.buses[bus].inService)
            powers[bus].loadMw = loadsMw[bus] + network.buses[bus].shuntMw;
    }
    for (const Generator& generator : network.generators) {
        if (!network.isLive(generator))
            continue;
        BusPower& power = powers[generator.bus];
        const double scheduledMw = valueAt(generator.scheduledMw, condition);
        const double maxMw = generator.maxMw.empty() ? scheduledMw : generator.maxMw[condition];
        power.generates = true;
        power.scheduledMw += scheduledMw;
        // MATPOWER's way to state a load: its demand is minus the minimum.
        if (const double minMw = valueAt(generator.minMw, condition); maxMw <= 0 && minMw < 0) {
            power.drawnMw -= minMw;
        } else {
            power.minMw += minMw;
            power.maxMw += maxMw;
            if (minMw > 0)
                mustRun.push_back({generator.bus, minMw, maxMw});
        }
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

/// By the bus that stands for each island: how far its minimums exceed its demand.
std::vector<double> forcedSurplusesMw(const OperatingPoint& point, std::span<const int> islands) {
    std::vector<double> surplusesMw(islands.size());
    for (int bus = 0; bus < countOf(islands); ++bus)
        surplusesMw[islands[bus]] += point.minMw[bus] - point.demandMw[bus];
    return surplusesMw;
}

constexpr double roundingMw = 1e-8;

} // namespace

OperatingPoint operatingPoint(const Case& network, const Grid& grid, Dispatch dispatch, int condition) {
    OperatingPoint point;
    std::vector<BusPower> powers = busPowers(network, condition, point.mustRun);
    if (dispatch == Dispatch::Fixed) {
        point.mustRun.clear();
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
            if (fedMw > 0)
                point.mustRun.push_back({countOf(point.demandMw), fedMw, fedMw});
            point.demandMw.push_back(drawnMw + power.drawnMw);
            point.minMw.push_back(fedMw + power.minMw);
            point.maxMw.push_back(fedMw + power.maxMw);
        }
        point.preferredMw.push_back(
            std::max(std::min(fedMw + power.scheduledMw, point.maxMw.back()), point.minMw.back()));
    }
    std::ranges::stable_sort(point.mustRun, std::greater(), &MustRunUnit::maxMw);
    return point;
}

std::optional<OperatingPoint> afterTrips(const OperatingPoint& point, std::span<const int> islands) {
    if (point.mustRun.empty())
        return std::nullopt;
    std::vector<double> surplusesMw = forcedSurplusesMw(point, islands);
    if (std::ranges::max(surplusesMw) <= roundingMw)
        return std::nullopt;
    for (const MustRunUnit& unit : point.mustRun)
        surplusesMw[islands[unit.bus]] -= unit.minMw;
    OperatingPoint after = point;
    for (const MustRunUnit& unit : point.mustRun) {
        if (double& surplusMw = surplusesMw[islands[unit.bus]]; surplusMw + unit.minMw <= roundingMw) {
            surplusMw += unit.minMw;
            continue;
        }
        const double minMw = after.minMw[unit.bus] -= unit.minMw;
        const double maxMw = after.maxMw[unit.bus] = std::max(after.maxMw[unit.bus] - unit.maxMw, minMw);
        after.preferredMw[unit.bus] = std::clamp(after.preferredMw[unit.bus], minMw, maxMw);
    }
    return after;
}

std::vector<bool> islandsThatMayTrip(const OperatingPoint& point, std::span<const int> islands) {
    const std::vector<double> surplusesMw = forcedSurplusesMw(point, islands);
    double allSurplusMw = 0;
    for (const double mw : surplusesMw)
        allSurplusMw += std::max(mw, 0.0);
    // At worst, an island is joined by all those that have a surplus.
    std::vector<bool> mayTrip(islands.size());
    for (int island = 0; island < countOf(islands); ++island)
        mayTrip[island] = std::min(surplusesMw[island], 0.0) + allSurplusMw > roundingMw / 2;
    return mayTrip;
}

std::optional<OperatingPoint> allowingAnyTrip(const OperatingPoint& point, std::span<const int> islands) {
    if (point.mustRun.empty())
        return std::nullopt;
    const std::vector<bool> mayTrip = islandsThatMayTrip(point, islands);
    std::optional<OperatingPoint> relaxed;
    for (const MustRunUnit& unit : point.mustRun) {
        if (mayTrip[islands[unit.bus]])
            (relaxed ? *relaxed : relaxed.emplace(point)).minMw[unit.bus] -= unit.minMw;
    }
    return relaxed;
}

} // namespace gridwright
