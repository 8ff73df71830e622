#pragma once

#include "engine/transmission/operating_point.h"

// Units that an outage cuts off. In each function, `islands` gives every bus a bus that stands for its island.
namespace gridwright {

/// The point after an outage has left these islands, or nothing if it is the same. Where an island's minimums exceed
/// its demand and what its links can take away, its units are kept, the largest first, as far as their minimums fit.
/// The others trip and give nothing.
std::optional<OperatingPoint> afterTrips(const OperatingPoint& point, std::span<const int> islands);

/// By the bus that stands for each island: whether a unit in it could trip, whichever islands further circuits join.
std::vector<bool> islandsThatMayTrip(const OperatingPoint& point, std::span<const int> islands);

/// A point that allows all that afterTrips does then: a unit that could trip has no minimum. Nothing if none could.
std::optional<OperatingPoint> allowingAnyTrip(const OperatingPoint& point, std::span<const int> islands);

} // namespace gridwright
