#include "engine/prepare/schedule.h"

#include "engine/model/text.h"
#include "engine/transmission/operating_point.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// Every unit states its limits and keeps within them. None may start to pump for the sake of the balance.
Case withUnitsInLimits(Case network) {
    for (Generator& unit : network.generators) {
        unit.scheduledMw.resize(network.conditionCount());
        unit.minMw.resize(network.conditionCount());
        if (unit.maxMw.empty())
            unit.maxMw = unit.scheduledMw;
        for (int condition = 0; condition < network.conditionCount() && network.isLive(unit); ++condition) {
            double& mw = unit.scheduledMw[condition];
            mw = FlowRange{unit.minMw[condition], unit.maxMw[condition]}.nearestTo(mw);
            unit.minMw[condition] = std::max(unit.minMw[condition], std::min(mw, 0.0));
        }
    }
    return network;
}

/// Writes the distributed slack into the schedule, and notes what the units' limits leave over.
void shareSlack(Case& network, const Grid& grid, int condition, ScheduleBalance& balance) {
    const OperatingPoint point = operatingPoint(network, grid, {.slack = Slack::Distributed}, condition);
    balance.lackingMw = std::reduce(point.loadMw.begin(), point.loadMw.end());
    balance.excessMw = 0;
    for (const Unit& unit : point.units) {
        const double mw = FlowRange{unit.minMw, unit.maxMw}.nearestTo(roundToDigits(unit.scheduledMw, 12));
        balance.lackingMw -= unit.scheduledMw;
        balance.excessMw += mw - unit.scheduledMw;
        if (unit.row)
            network.generators[*unit.row].scheduledMw[condition] = mw / network.generators[*unit.row].existing;
    }
}

/// Units that state no maximum take what the others cannot, in proportion to their output.
void shareWithoutMaximum(const Case& stated, Case& network, const Grid& grid, int condition, ScheduleBalance& balance) {
    constexpr double ampleFactor = 1e9;
    for (int row = 0; Generator & unit : network.generators) {
        if (stated.generators[row++].maxMw.empty() && unit.scheduledMw[condition] > 0)
            unit.maxMw[condition] = ampleFactor * unit.scheduledMw[condition];
    }
    shareSlack(network, grid, condition, balance);
}

} // namespace

std::vector<ScheduleBalance> balanceSchedules(Case& network) {
    const Grid grid(network);
    Case balanced = withUnitsInLimits(network);
    std::vector<ScheduleBalance> balances(network.conditionCount());
    for (int condition = 0; condition < network.conditionCount(); ++condition) {
        ScheduleBalance& balance = balances[condition];
        const auto changeMw = [&](int row) {
            return network.generators[row].existing * (balanced.generators[row].scheduledMw[condition] -
                                                       valueAt(network.generators[row].scheduledMw, condition));
        };
        for (int row = 0; row < countOf(network.generators); ++row)
            balance.unitsBeyondLimits += std::abs(changeMw(row)) > 1e-6 ? 1 : 0;
        shareSlack(balanced, grid, condition, balance);
        if (balance.lackingMw >= negligibleScheduleMw)
            shareWithoutMaximum(network, balanced, grid, condition, balance);
        double movedMw = 0;
        for (int row = 0; row < countOf(network.generators); ++row) {
            balance.raisedMw += changeMw(row);
            movedMw += std::abs(changeMw(row));
        }
        if (movedMw < negligibleScheduleMw && balance.unitsBeyondLimits == 0)
            continue;
        for (int row = 0; Generator & unit : network.generators) {
            unit.scheduledMw.resize(network.conditionCount());
            unit.scheduledMw[condition] = balanced.generators[row++].scheduledMw[condition];
        }
    }
    return balances;
}

} // namespace gridwright
