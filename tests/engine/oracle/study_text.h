#pragma once

#include "tests/support/cases.h"

namespace gridwright::oracle {

/// With as many digits as it takes to read back the same double.
QString numberText(double value);

/// "{c0+1 c3+2 | c3+1}": the new circuits by corridor row, from 0, with a bar between stages.
QString planText(const Plan& plan);

/// A line for the settings, and one for each load, generator, corridor, link and contingency item. Buses go by label.
QString studyText(const test::RandomStudy& study);

} // namespace gridwright::oracle
