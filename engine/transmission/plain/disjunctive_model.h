#pragma once

#include "engine/lp/linear_model.h"
#include "engine/transmission/problem.h"

namespace gridwright {

/// The textbook mixed-integer model of the cheapest plan, with every stage, scenario and outage written out.
/// Throws InputError for the adequacy objective, and for a model that would not fit in memory.
LinearModel disjunctiveModel(const Problem& problem);

} // namespace gridwright
