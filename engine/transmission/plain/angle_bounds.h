#pragma once

#include "engine/transmission/problem.h"

namespace gridwright {

/// The most that one circuit can carry in the situation, in any plan. Throws InputError if nothing bounds it.
std::vector<FlowRange> boundedFlowRanges(const Problem& problem, const Situation& situation);

/// For each corridor, an angle difference that some solution of every feasible plan keeps within.
std::vector<double> angleBoundsRad(const Problem& problem, const Situation& situation,
                                   std::span<const FlowRange> ranges);

} // namespace gridwright
