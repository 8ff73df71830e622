#pragma once

#include "engine/model/finding.h"
#include "engine/study/run.h"
#include "engine/study/stops.h"
#include "engine/transmission/problem.h"

namespace gridwright {

/// Everything that the user should know before a run: faults in data, settings and request, adjustments to the
/// schedule, and plain reasons why no plan can exist. It solves no LP.
std::vector<Finding> review(const Case& network, const Settings& settings, const RunRequest& request);

/// Runs an algorithm and verifies its plan. Blocks; throws InputError for what `review` calls an error.
/// Where no plan can exist, it goes on to look for a partial one.
/// After the first Stop it verifies the best plan and returns. After the second it returns promptly.
Run solve(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
          const Stops& stops = {}, const ProgressSink& sink = {});

/// The same under further demands. Status and bound then speak of the plans that meet them, and no partial plan is
/// looked for.
Run solveRestricted(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
                    const Restrictions& restrictions, const Stops& stops = {}, const ProgressSink& sink = {});

/// The same from a given plan of a transmission case, over all its stages and corridors. The search builds on it, and
/// the result is never worse than a start that is feasible, unless a second Stop abandons its verification.
Run solveFrom(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
              const Plan& start, const Stops& stops = {}, const ProgressSink& sink = {});

/// Verifies a given plan. A stop ends it promptly: without the weak points or, if it comes early, without a verdict.
Run check(std::shared_ptr<const Case> network, const Settings& settings, const Plan& plan,
          const std::stop_token& stop = {});

} // namespace gridwright
