#pragma once

#include "engine/model/finding.h"

// A finding in the hours has the row, and as its key "weight", "duration" or the name of a profile.
namespace gridwright {

/// Why a profile cannot have this name, or nothing. `others` are the names of the other profiles.
std::optional<std::string> faultOfProfileName(const std::string& name, const std::vector<std::string>& others);

/// Errors in the hours and in the names of profiles that loads and generators give. Part of validateCase.
std::vector<Finding> validateHours(const Case& network);

/// Warnings about hours that can be studied, but are perhaps not as meant. Part of validateSettings under total cost.
std::vector<Finding> reviewHours(const Case& network);

} // namespace gridwright
