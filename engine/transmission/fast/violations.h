#pragma once

#include "engine/transmission/fast/evaluator.h"

namespace gridwright {

/// What goes wrong in a situation that the circuits do not serve, worst first. With rescheduling, an overload is a
/// limit that forces load to be shed: its loading is 1, and its MW are the shedding.
std::vector<Violation> violationsIn(Evaluator& evaluator, std::span<const int> circuits, const Situation& situation);

/// Why a plan that serves has each of its additions. `years` is the adequacy that it must keep. Empty after a stop.
std::vector<Driver> driversOf(Evaluator& evaluator, const Plan& plan, int years);

} // namespace gridwright
