#include "engine/formats/csv/csv_folder.h"

#include "engine/formats/common/decoding.h"
#include "engine/formats/common/files.h"
#include "engine/formats/csv/unread_files.h"
#include "engine/model/contingencies.h"
#include "engine/model/text.h"

namespace gridwright {
namespace {

std::string contentsOf(const Case& network) {
    if (network.generation)
        return concat("A generation case in CSV files: ", countInWords(countOf(network.plants), "plant"), ", ",
                      countInWords(countOf(network.plantTypes), "candidate"), " and ",
                      countInWords(countOf(network.demand), "stage"), ".");
    const auto candidates = std::ranges::count_if(network.corridors, &Corridor::maxNew);
    const int listed = countOf(listedContingencies(network));
    return concat(
        "A network in CSV files: ", countInWords(countOf(network.buses), "bus", "buses"), ", ",
        countInWords(countOf(network.loads), "load"), ", ", countInWords(countOf(network.generators), "generator"),
        " and ", countInWords(countOf(network.corridors), "corridor"), ", of which ",
        candidates == 0 ? "none" : toText(candidates), " may get new circuits.",
        network.links.empty() ? "" : concat(" It has ", countInWords(countOf(network.links), "DC link"), "."),
        network.storage.empty() ? "" : concat(" It has ", countInWords(countOf(network.storage), "store"), "."),
        network.rules.empty() ? ""
                              : concat(" It has ", countInWords(countOf(network.rules), "rule"), " between projects."),
        listed == 0 ? "" : concat(" It lists ", countInWords(listed, "contingency", "contingencies"), "."));
}

const std::map<std::string, QStringList>& otherStems() {
    static const std::map<std::string, QStringList> stems{{"buses", {"bus", "busses", "nodes"}},
                                                          {"corridors", {"branches", "branch", "lines"}}};
    return stems;
}

} // namespace

CsvFolder::CsvFolder(const QString& path, ImportNotes& notes, const CsvOptions& options)
    : folder_(path), notes_(notes), options_(options) {
    if (const QFileInfo info(path); !info.isDir()) {
        folder_ = info.dir();
        openedFile_ = info.fileName();
    }
}

QString csvFileFor(const QDir& folder, const std::string& stem) {
    QStringList stems{QString::fromStdString(stem)};
    if (const auto others = otherStems().find(stem); others != otherStems().end())
        stems += others->second;
    // Excel's "Unicode text" ends in .txt, but so do notes: only the two tables that a case cannot lack may.
    const QStringList suffixes = stems.size() > 1 ? QStringList{".csv", ".tsv", ".txt"} : QStringList{".csv", ".tsv"};
    for (const QString& suffix : suffixes) {
        for (const QString& own : stems) {
            QString found;
            // Without a filter of its own, QDir reads the folder only once.
            for (const QString& name : folder.entryList()) {
                if (found != own + suffix && name.compare(own + suffix, Qt::CaseInsensitive) == 0 &&
                    QFileInfo(folder.filePath(name)).isFile())
                    found = name;
            }
            if (!found.isEmpty())
                return found;
        }
    }
    return {};
}

std::string tableStemOf(const QString& fileName) {
    const QString own = QFileInfo(fileName).baseName().toLower();
    for (const auto& [stem, others] : otherStems()) {
        if (others.contains(own))
            return stem;
    }
    return own.toStdString();
}

bool hasColumns(const QString& path, const Keys& columns) {
    return findHeader(decodeText(peekFile(path)).text, {columns, columns}).requiredKeys == countOf(columns);
}

bool holdsCandidatePlants(const QDir& folder) {
    const QString name = csvFileFor(folder, "candidates");
    if (name.isEmpty() || hasColumns(folder.filePath(name), {"from", "to"}))
        return false;
    return hasColumns(folder.filePath(name), {"fuel"}) || !csvFileFor(folder, "plants").isEmpty();
}

std::string CsvFolder::pathOf(const std::string& stem) const {
    return folder_.filePath(has(stem) ? fileFor(stem) : QString::fromStdString(stem + ".csv")).toStdString();
}

const CsvTable* CsvFolder::open(const std::string& stem, const Keys& required, const Keys& optional) {
    stems_.push_back(stem);
    const QString name = fileFor(stem);
    if (name.isEmpty())
        return nullptr;
    const CsvTable& file =
        files_.try_emplace(name, folder_.filePath(name), required, notes_.adjusted, optional, options_.columns)
            .first->second;
    if (options_.askAboutUnknownColumns && file.hasUnknownColumns() && file.rowCount() > 0)
        file.askAboutColumns("some headers are not known.");
    return &file;
}

const CsvTable* CsvFolder::openIfMeant(const std::string& stem, const Keys& required, const Keys& optional) {
    try {
        return open(stem, required, optional);
    } catch (const ColumnError&) {
        const QString name = fileFor(stem);
        if (hasColumns(folder_.filePath(name), required))
            throw;
        files_.erase(name);
        claimed_ << name;
        notes_.leftOut.push_back(concat("Not read: ", name.toStdString(), ". To be the case's ", stem,
                                        ", it needs the columns ", listInWords({required.begin(), required.end()}),
                                        "."));
        return nullptr;
    }
}

std::optional<QString> CsvFolder::claim(const std::string& stem) {
    stems_.push_back(stem);
    if (!has(stem))
        return std::nullopt;
    claimed_ << fileFor(stem);
    return folder_.filePath(claimed_.back());
}

void CsvFolder::report(const Case& network) const {
    notes_.read.insert(notes_.read.begin(), contentsOf(network));
    for (const auto& [name, file] : files_) {
        notes_.read.push_back(file.description());
        std::ranges::copy(file.leftOut(), std::back_inserter(notes_.leftOut));
    }
    if (!openedFile_.isEmpty() && !files_.contains(openedFile_) && !claimed_.contains(openedFile_))
        notes_.leftOut.push_back(concat(openedFile_.toStdString(),
                                        " itself was not read: a case is the files of its folder that have the usual "
                                        "names. Give another version of a table a folder of its own."));
    QStringList named = claimed_;
    named << openedFile_;
    for (const auto& [name, file] : files_)
        named << name;
    std::ranges::copy(unreadFileNotes(folder_, named, {stems_.begin(), stems_.end()}),
                      std::back_inserter(notes_.leftOut));
}

} // namespace gridwright
