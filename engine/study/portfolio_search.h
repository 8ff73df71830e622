#pragma once

#include "engine/study/study_kind.h"

// What StudyKind::search and StudyKind::check do for a network that is planned through an Economy.
namespace gridwright {

/// True under total cost, and under least investment if the study has more than circuits to choose from, or has rules.
bool needsPortfolioSearch(const Case& network, const Settings& settings);

/// No plan costs less than `knownBound`, which is infinite if none exists.
void searchPortfolio(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink,
                     std::optional<double> knownBound = {});
void checkPortfolio(Run& run, const Plan& plan, const std::stop_token& stop);

} // namespace gridwright
