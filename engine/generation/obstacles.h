#pragma once

#include "engine/generation/costing.h"
#include "engine/model/finding.h"

#include <stop_token>

namespace gridwright {

/// Plain reasons why no plan can exist, each for the first stage that it holds for. It searches nothing.
std::vector<Finding> findStageObstacles(const Costing& costing);

/// Why the dynamic programme was left without a state in this stage.
std::string whyStageIsDead(const Costing& costing, int stage, const std::stop_token& stop);

/// What the user must be told about the capacity step, if it rounds any unit.
std::optional<std::string> roundingNote(const Case& system);

/// What the user must be told if the plan keeps units in service beyond their life.
std::optional<std::string> lifeNote(const Case& system, const Plan& plan);

} // namespace gridwright
