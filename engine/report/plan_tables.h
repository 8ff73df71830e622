#pragma once

#include "engine/report/result_table.h"
#include "engine/study/generation_wording.h"
#include "engine/transmission/outage_ranking.h"

// The tables on one plan, for reports and CSV files.
namespace gridwright {

/// The heading for a column of project labels.
ResultColumn optionColumn(const Case& network);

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

/// The corridors with the highest loading, before or after the plan. Parallel circuits share a row.
ResultTable busiestTable(const Case& network, const FlowComparison& flows, int most);

} // namespace gridwright
