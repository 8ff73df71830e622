#include "engine/formats/open.h"

#include "engine/formats/common/file_content.h"
#include "engine/formats/common/files.h"
#include "engine/formats/csv/csv_case.h"
#include "engine/formats/matpower/matpower_file.h"
#include "engine/formats/psse/psse.h"
#include "engine/formats/study/examples.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/study/insight.h"
#include "engine/transmission/plain/disjunctive_model.h"

#include <QFileInfo>
#include <QRegularExpression>

namespace gridwright {
namespace {

Settings settingsImpliedBy(const Case& network) {
    return {.dispatch = network.generation || network.hasSchedule() ? Dispatch::Fixed : Dispatch::Reschedule};
}

/// The name of a pipe, such as /dev/fd/63, says nothing of its case.
std::string importedName(const QString& path, const QByteArray& text) {
    if (const QFileInfo info(path); !isStream(path) || !info.suffix().isEmpty())
        return info.completeBaseName().toStdString();
    static const QRegularExpression function(R"(^\s*function\b.*=\s*(\w+))", QRegularExpression::MultilineOption);
    const QRegularExpressionMatch match = function.match(QString::fromUtf8(text.left(1 << 16)));
    return match.hasMatch() ? match.captured(1).toStdString() : "Piped case";
}

OpenedStudy importCase(const QString& path, QByteArray text, FileContent format, EmergencyFrom emergencyFrom) {
    text = asUtf8Lines(text);
    const auto read = format == FileContent::Matpower ? readMatpower : readPsseRaw;
    ImportedCase imported =
        read({text.constData(), static_cast<std::size_t>(text.size())}, path.toStdString(), emergencyFrom);
    imported.network.name = importedName(path, text);
    return {.study = {std::move(imported.network), imported.settings},
            .notes = std::move(imported.notes),
            .isPowerFlowCase = true,
            .offersEmergencyChoice = imported.offersEmergencyChoice};
}

OpenedStudy openCsvCase(const QString& path, const CsvOptions& options) {
    OpenedStudy opened;
    opened.study.network = readCsvCase(path, opened.notes, options);
    opened.study.settings = settingsImpliedBy(opened.study.network);
    return opened;
}

void refuseForeignFormat(const QString& path, const QString& suffix) {
    if (QStringList{"xlsx", "xls", "xlsm", "ods"}.contains(suffix))
        throw InputError(concat(path.toStdString(), ": Gridwright does not read workbooks. Save the sheets as "
                                                    "buses.csv and corridors.csv in one folder, and open that."));
    if (suffix == "mat")
        throw InputError(concat(path.toStdString(), ": Gridwright does not read MATLAB's binary files. In MATPOWER, "
                                                    "write the case as text with savecase('name.m', mpc)."));
    if (suffix == "sav" || suffix == "rawx")
        throw InputError(concat(path.toStdString(), ": of PSS/E's formats, Gridwright reads RAW alone. Save the case "
                                                    "as RAW of version 33, 34 or 35."));
}

[[noreturn]] void refuseContent(const QString& path, FileContent content, bool isEmpty) {
    throw InputError(concat(
        path.toStdString(), ": ",
        content == FileContent::Compressed ? "the file is compressed. Unpack it first."
        : content == FileContent::Table
            ? "this is a single table. A CSV case is a folder with buses.csv and corridors.csv; open the folder."
        : isEmpty ? "it is empty. Check that it is the right file."
                  : "this is no Gridwright study, MATPOWER case or PSS/E RAW file. If it is one, end its name in "
                    ".gridwright, .m or .raw to see what is wrong with it."));
}

} // namespace

bool isPowerFlowFile(const QString& path) {
    return path.endsWith(".m", Qt::CaseInsensitive) || path.endsWith(".raw", Qt::CaseInsensitive);
}

OpenedStudy openStudy(const QString& source, const CsvOptions& csvOptions, EmergencyFrom emergencyFrom) {
    const QFileInfo info(source);
    if (!info.exists())
        return {loadExample(source)};
    if (info.isDir())
        return openCsvCase(source, csvOptions);
    // A stream can be read only once.
    const bool streams = isStream(source);
    const QByteArray start = streams ? readFile(source) : peekFile(source);
    const auto whole = [&] { return streams ? start : readFile(source); };
    const QString suffix = info.suffix().toLower();
    const FileContent content = contentOf(start);
    // RAWX is JSON too.
    if (suffix == "gridwright" || (content == FileContent::Study && (suffix != "rawx" || start.contains("gridwright"))))
        return {.study = studyFromJson(whole(), source), .isStudyFile = !streams};
    refuseForeignFormat(source, suffix);
    if (isPowerFlowFile(source))
        return importCase(source, whole(), suffix == "m" ? FileContent::Matpower : FileContent::PsseRaw, emergencyFrom);
    const bool namesTable = suffix == "csv" || suffix == "tsv";
    if (!namesTable && (content == FileContent::Matpower || content == FileContent::PsseRaw))
        return importCase(source, whole(), content, emergencyFrom);
    if (!streams && (namesTable || suffix == "txt"))
        return openCsvCase(source, csvOptions);
    refuseContent(source, content, whole().isEmpty());
}

std::vector<std::string> writeStudy(const Study& study, const QString& path) {
    const QFileInfo info(path);
    const QString extension = info.suffix().isEmpty() && isStream(path) ? "gridwright" : info.suffix().toLower();
    if (info.isDir() || extension.isEmpty()) {
        writeCsvCase(study.network, path);
        if (!study.runs.empty() || !study.whatIf.empty() || study.settings != settingsImpliedBy(study.network))
            return {"A CSV folder holds the case alone: the study's settings and runs were left out."};
    } else if (extension == "gridwright") {
        saveStudy(study, path);
    } else if (extension == "m") {
        std::vector<std::string> remarks =
            writeMatpower(study.network, study.settings, Plan(), finalSituation(study.network, study.settings), path);
        if (!study.runs.empty() || !study.whatIf.empty())
            remarks.emplace_back("The study's runs were left out. Export a run to have its plan as built.");
        return remarks;
    } else if (extension == "lp" || extension == "mps") {
        requireNetwork(study.network, "An optimisation model");
        if (study.settings.objective == Objective::TotalCost)
            throw InputError(concat(path.toStdString(), ": Gridwright does not write the model of least total cost. "
                                                        "For that of least investment, choose the objective cost."));
        throwIfErrors(validateCase(study.network));
        throwIfErrors(validateSettings(study.network, study.settings));
        if (!Portfolio(study.network, study.settings).isPlain())
            throw InputError(concat(path.toStdString(),
                                    ": the model that Gridwright writes builds only circuits, in any "
                                    "stage and combination. Remove the other candidates, the "
                                    "rules, the earliest stages and the stages' budgets first."));
        const LinearModel model = disjunctiveModel(Problem(study.network, study.settings));
        writeFile(path, QByteArray::fromStdString(extension == "lp" ? toLpText(model) : toMpsText(model)));
    } else {
        throw InputError(concat(path.toStdString(), ": Gridwright does not write .", extension.toStdString(),
                                " files. Use .gridwright, .m, .lp, .mps, or no extension for a folder of CSV files."));
    }
    return {};
}

} // namespace gridwright
