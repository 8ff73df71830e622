#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/study/run.h"

namespace gridwright {

/// The `additions` of the command line and the study file.
Json planToJson(const Case& network, const Plan& plan);
/// Of a transmission case. Throws InputError.
Plan planFromJson(const JsonNode& node, const Case& network);

Json verdictToJson(const Verdict& verdict);

/// Everything but the run's case, which the study file stores once for all the runs that share it.
Json::Members runToJson(const Run& run);
/// The case must be valid.
Run runFromJson(const JsonNode& node, std::shared_ptr<const Case> network);

} // namespace gridwright
