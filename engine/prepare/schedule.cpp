#include "engine/prepare/schedule.h"

#include "engine/flow/grid.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace gridwright {
namespace {

struct ScheduledUnit {
    int row = 0;
    double mw = 0;
    double leastMw = 0;
    double mostMw = 0;
    bool statesMaximum = false;
};

ScheduledUnit unitWithinLimits(const Case& network, int row, int condition) {
    const Generator& own = network.generators[row];
    const double scheduledMw = valueAt(own.scheduledMw, condition);
    const double mostMw = own.maxMw.empty() ? scheduledMw : own.maxMw[condition];
    const double leastMw = std::min(valueAt(own.minMw, condition), mostMw);
    const double mw = std::clamp(scheduledMw, leastMw, mostMw);
    // A load that is written as a generator keeps its demand, and no unit starts to pump for the sake of the balance.
    if (mostMw <= 0 && leastMw < 0)
        return {row, mw, mw, mw, true};
    return {row, mw, std::max(leastMw, std::min(mw, 0.0)), mostMw, !own.maxMw.empty()};
}

/// Returns what is still missing.
double shareByRoom(std::vector<ScheduledUnit>& units, double missingMw) {
    const auto roomMw = [&](const ScheduledUnit& unit) {
        return (missingMw > 0 ? unit.mostMw : unit.leastMw) - unit.mw;
    };
    double allRoomMw = 0;
    for (const ScheduledUnit& unit : units)
        allRoomMw += roomMw(unit);
    if (allRoomMw == 0)
        return missingMw;
    const double share = std::min(missingMw / allRoomMw, 1.0);
    for (ScheduledUnit& unit : units)
        unit.mw = std::clamp(roundToDigits(unit.mw + share * roomMw(unit), 12), unit.leastMw, unit.mostMw);
    return missingMw - share * allRoomMw;
}

/// Units that state no maximum take the rest, in proportion to their output. Returns what is still missing.
double shareWithoutMaximum(std::vector<ScheduledUnit>& units, double missingMw) {
    const auto weight = [](const ScheduledUnit& unit) { return unit.statesMaximum ? 0 : std::max(unit.mw, 0.0); };
    double weights = 0;
    for (const ScheduledUnit& unit : units)
        weights += weight(unit);
    if (missingMw <= 0 || weights == 0)
        return missingMw;
    for (ScheduledUnit& unit : units)
        unit.mw += missingMw * weight(unit) / weights;
    return 0;
}

} // namespace

ScheduleBalancer::ScheduleBalancer(const Case& network) : network_(network), systems_(network.buses.size()) {
    if (std::ranges::count(network.buses, true, &Bus::reference) > 1) {
        const Grid grid(network);
        systems_ = grid.islands(grid.mostCircuits());
    }
}

std::vector<double> ScheduleBalancer::fixedInjectionsMw(int condition, const Contingency& lost) const {
    std::vector<double> injectionsMw = busLoadsMw(network_, condition);
    for (int bus = 0; const Bus& own : network_.buses) {
        injectionsMw[bus] = own.inService ? -injectionsMw[bus] - own.shuntMw : 0;
        ++bus;
    }
    for (int row = 0; row < countOf(network_.links); ++row) {
        const Link& link = network_.links[row];
        if (!network_.isLive(link))
            continue;
        const auto running = static_cast<double>(link.existing - std::ranges::count(lost.links, row));
        injectionsMw[link.from] -= running * valueAt(link.scheduledMw, condition);
        injectionsMw[link.to] += running * (valueAt(link.scheduledMw, condition) - link.lossMw);
    }
    for (const int bus : lost.buses)
        injectionsMw[bus] = 0;
    return injectionsMw;
}

BalancedSchedule ScheduleBalancer::balanced(int condition, const Contingency& lost) const {
    struct System {
        std::vector<ScheduledUnit> units;
        double missingMw = 0;
    };
    BalancedSchedule balance{std::vector<double>(network_.generators.size()), fixedInjectionsMw(condition, lost)};
    std::map<int, System> systems;
    for (int bus = 0; bus < countOf(systems_); ++bus)
        systems[systems_[bus]].missingMw -= balance.injectionsMw[bus];
    for (int row = 0; row < countOf(network_.generators); ++row) {
        const Generator& own = network_.generators[row];
        balance.outputsMw[row] = valueAt(own.scheduledMw, condition);
        if (!network_.isLive(own) || std::ranges::count(lost.generators, row) > 0)
            continue;
        System& system = systems[systems_[own.bus]];
        const ScheduledUnit& unit = system.units.emplace_back(unitWithinLimits(network_, row, condition));
        system.missingMw -= unit.mw;
        balance.unitsBeyondLimits += std::abs(unit.mw - balance.outputsMw[row]) > 1e-6 ? 1 : 0;
    }
    for (auto& [first, system] : systems) {
        const double restMw = shareWithoutMaximum(system.units, shareByRoom(system.units, system.missingMw));
        (restMw > 0 ? balance.lackingMw : balance.excessMw) += std::abs(restMw);
        for (const ScheduledUnit& unit : system.units) {
            balance.raisedMw += unit.mw - std::exchange(balance.outputsMw[unit.row], unit.mw);
            balance.injectionsMw[network_.generators[unit.row].bus] += unit.mw;
        }
    }
    return balance;
}

std::vector<BalancedSchedule> balanceSchedules(Case& network) {
    const ScheduleBalancer balancer(network);
    std::vector<BalancedSchedule> balances;
    for (int condition = 0; condition < network.conditionCount(); ++condition) {
        BalancedSchedule& balance = balances.emplace_back(balancer.balanced(condition));
        double movedMw = 0;
        for (int row = 0; const Generator& unit : network.generators)
            movedMw += std::abs(balance.outputsMw[row++] - valueAt(unit.scheduledMw, condition));
        if (movedMw < negligibleScheduleMw && balance.unitsBeyondLimits == 0)
            continue;
        for (int row = 0; Generator & unit : network.generators) {
            unit.scheduledMw.resize(network.conditionCount());
            unit.scheduledMw[condition] = balance.outputsMw[row++];
        }
    }
    return balances;
}

} // namespace gridwright
