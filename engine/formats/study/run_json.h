#pragma once

#include "engine/formats/study/verdict_json.h"
#include "engine/study/run.h"

namespace gridwright {

/// The `additions` of the command line and the study file.
Json planToJson(const Case& network, const Plan& plan);
/// Of a transmission case. Throws InputError.
Plan planFromJson(const JsonNode& node, const Case& network);

/// The `partial` of both.
Json partialPlanToJson(const Case& network, const PartialPlan& partial);

/// Everything but the run's case, which the study file stores once for all the runs that share it.
Json::Members runToJson(const Run& run);
/// The case must be valid.
Run runFromJson(const JsonNode& node, std::shared_ptr<const Case> network);

} // namespace gridwright
