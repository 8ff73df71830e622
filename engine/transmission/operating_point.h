#pragma once

#include "engine/flow/grid.h"
#include "engine/model/contingencies.h"

namespace gridwright {

/// What the slack takes on top of the schedule.
struct ScheduleGap {
    int bus = 0; ///< The reference of the system that has the gap.
    double mw = 0;
    int sharedBy = 0;           ///< The units that take it; 0 if the reference bus does.
    double beyondMaximumMw = 0; ///< Of the reference bus's units.
};

/// A generator in service.
struct Unit {
    std::optional<int> row; ///< Nothing for a reference bus that has no generator, and for a negative load.
    int bus = 0;
    double minMw = 0;
    double maxMw = 0;
    double scheduledMw = 0; ///< With fixed dispatch, the slack's share included.

    /// MATPOWER's way to situation a load. With rescheduling, its demand is minus the minimum.
    bool isLoad() const { return maxMw <= 0 && minMw < 0; }
};

/// The DC links of one row, together. Growth does not multiply their flow.
struct LinkFlow {
    int row = 0;
    int from = 0;
    int to = 0;
    int count = 1;
    FlowRange range; ///< With fixed dispatch, the schedule alone.
    double scheduledMw = 0;

    /// The share of them that the contingency leaves.
    double shareLeftBy(const Contingency& contingency) const;
};

/// One scenario of one stage. Generation lies between its limits, and up to all demand may be shed.
/// With fixed dispatch the maximum is the schedule, which leaves no choice unless load is shed.
struct OperatingPoint {
    std::vector<double> loadMw; ///< By bus, with shunts and the links' losses; it may be negative.
    std::vector<Unit> units;
    std::vector<LinkFlow> links;
    std::vector<ScheduleGap> gaps;

    // What follows from those, by bus.
    std::vector<double> demandMw; ///< Never negative: negative load counts as generation.
    std::vector<double> minMw;
    std::vector<double> maxMw;
    std::vector<double> preferredMw; ///< The schedule, brought within the limits.
    std::vector<Unit> mustRun;       ///< With rescheduling, those that have a positive minimum; the largest first.
};

OperatingPoint operatingPoint(const Case& network, const Grid& grid, const Settings& settings, int condition);

/// The point without the generators, links and loads that the contingency takes out. With fixed dispatch, the other
/// units make up the difference in proportion to their room.
OperatingPoint afterLosses(OperatingPoint point, const Grid& grid, Dispatch dispatch, const Contingency& contingency);

} // namespace gridwright
