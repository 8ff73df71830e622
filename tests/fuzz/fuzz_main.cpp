// libFuzzer targets for the readers; scripts/fuzz builds and runs them. FUZZ_TARGET chooses one.
// An InputError is the right answer to bad input. Anything else that goes wrong is a finding.
#include "engine/formats/common/decoding.h"
#include "engine/formats/common/files.h"
#include "engine/formats/contingency_file.h"
#include "engine/formats/csv/csv_table.h"
#include "engine/formats/csv/hours/hours_table.h"
#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/matpower/matpower.h"
#include "engine/formats/open.h"
#include "engine/formats/psse/psse.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/hours_validation.h"
#include "engine/model/validation.h"

#include <QDir>
#include <QTemporaryDir>

#include <cmath>
#include <cstdint>

namespace gridwright {
namespace {

std::string_view viewOf(const QByteArray& bytes) {
    return {bytes.constData(), static_cast<std::size_t>(bytes.size())};
}

void requireValid(const Case& network) {
    if (hasErrors(validateCase(network)))
        throw std::logic_error("The reader returned a case with errors.");
}

void fuzzMatpower(const QByteArray& input) {
    requireValid(readMatpower(viewOf(input), "a.m").network);
}

void fuzzPsse(const QByteArray& input) {
    requireValid(readPsseRaw(viewOf(input), "a.raw").network);
}

/// The content tells the format. It runs from the project's root, where it finds the case that the seeds name.
void fuzzContingencies(const QByteArray& input) {
    static const Case sample =
        readPsseRaw(viewOf(readFile("tests/validation/formats/records-34.raw")), "a.raw").network;
    static const QTemporaryDir folder;
    QFile file(folder.filePath("list"));
    file.open(QIODevice::WriteOnly);
    file.write(input);
    file.close();
    ContingencyFile read = readContingencyFile(file.fileName(), sample);
    Case network = sample;
    addContingencies(network, read.items, read.notes);
    requireValid(network);
}

void fuzzStudy(const QByteArray& input) {
    const Study study = studyFromJson(input, "a.gridwright");
    validateCase(study.network);
    validateSettings(study.network, study.settings);
}

/// One table in memory, which gives encodings, headers and numbers far more runs than a whole case can.
void fuzzTable(const QByteArray& input) {
    std::vector<std::string> warnings;
    const CsvTable table("a.csv", decodeText(input).text, {{"bus"}, {"bus", "load_mw", "in_service"}, {}}, warnings);
    table.description();
    for (int row = 0; row < table.rowCount(); ++row) {
        table.text(row, "bus");
        if (!std::isfinite(table.optionalNumber(row, "load_mw").value_or(0)))
            throw std::logic_error("The reader returned a number that is not finite.");
    }
    table.leftOut();
}

/// As a file and as pasted columns. Hours that pass the checks must come back from a study file as they are.
void fuzzHours(const QByteArray& input) {
    Case network{.buses = {{"1"}}, .loads = {{.mw = {100}, .profile = "demand"}}};
    ImportNotes notes;
    network.hours = readHoursTable(input, "hours.csv", network, notes,
                                   input.size() % 2 == 0 ? HoursSource::File : HoursSource::Clipboard)
                        .hours;
    for (const HourlyProfile& profile : network.hours.profiles) {
        if (profile.shares.size() != network.hours.rows.size())
            throw std::logic_error("The reader returned a profile of another length than the hours.");
    }
    throwIfErrors(validateHours(network));
    reviewHours(network);
    const Hours again = studyFromJson(studyToJson({network}), "a.gridwright").network.hours;
    if (!std::ranges::equal(again.profiles, network.hours.profiles, {}, &HourlyProfile::shares, &HourlyProfile::shares))
        throw std::logic_error("The study file changed the shares.");
}

/// The input is the files of a case and its plan, each after a line such as "=buses".
void fuzzCsv(const QByteArray& input) {
    static const QTemporaryDir folder;
    for (const QFileInfo& old : QDir(folder.path()).entryInfoList(QDir::Files))
        QFile::remove(old.filePath());
    static const QByteArrayList known{"buses", "corridors", "stages",     "loads",      "generators",
                                      "case",  "plan",      "plants",     "candidates", "demand",
                                      "fuels", "settings",  "load_curve", "links",      "contingencies",
                                      "hours", "scenarios", "storage",    "rules"};
    QFile file;
    for (const QByteArray& line : input.split('\n')) {
        if (line.startsWith('=') && known.contains(line.mid(1))) {
            file.close();
            file.setFileName(folder.filePath(line.mid(1) + ".csv"));
            file.open(QIODevice::WriteOnly);
        } else if (file.isOpen()) {
            file.write(line + '\n');
        }
    }
    file.close();
    const Case network = openStudy(folder.path()).study.network;
    requireValid(network);
    std::vector<std::string> warnings;
    readPlanCsv(network, folder.filePath("plan.csv"), warnings);
}

} // namespace
} // namespace gridwright

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gridwright;
    static const std::map<QByteArray, void (*)(const QByteArray&)> targets{
        {"matpower", fuzzMatpower}, {"psse", fuzzPsse}, {"study", fuzzStudy},
        {"table", fuzzTable},       {"csv", fuzzCsv},   {"contingencies", fuzzContingencies},
        {"hours", fuzzHours}};
    static const auto target = targets.at(qgetenv("FUZZ_TARGET"));
    try {
        target(QByteArray::fromRawData(reinterpret_cast<const char*>(data), static_cast<qsizetype>(size)));
    } catch (const InputError&) {
    }
    return 0;
}
