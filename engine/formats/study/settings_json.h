#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/study/run.h"

namespace gridwright {

Json settingsToJson(const Settings& settings);
Settings settingsFromJson(const JsonNode& node);

Json requestToJson(const RunRequest& request);
RunRequest requestFromJson(const JsonNode& node);

} // namespace gridwright
