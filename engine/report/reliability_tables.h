#pragma once

#include "engine/report/result_table.h"
#include "engine/study/reliability.h"

// The tables of a reliability study.
namespace gridwright {

/// A row for each cause, and a last one for all of them together.
ResultTable lossCausesTable(const Reliability& reliability);
/// A row for each of the indices' buses.
ResultTable lossBusesTable(const Reliability& reliability);
/// A row for each of the indices' outages.
ResultTable lossOutagesTable(const Reliability& reliability);
/// A row for each step of the curve.
ResultTable lossCurveTable(const Reliability& reliability);

/// The columns and the cells that every table has for the two indices.
void addLossColumns(std::vector<ResultColumn>& columns);
void addLossCells(std::vector<ResultCell>& cells, const LossIndices& loss);

} // namespace gridwright
