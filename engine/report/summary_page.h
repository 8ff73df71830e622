#pragma once

#include "engine/report/html_writer.h"
#include "engine/study/examination.h"

namespace gridwright {

/// One page for a manager on a run that has a plan: what is built, what it costs, why, and how sure that is.
void writeSummaryPage(HtmlWriter& out, const Case& network, const Run& run, int stage, const PlanExamination& found);

/// "Without the plan, 12 corridors are overloaded: ...", with the worst of them, and what the plan leaves.
std::string overloadsSummary(const Case& network, int stage, const CorridorLoadings& loadings);

} // namespace gridwright
