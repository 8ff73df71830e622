#pragma once

#include "engine/study/plan_maps.h"
#include "ui/export/figure.h"

namespace gridwright {

/// One of a report's maps, from the scene of the whole network. Any thread may call it.
Figure mapFigure(diagram::Scene scene, const PlanMap& map);

} // namespace gridwright
