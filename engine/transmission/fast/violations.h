#pragma once

#include "engine/transmission/fast/evaluator.h"

namespace gridwright {

/// What goes wrong in a situation that the circuits do not serve, worst first. With rescheduling, an overload is a
/// limit that forces load to be shed: its loading is 1, and its MW are the shedding. The generation by bus of a
/// dispatch that nearly serves saves time.
std::vector<Violation> violationsIn(Evaluator& evaluator, std::span<const int> circuits, const Situation& situation,
                                    std::span<const double> startMw = {});

} // namespace gridwright
