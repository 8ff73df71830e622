#pragma once

#include "engine/model/finding.h"
#include "engine/model/settings.h"

namespace gridwright {

/// Faults in storage, in candidates other than circuits, in rules, and in the stages' limits. Part of validateCase.
std::vector<Finding> validateAssets(const Case& network);

/// Warnings about those that a study with these settings leaves out. Part of validateSettings.
std::vector<Finding> reviewAssets(const Case& network, const Settings& settings);

} // namespace gridwright
