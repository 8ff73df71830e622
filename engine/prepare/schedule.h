#pragma once

#include "engine/model/case.h"

namespace gridwright {

/// What it took to balance one condition's schedule.
struct ScheduleBalance {
    int unitsBeyondLimits = 0; ///< In the case's schedule.
    double raisedMw = 0;       ///< The net change of the schedule; negative if it was lowered.
    double lackingMw = 0;      ///< What the units cannot give, even at their maximums.
    double excessMw = 0;       ///< What they give beyond the load, even at their minimums.
};

/// In every condition of a valid case, brings each unit within its limits and shares what is then missing or too much
/// as a distributed slack does. A schedule that is in order stays as it is.
std::vector<ScheduleBalance> balanceSchedules(Case& network);

/// Less than this is rounding in a schedule.
inline constexpr double negligibleScheduleMw = 5e-4;

} // namespace gridwright
