#pragma once

#include "engine/model/case.h"

#include <QString>

namespace gridwright {

/// Reads and validates a folder of CSV files (docs/file-formats.md). Throws InputError.
Case readCsvCase(const QString& folder, std::vector<std::string>& warnings);

/// Creates the folder if need be. Throws InputError.
void writeCsvCase(const Case& network, const QString& folder);

} // namespace gridwright
