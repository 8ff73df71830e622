#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/model/verdict.h"

// What the verifier finds, as the command line and the study file write it. The readers are for a valid transmission
// case, and throw InputError.
namespace gridwright {

/// The `verification`, with what drives each addition.
Json verdictToJson(const Case& network, const Verdict& verdict);
/// Without the drivers.
Json verdictToJson(const Verdict& verdict);
Verdict verdictFromJson(const JsonNode& node, const Case& network);

/// Its labels are for people; the numbers beside them decide.
Json violationToJson(const Case& network, const Violation& violation);
Violation violationFromJson(const JsonNode& node, const Case& network);

Json::Members additionToJson(const Case& network, const Addition& addition);
Addition additionFromJson(const JsonNode& node, const Case& network);

/// Files count from 1.
Json positionToJson(std::optional<int> position);
/// A place in contingenciesOf.
std::optional<int> outageFromJson(const JsonNode& node, const Case& network);
/// JSON has no infinity, so null stands for it, as does a key that is left out.
double unboundedFromJson(const JsonNode& node);

} // namespace gridwright
