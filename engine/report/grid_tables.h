#pragma once

#include "engine/report/html_writer.h"
#include "engine/study/examination.h"

// The tables by which a real grid is read: with names and voltages, and with parallel circuits together.
namespace gridwright {

/// "106-110 (Alber – Allen)", or the label alone.
std::string labelWithName(const std::string& label, const CorridorFacts& facts);

/// "138 kV", "230/138 kV transformer", or nothing.
std::string voltageInWords(const CorridorFacts& facts);

/// Projects, circuits, length, cost and share of each group, and their total. Beyond `most` groups, the cheapest share
/// a row.
AccentedTable subtotalsTable(const Case& network, std::span<const PlannedProject> projects, ProjectGrouping by,
                             int most);

/// Every project with its reason and its map, under the subtotal of its stage, area or voltage; the costliest first.
AccentedTable projectsTable(const Case& network, const PlanExamination& found);

/// A row for each of the first `most` corridors.
ResultTable loadingsTable(const Case& network, const CorridorLoadings& loadings, int most);

/// A row for each pair of areas that is joined after the plan, in the direction of that flow.
ResultTable transfersTable(const Case& network, const Situation& situation, std::span<const AreaTransfer> before,
                           std::span<const AreaTransfer> after);

} // namespace gridwright
