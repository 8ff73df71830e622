#pragma once

#include "engine/transmission/fast/evaluator.h"

namespace gridwright {

/// Why a plan that serves has each of its additions. `years` is the adequacy that it must keep. Empty after a stop.
std::vector<Driver> driversOf(Evaluator& evaluator, const Plan& plan, int years);

} // namespace gridwright
