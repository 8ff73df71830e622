#pragma once

#include "engine/flow/grid.h"
#include "engine/model/settings.h"

namespace gridwright {

/// What a reference bus takes on top of its schedule.
struct ScheduleGap {
    int bus = 0;
    double mw = 0;
};

/// A generator, or a bus's negative load, that cannot run below some positive output.
struct MustRunUnit {
    int bus = 0;
    double minMw = 0;
    double maxMw = 0;
};

/// One scenario of one stage, by bus. Generation lies between its limits, and up to all demand may be shed.
/// With fixed dispatch the maximum is the schedule, which leaves no choice unless load is shed.
struct OperatingPoint {
    std::vector<double> demandMw; ///< Never negative: negative load counts as generation.
    std::vector<double> minMw;
    std::vector<double> maxMw;
    std::vector<double> preferredMw;  ///< The schedule, brought within the limits.
    std::vector<ScheduleGap> gaps;    ///< Already part of maxMw or demandMw.
    std::vector<MustRunUnit> mustRun; ///< Already part of minMw and maxMw; the largest first.
};

OperatingPoint operatingPoint(const Case& network, const Grid& grid, Dispatch dispatch, int condition);

// `islands` gives each bus a bus that stands for its island.

/// The point after an outage has left these islands, or nothing if it is the same. Where an island's minimums exceed
/// its demand, its units are kept, the largest first, as far as their minimums fit; the others trip and give nothing.
std::optional<OperatingPoint> afterTrips(const OperatingPoint& point, std::span<const int> islands);

/// By the bus that stands for each island: whether a unit in it could trip, whichever islands further circuits join.
std::vector<bool> islandsThatMayTrip(const OperatingPoint& point, std::span<const int> islands);

/// A point that allows all that afterTrips does then: a unit that could trip has no minimum. Nothing if none could.
std::optional<OperatingPoint> allowingAnyTrip(const OperatingPoint& point, std::span<const int> islands);

} // namespace gridwright
