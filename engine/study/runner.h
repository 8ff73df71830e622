#pragma once

#include "engine/model/finding.h"
#include "engine/study/run.h"
#include "engine/transmission/problem.h"

#include <stop_token>

namespace gridwright {

/// Everything that the user should know before a run: faults in data, settings and request, adjustments to the
/// schedule, and plain reasons why no plan can exist. It solves no LP.
std::vector<Finding> review(const Case& network, const Settings& settings, const RunRequest& request);

/// Runs an algorithm and verifies its plan. Blocks; throws InputError for what `review` calls an error.
/// After a stop it returns promptly, with the best verified plan.
Run solve(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
          const std::stop_token& stop = {}, const ProgressSink& sink = {});

/// The same under further demands. Status and bound then speak of the plans that meet them.
Run solveRestricted(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
                    Restrictions restrictions, const std::stop_token& stop = {}, const ProgressSink& sink = {});

/// The same from a given plan of a transmission case, over all its stages and corridors. The search builds on it, and
/// the result is never worse than a start that is feasible, unless a stop comes before the start is verified.
Run solveFrom(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
              const Plan& start, const std::stop_token& stop = {}, const ProgressSink& sink = {});

/// Verifies a given plan. The run has no verdict if it was stopped.
Run check(std::shared_ptr<const Case> network, const Settings& settings, const Plan& plan,
          const std::stop_token& stop = {});

} // namespace gridwright
