#pragma once

#include "ui/tables/cell_edits.h"

class QWidget;

namespace gridwright {

/// The clipboard's text for a table. Text with a header goes through the CSV reader, which may ask about its columns,
/// and comes back under the table's keys and in its units. Empty if the user declines. Throws InputError.
TextBlock clipboardBlockFor(const Case& network, const TableSpec& spec, QWidget* parent);

} // namespace gridwright
