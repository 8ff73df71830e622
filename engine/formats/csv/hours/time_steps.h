#pragma once

#include "engine/formats/csv/hours/hours_table.h"

namespace gridwright {

/// Gives the rows what their times tell and no column does: a duration, and a new period after each gap. Gaps and
/// changes of the clock are noted. A time that stands twice in a period throws InputError.
void followTimes(HoursTable& table, ImportNotes& notes);

} // namespace gridwright
