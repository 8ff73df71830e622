#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/model/case.h"

namespace gridwright {

/// The hours are left to the caller in both directions, since the cases of a study share them.
Json caseToJson(const Case& network, const Json& hours);

/// The case is well-formed (its buses exist, its profiles are whole), but not validated. Throws InputError.
Case caseFromJson(const JsonNode& node);

} // namespace gridwright
