#pragma once

#include "engine/formats/common/import_notes.h"
#include "engine/model/case.h"

#include <QByteArray>

// hours.csv, and columns pasted from a spreadsheet, as people write them (docs/file-formats.md).
namespace gridwright {

/// Which of the hours' own columns a table has.
struct HourColumns {
    bool period = false;
    bool weight = false;
    bool duration = false;
    bool time = false;
};

struct HoursTable {
    Hours hours;
    std::string name;       ///< What messages call it.
    std::vector<int> lines; ///< Of each row.
    HourColumns given;
    bool hasHeader = true; ///< Without one, the profiles have no names.

    /// Without its folder.
    std::string shortName() const;
    /// "hours.csv, line 4, column wind"
    std::string place(int row, std::string_view column) const;
};

enum class HoursSource {
    File,
    Clipboard, ///< It need not have a header.
};

/// The case's loads and generators tell which columns are profiles, how they are spelt, and what a profile in MW is a
/// share of. Throws an InputError that names line and column. The values are left to validateHours.
HoursTable readHoursTable(const QByteArray& bytes, const std::string& name, const Case& network, ImportNotes& notes,
                          HoursSource source = HoursSource::File);

} // namespace gridwright
