#pragma once

#include "engine/transmission/problem.h"

// All that the exact solver takes from a plan's cost being the sum of its projects' prices. None of it holds once cost
// has a part that depends on how the network is run.
namespace gridwright {

/// The fall in discount from the stage to the next, or to 0 after the last.
double standingWeight(const Problem& problem, int stage);
/// Whether no discount factor exceeds the one before it.
bool laterIsNeverDearer(const Problem& problem);

/// The master's objective: what a project costs for standing in the variable's stage. That is its price times the fall
/// in discount to the next stage, so that the sum over the stages in which it stands is its discounted price.
double variableCost(const Problem& problem, int variable);

/// The most that a plan may cost if it is to be cheaper than `cost`.
double justBelow(const Problem& problem, double cost);

/// Whether a bound on all plans proves the best cost optimal or, if there is none, that no plan is within the budget.
bool leavesNothingCheaper(const Problem& problem, double bound, std::optional<double> bestCost);

/// What the plan is sure to cost if it is feasible at all, without asking any subproblem.
double leastCostOf(const Problem& problem, const Plan& plan);

/// Whether a feasible plan of a node with this bound leaves nothing cheaper to find in it.
bool settlesNode(const Problem& problem, const Plan& plan, double bound);

} // namespace gridwright
