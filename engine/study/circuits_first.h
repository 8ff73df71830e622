#pragma once

#include "engine/study/study_kind.h"

namespace gridwright {

/// Completes a run of a study that has only circuits, and no rules.
using CircuitSearch = std::function<void(Run&, const ProgressSink&)>;

/// Least investment for a study that is not Portfolio::isPlain. The search for circuits alone is far stronger than
/// searchPortfolio, so `auto` and `exact` run it first. It gives a plan to start from and, where the study has nothing
/// but circuits and rules, a bound.
void searchCircuitsFirst(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink,
                         const CircuitSearch& searchCircuits);

} // namespace gridwright
