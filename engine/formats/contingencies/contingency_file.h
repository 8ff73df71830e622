#pragma once

#include "engine/formats/common/import_notes.h"
#include "engine/model/case.h"

#include <QString>

namespace gridwright {

struct ContingencyFile {
    std::vector<ContingencyItem> items; ///< Each means equipment of the case.
    ImportNotes notes;                  ///< Names each contingency that is left out, or not studied as written.
};

/// Reads a PSS/E .con file, a MATPOWER change table or a CSV table of contingencies. Where the name does not tell the
/// format, the content does. A contingency that names something unknown is left out whole.
/// Throws InputError if the file is none of these.
ContingencyFile readContingencyFile(const QString& path, const Case& network);

/// The same for text in UTF-8 with \n line ends. `file` names it in messages.
ContingencyFile readPsseCon(std::string_view text, const std::string& file, const Case& network);
ContingencyFile readChangeTable(std::string_view text, const std::string& file, const Case& network);

/// Appends the items to the case's list. They replace any contingency of the same label, which the notes then say.
void addContingencies(Case& network, const std::vector<ContingencyItem>& items, ImportNotes& notes);

} // namespace gridwright
