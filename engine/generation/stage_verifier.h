#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"
#include "engine/model/verdict.h"

#include <stop_token>

namespace gridwright {

/// Costs a generation plan year by year and unit by unit, and checks every limit. It shares no arithmetic with the
/// planners' costing. The case must be valid. Nothing if stopped.
std::optional<Verdict> verifyGeneration(const Case& system, const Plan& plan, const std::stop_token& stop = {});

} // namespace gridwright
