#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"

// A plan that is made by hand, and has to follow its case through edits.
namespace gridwright {

/// The additions as a plan over all the case's stages and corridors.
Plan planWith(const Case& network, std::span<const Addition> additions);

/// The same additions after an edit of the case that may have renumbered its corridors and stages. Those of a removed
/// corridor go with it, and those of a removed stage move to the one that takes its place.
std::vector<Addition> carriedOver(std::span<const Addition> additions, const Case& before, const Case& after);

/// Makes what the plan builds by `stage` exist, so that much less may and must be added. Returns the later additions.
std::vector<Addition> buildAsExisting(Case& network, const Plan& plan, int stage);

} // namespace gridwright
