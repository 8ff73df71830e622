#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gridwright {

/// In lower case, without spaces and ASCII punctuation: "Wind North" and "wind_north" give the same.
std::string plainSpelling(std::string_view name);

/// The fewest letters to insert, remove, replace or swap with a neighbour.
int editDistance(std::string_view from, std::string_view to);

/// The name that `written` most likely stands for, if any is near enough.
std::optional<std::string> nearestName(std::string_view written, const std::vector<std::string>& names);

} // namespace gridwright
