#pragma once

#include "engine/transmission/large/plan_levels.h"

namespace gridwright {

/// In every feasible plan, the gains of the projects' levels add up to the need at least.
struct LevelRelief {
    std::vector<double> gainsMw; ///< By slot; of either sign, and possibly infinite.
    double needMw = 0;
};

/// Σ coefficient · z ≥ least, where a slot's z is 1 if its project is built at least that often, and otherwise 0.
struct LevelCut {
    std::vector<int> columns; ///< The slots.
    std::vector<float> coefficients;
    double least = 0;
    double violation = 0; ///< At the fractional plan that it was made for, as a share of the need.
};

/// The strengthened form of the relief that the fractional plan violates most, if it violates any.
std::optional<LevelCut> strongestCut(const PlanLevels& levels, const LevelChances& chances, const LevelRelief& relief);

/// By slot, how much of the need each level would meet in that cut, violated or not; empty if nothing is needed.
/// `cover` is what the fractional plan meets.
std::vector<double> sharesOfNeed(const PlanLevels& levels, const LevelChances& chances, const LevelRelief& relief,
                                 double& cover);

} // namespace gridwright
