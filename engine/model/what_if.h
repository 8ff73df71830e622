#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"

// A plan that is made by hand, and the rules between projects, have to follow their case through edits.
namespace gridwright {

/// The additions as a plan over all the case's stages and projects.
Plan planWith(const Case& network, std::span<const Addition> additions);

/// The same additions after an edit of the case that may have renumbered its projects and stages. Those of a project
/// that is no more go with it, and those of a removed stage move to the one that takes its place.
std::vector<Addition> carriedOver(std::span<const Addition> additions, const Case& before, const Case& after);

/// Makes the rules name the same projects as before the edit, and removes those whose row of a table has gone. An edit
/// of the rules themselves is left alone.
void keepRules(const Case& before, Case& after);

/// Makes what the plan builds by `stage` exist, so that much less may and must be added. The rules that this settles
/// go, and what they now forbid is no candidate any more. Returns the later additions.
std::vector<Addition> buildAsExisting(Case& network, const Plan& plan, int stage);

} // namespace gridwright
