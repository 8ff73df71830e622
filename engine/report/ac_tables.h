#pragma once

#include "engine/report/result_table.h"
#include "engine/transmission/ac_check.h"

// An AC check for readers: the studio, the terminal and reports show the same words and tables.
namespace gridwright {

/// The outcome in one sentence.
std::string acHeadline(const AcCheck& check);

/// Losses, the range of voltages and the highest loading, or why there are none.
std::vector<std::string> acDetails(const Case& network, const AcCheck& check);

/// A row for each violation, bus or corridor, in the check's order.
ResultTable acViolationsTable(const Case& network, const AcCheck& check);
ResultTable acBusesTable(const Case& network, const AcCheck& check);
ResultTable acCorridorsTable(const Case& network, const AcCheck& check);

/// The violations, each with whether the network breaks the same limit without the plan. That is left out where
/// `before` has no solution.
ResultTable acViolationsAgainst(const Case& network, const AcCheck& check, const AcCheck& before);

/// Either of those tables with one row, the worst, for parallel circuits that break the same limit.
ResultTable withParallelsGrouped(const Case& network, const AcCheck& check, const ResultTable& violations);

} // namespace gridwright
