#pragma once

#include "ui/tables/table_spec.h"

namespace gridwright {

/// The column of the first profile. Time, period, weight and duration come before it.
inline constexpr int firstProfileColumn = 4;

TableSpec hoursSpec();

/// Lets the columns of other tables that count only in the hours show when the case has some, and offers the
/// profiles' names in the cells that take one.
void tieToHours(Column& column);

} // namespace gridwright
