#pragma once

#include "engine/study/study_kind.h"

// What StudyKind::search and StudyKind::check do for a network under the total-cost objective.
namespace gridwright {

void searchTotalCost(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink);
void checkTotalCost(Run& run, const Plan& plan, const std::stop_token& stop);

} // namespace gridwright
