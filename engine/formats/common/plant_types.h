#pragma once

#include "engine/model/case.h"
#include "engine/model/text.h"
#include <algorithm>

// Files name a type of plant, where a plan has its number.
namespace gridwright {

inline std::optional<int> findType(const Case& system, const std::string& name) {
    const auto found = std::ranges::find(system.plantTypes, name, &PlantType::name);
    return found == system.plantTypes.end() ? std::nullopt
                                            : std::optional(static_cast<int>(found - system.plantTypes.begin()));
}

inline std::string unknownTypeMessage(const Case& system, const std::string& name) {
    std::vector<std::string> names;
    std::ranges::transform(system.plantTypes, std::back_inserter(names), &PlantType::name);
    return concat("the case has no candidate \"", name, "\". It has ", listInWords(names), ".");
}

} // namespace gridwright
