#include "engine/io/open.h"

#include "engine/io/csv_case.h"
#include "engine/io/examples.h"
#include "engine/io/exports.h"
#include "engine/io/files.h"
#include "engine/io/matpower/matpower.h"
#include "engine/io/psse/psse.h"
#include "engine/io/study_file.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/transmission/disjunctive_model.h"

#include <QFileInfo>

namespace gridwright {
namespace {

Settings settingsImpliedBy(const Case& network) {
    return {.dispatch = network.generation || network.hasSchedule() ? Dispatch::Fixed : Dispatch::Reschedule};
}

OpenedStudy importCase(const QString& path, ImportedCase (*read)(std::string_view, const std::string&)) {
    QByteArray text = asUtf8(readFile(path));
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    ImportedCase imported = read({text.constData(), static_cast<std::size_t>(text.size())}, path.toStdString());
    imported.network.name = QFileInfo(path).completeBaseName().toStdString();
    return {.study = {std::move(imported.network), imported.settings}, .notes = std::move(imported.notes)};
}

} // namespace

bool isPowerFlowFile(const QString& path) {
    return path.endsWith(".m", Qt::CaseInsensitive) || path.endsWith(".raw", Qt::CaseInsensitive);
}

OpenedStudy openStudy(const QString& source, const CsvOptions& csvOptions) {
    const QFileInfo info(source);
    if (!info.exists())
        return {loadExample(source)};
    if (QStringList{"xlsx", "xls", "xlsm", "ods"}.contains(info.suffix().toLower()))
        throw InputError(concat(source.toStdString(), ": Gridwright does not read workbooks. Save the sheets as "
                                                      "buses.csv and corridors.csv in one folder, and open that."));
    if (info.isDir() || QStringList{"csv", "tsv", "txt"}.contains(info.suffix().toLower())) {
        OpenedStudy opened;
        opened.study.network = readCsvCase(source, opened.notes, csvOptions);
        opened.study.settings = settingsImpliedBy(opened.study.network);
        return opened;
    }
    if (isPowerFlowFile(source))
        return importCase(source, info.suffix().toLower() == "m" ? readMatpower : readPsseRaw);
    if (info.suffix().toLower() == "mat")
        throw InputError(concat(source.toStdString(), ": Gridwright does not read MATLAB's binary files. In MATPOWER, "
                                                      "write the case as text with savecase('name.m', mpc)."));
    if (info.suffix().toLower() == "sav" || info.suffix().toLower() == "rawx")
        throw InputError(concat(source.toStdString(), ": of PSS/E's formats, Gridwright reads RAW alone. Save the case "
                                                      "as RAW of version 33, 34 or 35."));
    return {.study = studyFromJson(readFile(source), source), .isStudyFile = true};
}

std::vector<std::string> writeStudy(const Study& study, const QString& path) {
    const QFileInfo info(path);
    const QString extension = info.suffix().toLower();
    if (info.isDir() || extension.isEmpty()) {
        writeCsvCase(study.network, path);
        if (!study.runs.empty() || !study.whatIf.empty() || study.settings != settingsImpliedBy(study.network))
            return {"A CSV folder holds the case alone: the study's settings and runs were left out."};
    } else if (extension == "gridwright") {
        saveStudy(study, path);
    } else if (extension == "m") {
        std::vector<std::string> remarks = writeMatpower(subjectOf(study, nullptr, {}), Plan(), path);
        if (!study.runs.empty() || !study.whatIf.empty())
            remarks.emplace_back("The study's runs were left out. Export a run to have its plan as built.");
        return remarks;
    } else if (extension == "lp" || extension == "mps") {
        requireNetwork(study.network, "An optimisation model");
        throwIfErrors(validateCase(study.network));
        throwIfErrors(validateSettings(study.network, study.settings));
        const LinearModel model = disjunctiveModel(Problem(study.network, study.settings));
        writeFile(path, QByteArray::fromStdString(extension == "lp" ? toLpText(model) : toMpsText(model)));
    } else {
        throw InputError(concat(path.toStdString(), ": Gridwright does not write .", extension.toStdString(),
                                " files. Use .gridwright, .m, .lp, .mps, or no extension for a folder of CSV files."));
    }
    return {};
}

} // namespace gridwright
