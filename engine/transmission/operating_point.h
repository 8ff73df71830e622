#pragma once

#include "engine/flow/grid.h"
#include "engine/model/settings.h"

namespace gridwright {

/// What a reference bus takes on top of its schedule.
struct ScheduleGap {
    int bus = 0;
    double mw = 0;
};

/// One scenario of one stage, by bus. Generation lies between its limits, and up to all demand may be shed.
/// With fixed dispatch the maximum is the schedule, which leaves no choice unless load is shed.
struct OperatingPoint {
    std::vector<double> demandMw; ///< Never negative: negative load counts as generation.
    std::vector<double> minMw;
    std::vector<double> maxMw;
    std::vector<double> preferredMw; ///< The schedule, brought within the limits.
    std::vector<ScheduleGap> gaps;   ///< Already part of maxMw or demandMw.
};

OperatingPoint operatingPoint(const Case& network, const Grid& grid, Dispatch dispatch, int condition);

} // namespace gridwright
