#pragma once

#include "engine/transmission/exact/plan_bounds.h"

namespace gridwright {

/// All the problem's plans, less those that lack a circuit which is plainly forced.
PlanBounds presolvedBounds(const Problem& problem);

/// The plan that builds each circuit of the lower bounds as late as they allow.
Plan leastPlan(const Problem& problem, const PlanBounds& bounds);

} // namespace gridwright
