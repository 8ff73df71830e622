#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/study/campaign.h"

namespace gridwright {

Json campaignToJson(const Campaign& campaign);
Campaign campaignFromJson(const JsonNode& node);

} // namespace gridwright
