#pragma once

#include "engine/study/project_list.h"

namespace gridwright {

/// A part of the network that is small enough to be read on one page.
struct PlanMap {
    std::string title;        ///< "Area 2", "Area 2, around Alber", "Around Alber"
    std::vector<int> buses;   ///< Rising.
    ProjectGroup built;       ///< No project is on two maps.
    bool isWholeArea = false; ///< Otherwise it is what lies within a few corridors of its projects.
};

/// Up to this many buses fit on one map.
inline constexpr int mostBusesOnAMap = 60;

/// A map of each area in which something is built, in the areas' order. An area that is too large, or a network without
/// areas, gets maps of the places where projects lie close together, the costliest first. So that a report stays short,
/// the cheapest places get none.
std::vector<PlanMap> planMaps(const Case& network, std::span<const PlannedProject> projects);

} // namespace gridwright
