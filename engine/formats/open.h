#pragma once

#include "engine/formats/common/emergency_ratings.h"
#include "engine/formats/csv/csv_case.h"
#include "engine/study/run.h"

#include <QString>

namespace gridwright {

struct OpenedStudy {
    Study study;
    ImportNotes notes;
    bool isStudyFile = false;           ///< Whether Save may write back to the same path.
    bool isPowerFlowCase = false;       ///< Whether it came from MATPOWER or PSS/E.
    bool offersEmergencyChoice = false; ///< Whether the other EmergencyFrom would give another case.
};

/// Opens a study file, a CSV folder (or a CSV file in it), a MATPOWER .m or PSS/E .raw file, or the bundled example of
/// that name. Where the name does not tell the format, the content does; a study is known under any name.
/// Throws InputError. A study file may hold work in progress, so its case can have errors (see
/// validateCase); other sources cannot.
OpenedStudy openStudy(const QString& source, const CsvOptions& csvOptions = {},
                      EmergencyFrom emergencyFrom = EmergencyFrom::Second);

/// Whether the path names a MATPOWER or PSS/E file.
bool isPowerFlowFile(const QString& path);

/// Writes a study file for .gridwright, a MATPOWER case for .m, the optimisation model for .lp and .mps, and a CSV
/// folder if the path has no extension, unless it is a stream, which gets a study file.
/// Throws InputError. Returns what the format could not hold.
std::vector<std::string> writeStudy(const Study& study, const QString& path);

} // namespace gridwright
