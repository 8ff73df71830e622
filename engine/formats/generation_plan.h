#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/model/plan.h"
#include "engine/model/verdict.h"

// A generation plan in files. Readers throw InputError.
namespace gridwright {

Json scheduleToJson(const Case& system, const Plan& plan);
Plan scheduleFromJson(const JsonNode& node, const Case& system);
/// The costs, and what was found in each stage. Values by fuel are in the order of the case's fuels.
Json stagesToJson(const Verdict& verdict);

/// The columns stage, plant and count, and some that repeat what the case says.
void writeScheduleCsv(const Case& system, const Plan& plan, const QString& path);
Plan readScheduleCsv(const Case& system, const QString& path, std::vector<std::string>& warnings);

} // namespace gridwright
