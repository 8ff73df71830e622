#pragma once

#include "engine/formats/csv/hours/hours_table.h"

namespace gridwright {

/// Whether pasted text says by itself where its columns belong: it has a header, or times beside other columns.
bool describesOwnColumns(const QByteArray& text, const Case& network);

/// Brings the table's columns into the case's hours, in place of those of the same name. Profiles without a name go
/// into the existing ones from `firstProfile` on, and then into new ones. With another number of rows, the table
/// replaces the hours, and throws InputError if that would lose a profile.
void mergeHours(Hours& hours, HoursTable table, int firstProfile = 0);

} // namespace gridwright
