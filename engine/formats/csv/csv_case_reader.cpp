#include "engine/formats/csv/csv_case.h"
#include "engine/formats/csv/csv_case_draft.h"
#include "engine/model/text.h"

namespace gridwright {

Case readCsvCase(const QString& path, ImportNotes& notes, const CsvOptions& options) {
    CsvCaseDraft draft(path, notes, options);
    const CsvFolder& folder = draft.folder;
    if (folder.has("buses") && folder.hasCandidatePlants() && folder.has("demand"))
        throw InputError(concat(folder.path(),
                                ": the folder holds both a transmission case (buses.csv) and a generation case "
                                "(candidates.csv). Give each a folder of its own."));
    if ((folder.has("plants") || folder.hasCandidatePlants()) && !folder.has("buses"))
        readGenerationTables(draft);
    else
        readNetworkTables(draft);
    return std::move(draft).finish();
}

} // namespace gridwright
