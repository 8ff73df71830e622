#pragma once

#include "engine/formats/common/import_notes.h"
#include "engine/formats/csv/csv_columns.h"

#include <QString>

namespace gridwright {

struct CsvOptions {
    ColumnChoices columns;
    bool askAboutUnknownColumns = false; ///< Throw a ColumnError rather than leave one out with a note.
};

/// Reads and validates a folder of CSV files (docs/file-formats.md), given its path or that of a file in it.
/// Throws InputError.
Case readCsvCase(const QString& path, ImportNotes& notes, const CsvOptions& options = {});

/// Creates the folder if need be. Throws InputError.
void writeCsvCase(const Case& network, const QString& folder);

} // namespace gridwright
