#pragma once

#include "engine/report/result_table.h"
#include "engine/study/generation_wording.h"
#include "engine/transmission/outage_ranking.h"

// The tables on one plan, for reports and CSV files.
namespace gridwright {

/// Two columns: what the case holds and what was asked of it.
ResultTable assumptionsTable(const Case& network, const Settings& settings);

/// A row for each addition, and the total; for generation, a row for each stage.
ResultTable planTable(const Case& network, const Plan& plan, const Verdict& verdict);

ResultTable asResultTable(const FigureTable& figures);

/// A generation plan's schedule and fuel mix, side by side.
ResultTable stagesTable(const Case& system, const Plan& plan, const Verdict& verdict);

/// The worst outages of a ranking.
ResultTable outagesTable(const Case& network, std::span<const OutageEffect> ranked, int most);

/// A row for each corridor that has a circuit in service.
ResultTable flowsTable(const Case& network, const Situation& situation, const FlowComparison& flows);

/// Those of its rows with the highest loading, before or after the plan.
ResultTable busiestTable(const Case& network, const Situation& situation, const FlowComparison& flows, int most);

/// The flows of that situation before and after the plan; none for generation. It blocks, and throws InputError if the
/// case is not valid.
FlowComparison checkedFlows(const Case& network, Settings settings, const Plan& plan, const Situation& situation,
                            const std::stop_token& stop = {});

} // namespace gridwright
