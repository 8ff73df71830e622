#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/model/plan.h"
#include "engine/model/verdict.h"

// A generation plan in JSON. The reader throws InputError.
namespace gridwright {

Json scheduleToJson(const Case& system, const Plan& plan);
Plan scheduleFromJson(const JsonNode& node, const Case& system);
/// The costs, and what was found in each stage. Values by fuel are in the order of the case's fuels.
Json stagesToJson(const Verdict& verdict);

} // namespace gridwright
