#pragma once

#include "engine/model/finding.h"
#include "engine/search/session.h"
#include "engine/study/run.h"
#include "engine/study/watchdog.h"

// The steps of a run that every kind of study takes.
namespace gridwright {

/// The faults of the case or, if it has no errors, also those of the settings.
std::vector<Finding> validateStudy(const Case& network, const Settings& settings);

/// Throws InputError unless the plan is over the network's stages, and over all its projects or its corridors alone.
void requirePlanFits(const Case& network, const Plan& plan);

void addNotes(Run& run, const std::vector<Finding>& findings);

Session::Options sessionOptions(const RunRequest& request, const Watchdog& watchdog, const Stops& stops,
                                const ProgressSink& sink);

/// After the algorithm has returned: verifies its best plan, and records the outcome in the run.
/// `annotate` adds to the run what is worth knowing about its plan, which it gets in the problem's own terms.
void concludeRun(Run& run, Session& session, const Stops& stops, const std::function<void(const Plan&)>& annotate);

} // namespace gridwright
