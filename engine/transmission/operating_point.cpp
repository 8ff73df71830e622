#include "engine/transmission/operating_point.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace gridwright {
namespace {

constexpr double noticeableGapMw = 5e-4;

/// The buses that one slack balances.
struct System {
    std::vector<int> buses;
    std::vector<Unit*> units;
    double missingMw = 0;
};

std::map<int, System> systemsOf(OperatingPoint& point, std::span<const int> systemOf) {
    std::vector<double> missingMw = point.loadMw;
    std::map<int, System> systems;
    for (Unit& unit : point.units) {
        systems[systemOf[unit.bus]].units.push_back(&unit);
        missingMw[unit.bus] -= unit.scheduledMw;
    }
    for (const LinkFlow& link : point.links) {
        missingMw[link.from] += link.scheduledMw;
        missingMw[link.to] -= link.scheduledMw;
    }
    for (int bus = 0; bus < countOf(systemOf); ++bus) {
        System& system = systems[systemOf[bus]];
        system.buses.push_back(bus);
        system.missingMw += missingMw[bus];
    }
    return systems;
}

/// Moves each unit by the same share of the way to `limitOf(unit)`, as far as is needed. Returns how many moved.
template <class Limit>
int share(System& system, Limit limitOf) {
    const auto roomMw = [&, up = system.missingMw > 0](const Unit* unit) {
        const double mw = unit->isLoad() ? 0 : limitOf(*unit) - unit->scheduledMw;
        return up ? std::max(mw, 0.0) : std::min(mw, 0.0);
    };
    double totalMw = 0;
    for (const Unit* unit : system.units)
        totalMw += roomMw(unit);
    const double part = totalMw == 0 ? 0 : std::min(system.missingMw / totalMw, 1.0);
    const auto moved = std::ranges::count_if(system.units, [&](const Unit* unit) { return part * roomMw(unit) != 0; });
    for (Unit* unit : system.units)
        unit->scheduledMw += part * roomMw(unit);
    system.missingMw -= part * totalMw;
    return static_cast<int>(moved);
}

int shareWithinLimits(System& system) {
    return share(system, [up = system.missingMw > 0](const Unit& unit) { return up ? unit.maxMw : unit.minMw; });
}

/// The flagged bus, or else the one with the most generation.
std::optional<int> referenceOf(const Case& network, const System& system) {
    std::map<int, double> scheduledMw;
    for (const Unit* unit : system.units)
        scheduledMw[unit->bus] += unit->scheduledMw;
    const auto isFlagged = [&](int bus) { return network.buses[bus].reference && network.buses[bus].inService; };
    for (const int bus : system.buses) {
        if (isFlagged(bus))
            scheduledMw.try_emplace(bus);
    }
    const auto best = std::ranges::max_element(
        scheduledMw, {}, [&](const auto& entry) { return std::pair(isFlagged(entry.first), entry.second); });
    return best == scheduledMw.end() ? std::nullopt : std::optional(best->first);
}

/// The reference bus may go beyond its own maximum, but the system may not go beyond the sum of them.
ScheduleGap giveToReference(const Case& network, const System& system, int reference, std::vector<Unit>& standIns) {
    const auto roomMw = [&](const Unit* unit) {
        const bool statesMaximum = unit->row && !network.generators[*unit->row].maxMw.empty();
        return statesMaximum ? std::max(unit->maxMw - unit->scheduledMw, 0.0) : infinity;
    };
    System own;
    double allRoomMw = 0;
    double ownRoomMw = 0;
    for (Unit* unit : system.units) {
        allRoomMw += roomMw(unit);
        if (unit->bus == reference) {
            own.units.push_back(unit);
            ownRoomMw += roomMw(unit);
        }
    }
    ScheduleGap gap{reference, std::min(system.missingMw, allRoomMw)};
    gap.beyondMaximumMw = std::max(gap.mw - ownRoomMw, 0.0);
    own.missingMw = gap.mw;
    if (own.units.size() > 1)
        shareWithinLimits(own);
    if (own.units.empty())
        standIns.push_back({.bus = reference, .scheduledMw = own.missingMw});
    else
        (*std::ranges::max_element(own.units, {}, &Unit::maxMw))->scheduledMw += own.missingMw;
    return gap;
}

/// One slack balances the whole case, unless there are links or several references: then each AC system has its own.
void closeGaps(OperatingPoint& point, const Case& network, const Grid& grid, Slack slack) {
    const bool several = std::ranges::count(network.buses, true, &Bus::reference) > 1 || !point.links.empty();
    std::vector<Unit> standIns;
    for (auto& [first, system] :
         systemsOf(point, several ? grid.islands(grid.mostCircuits()) : std::vector<int>(grid.busCount))) {
        const std::optional<int> reference = referenceOf(network, system);
        if (!reference)
            continue;
        if (slack == Slack::Distributed) {
            const double beforeMw = system.missingMw;
            const int units = shareWithinLimits(system);
            point.gaps.push_back({*reference, beforeMw - system.missingMw, units});
        }
        // What the units cannot give is a shortage. What they cannot give up must still go somewhere.
        if (slack == Slack::Reference || system.missingMw < 0)
            point.gaps.push_back(giveToReference(network, system, *reference, standIns));
    }
    point.units.insert(point.units.end(), standIns.begin(), standIns.end());
    std::erase_if(point.gaps, [](const ScheduleGap& gap) { return std::abs(gap.mw) < noticeableGapMw; });
}

/// By bus: whether its island of the existing network balances without any other.
std::vector<bool> selfSufficientBuses(OperatingPoint& point, const Grid& grid) {
    std::vector<bool> balanced(grid.busCount);
    for (const auto& [first, system] : systemsOf(point, grid.islands(grid.existingCircuits()))) {
        for (const int bus : system.buses)
            balanced[bus] = std::abs(system.missingMw) < noticeableGapMw;
    }
    return balanced;
}

/// A surplus that the minimums leave takes the units below them.
void makeUp(System& system) {
    shareWithinLimits(system);
    if (system.missingMw < 0)
        share(system, [](const Unit&) { return 0.0; });
}

void sumByBus(OperatingPoint& point, Dispatch dispatch) {
    const int buses = countOf(point.loadMw);
    for (std::vector<double>* values : {&point.demandMw, &point.minMw, &point.maxMw, &point.preferredMw})
        values->assign(buses, 0);
    point.mustRun.clear();
    for (const Unit& unit : point.units) {
        point.preferredMw[unit.bus] += unit.scheduledMw;
        if (dispatch == Dispatch::Fixed)
            continue;
        if (unit.isLoad()) {
            point.demandMw[unit.bus] -= unit.minMw;
            continue;
        }
        point.minMw[unit.bus] += unit.minMw;
        point.maxMw[unit.bus] += unit.maxMw;
        if (unit.minMw > 0)
            point.mustRun.push_back(unit);
    }
    for (int bus = 0; bus < buses; ++bus) {
        const double scheduledMw = point.preferredMw[bus];
        const double fedMw = std::max(-point.loadMw[bus], 0.0);
        point.demandMw[bus] += std::max(point.loadMw[bus], 0.0);
        if (dispatch == Dispatch::Fixed) {
            point.demandMw[bus] += std::max(-scheduledMw, 0.0);
            point.maxMw[bus] = std::max(scheduledMw, 0.0);
        } else if (fedMw > 0) {
            point.minMw[bus] += fedMw;
            point.mustRun.push_back({std::nullopt, bus, fedMw, fedMw, fedMw});
        }
        point.maxMw[bus] += fedMw;
        point.preferredMw[bus] = FlowRange{point.minMw[bus], point.maxMw[bus]}.nearestTo(fedMw + scheduledMw);
    }
    std::ranges::stable_sort(point.mustRun, std::greater(), &Unit::maxMw);
}

void addUnits(OperatingPoint& point, const Case& network, int condition) {
    for (int row = 0; row < countOf(network.generators); ++row) {
        const Generator& own = network.generators[row];
        const double scheduledMw = own.existing * valueAt(own.scheduledMw, condition);
        if (network.isLive(own))
            point.units.push_back({row, own.bus, own.existing * valueAt(own.minMw, condition),
                                   own.maxMw.empty() ? scheduledMw : own.existing * own.maxMw[condition], scheduledMw});
    }
}

void addLinks(OperatingPoint& point, const Case& network, Dispatch dispatch, int condition) {
    for (int row = 0; row < countOf(network.links); ++row) {
        const Link& own = network.links[row];
        if (!network.isLive(own))
            continue;
        const double scheduledMw = own.existing * valueAt(own.scheduledMw, condition);
        const FlowRange range{own.existing * own.minMw.value_or(-own.capacityMw), own.existing * own.capacityMw};
        point.links.push_back({row, own.from, own.to, own.existing,
                               dispatch == Dispatch::Fixed ? FlowRange{scheduledMw, scheduledMw} : range, scheduledMw});
        point.loadMw[own.to] += own.existing * own.lossMw;
    }
}

} // namespace

double LinkFlow::shareLeftBy(const Contingency& contingency) const {
    return 1 - static_cast<double>(std::ranges::count(contingency.links, row)) / count;
}

OperatingPoint operatingPoint(const Case& network, const Grid& grid, const Settings& settings, int condition) {
    OperatingPoint point{.loadMw = busLoadsMw(network, condition)};
    for (int bus = 0; bus < grid.busCount; ++bus)
        point.loadMw[bus] = network.buses[bus].inService ? point.loadMw[bus] + network.buses[bus].shuntMw : 0;
    addUnits(point, network, condition);
    addLinks(point, network, settings.dispatch, condition);
    if (settings.dispatch == Dispatch::Fixed)
        closeGaps(point, network, grid, settings.slack);
    sumByBus(point, settings.dispatch);
    return point;
}

OperatingPoint afterLosses(OperatingPoint point, const Grid& grid, Dispatch dispatch, const Contingency& contingency) {
    const std::vector<bool> selfSufficient =
        dispatch == Dispatch::Fixed ? selfSufficientBuses(point, grid) : std::vector<bool>();
    for (const int bus : contingency.buses)
        point.loadMw[bus] = 0;
    std::erase_if(point.units, [&](const Unit& unit) {
        return unit.row ? std::ranges::count(contingency.generators, *unit.row) > 0
                        : std::ranges::count(contingency.buses, unit.bus) > 0;
    });
    for (LinkFlow& link : point.links) {
        const double left = link.shareLeftBy(contingency);
        link.range = {left * link.range.minMw, left * link.range.maxMw};
        link.scheduledMw *= left;
    }
    if (dispatch == Dispatch::Fixed) {
        // Each part of the existing network helps itself first, or a candidate that merely could join it to another
        // would have to be built. Only the rest comes from wherever a plan could connect it to.
        for (const bool exists : {true, false}) {
            std::vector<int> circuits = exists ? grid.existingCircuits() : grid.mostCircuits();
            contingency.takeOut(circuits);
            for (auto& [first, system] : systemsOf(point, grid.islands(circuits))) {
                if (!exists || selfSufficient[first])
                    makeUp(system);
            }
        }
    }
    sumByBus(point, dispatch);
    return point;
}

} // namespace gridwright
