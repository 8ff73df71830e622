#pragma once

#include "engine/model/contingencies.h"

namespace gridwright {

/// One condition's schedule, brought into balance.
struct BalancedSchedule {
    std::vector<double> outputsMw;    ///< By generator.
    std::vector<double> injectionsMw; ///< By bus, with the links.
    int unitsBeyondLimits = 0;        ///< In the case's schedule.
    double raisedMw = 0;              ///< The net change of the schedule; negative if it was lowered.
    double lackingMw = 0;             ///< What the units cannot give, even at their maximums.
    double excessMw = 0;              ///< What they give beyond the load, even at their minimums.
};

/// Brings each unit within its limits, and shares what is then missing or too much in proportion to the units' room.
/// Separate systems with a reference bus each balance by themselves.
class ScheduleBalancer {
public:
    /// The case must be valid, and outlive the balancer.
    explicit ScheduleBalancer(const Case& network);

    /// With a contingency, the remaining units make up for what it takes out.
    BalancedSchedule balanced(int condition, const Contingency& lost = {}) const;

private:
    std::vector<double> fixedInjectionsMw(int condition, const Contingency& lost) const;

    const Case& network_;
    std::vector<int> systems_; ///< By bus: the bus that stands for its system.
};

/// Balances the schedule of every condition. Returns the balance of each; one that was in order stays as it is.
std::vector<BalancedSchedule> balanceSchedules(Case& network);

/// Less than this is rounding in a schedule.
inline constexpr double negligibleScheduleMw = 5e-4;

} // namespace gridwright
