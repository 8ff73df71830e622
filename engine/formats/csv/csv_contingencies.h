#pragma once

#include "engine/formats/common/contingency_import.h"
#include "engine/formats/csv/csv_table.h"

namespace gridwright {

/// A row of a table of contingencies, which need not name anything that the case has. Notes a name that is another's
/// than the row's. Throws InputError.
ContingencyItem contingencyItemAt(const CsvTable& file, int row, const Case& network, ImportNotes& notes);

/// Such a table by itself. Throws InputError.
ContingencyFile readContingencyTable(const QString& text, const std::string& file, const Case& network);

} // namespace gridwright
