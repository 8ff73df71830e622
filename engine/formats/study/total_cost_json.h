#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/model/total_cost.h"

namespace gridwright {

/// As a study file keeps it.
Json totalCostToJson(const TotalCost& total);
TotalCost totalCostFromJson(const JsonNode& node, const Case& network);

} // namespace gridwright
