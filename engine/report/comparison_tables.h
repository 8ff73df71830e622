#pragma once

#include "engine/report/result_table.h"
#include "engine/study/comparison.h"

// Tables that hold for runs of any kind of study.
namespace gridwright {

/// A row for each series.
ResultTable standingsTable(const Comparison& comparison);

/// A row for each run.
ResultTable runsTable(const Comparison& comparison);

/// A row for each recorded iteration of each run.
ResultTable curvesTable(const Comparison& comparison);

/// What each series' best plan builds, a column each, as the papers print it. Cost and verdict come last.
ResultTable plansTable(const Comparison& comparison);

/// With further rows: the differences in cost and, for generation, each type's units over all years.
ResultTable plansForReaders(const Comparison& comparison);

} // namespace gridwright
