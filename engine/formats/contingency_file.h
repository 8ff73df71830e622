#pragma once

#include "engine/formats/common/contingency_import.h"

#include <QString>

namespace gridwright {

/// Reads a PSS/E .con file, a MATPOWER change table or a CSV table of contingencies. Where the name does not tell the
/// format, the content does. A contingency that names something unknown is left out whole.
/// Throws InputError if the file is none of these.
ContingencyFile readContingencyFile(const QString& path, const Case& network);

/// Appends the items to the case's list. They replace any contingency of the same label, which the notes then say.
void addContingencies(Case& network, const std::vector<ContingencyItem>& items, ImportNotes& notes);

} // namespace gridwright
