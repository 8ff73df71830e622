#include "engine/io/csv_folder.h"

#include "engine/model/text.h"

namespace gridwright {
namespace {

std::string contentsOf(const Case& network) {
    if (network.generation)
        return concat("A generation case in CSV files: ", countInWords(countOf(network.plants), "plant"), ", ",
                      countInWords(countOf(network.plantTypes), "candidate"), " and ",
                      countInWords(countOf(network.demand), "stage"), ".");
    const auto candidates = std::ranges::count_if(network.corridors, &Corridor::maxNew);
    return concat("A network in CSV files: ", countInWords(countOf(network.buses), "bus", "buses"), ", ",
                  countInWords(countOf(network.loads), "load"), ", ",
                  countInWords(countOf(network.generators), "generator"), " and ",
                  countInWords(countOf(network.corridors), "corridor"), ", of which ",
                  candidates == 0 ? "none" : toText(candidates), " may get new circuits.");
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
    static const std::map<std::string, QStringList> otherStems{{"buses", {"bus", "busses", "nodes"}},
                                                               {"corridors", {"branches", "branch", "lines"}}};
    QStringList stems{QString::fromStdString(stem)};
    if (const auto others = otherStems.find(stem); others != otherStems.end())
        stems += others->second;
    // Excel's "Unicode text" ends in .txt, but so do notes: only the two tables that a case cannot lack may.
    const QStringList suffixes = stems.size() > 1 ? QStringList{".csv", ".tsv", ".txt"} : QStringList{".csv", ".tsv"};
    for (const QString& suffix : suffixes) {
        for (const QString& own : stems) {
            // QDir matches names in any letter case.
            if (const QStringList found = folder.entryList({own + suffix}, QDir::Files); !found.empty())
                return found.back();
        }
    }
    return {};
}

std::string CsvFolder::pathOf(const std::string& stem) const {
    return folder_.filePath(has(stem) ? fileFor(stem) : QString::fromStdString(stem + ".csv")).toStdString();
}

const CsvTable* CsvFolder::open(const std::string& stem, const Keys& required, const Keys& optional) {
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

void CsvFolder::report(const Case& network) const {
    notes_.read.push_back(contentsOf(network));
    for (const auto& [name, file] : files_) {
        notes_.read.push_back(file.description());
        std::ranges::copy(file.leftOut(), std::back_inserter(notes_.leftOut));
    }
    if (!openedFile_.isEmpty() && !files_.contains(openedFile_))
        notes_.leftOut.push_back(concat(openedFile_.toStdString(),
                                        " itself was not read: a case is the files of its folder that have the usual "
                                        "names. Give another version of a table a folder of its own."));
    // Plans and results may lie beside a case. These would change its flows.
    std::vector<std::string> unread;
    for (const QString& name :
         folder_.entryList({"gen.csv", "gens.csv", "generator.csv", "load.csv", "transformer*.csv", "trafo*.csv",
                            "branch.csv", "branches.csv", "lines.csv", "links.csv", "dc_*.csv"},
                           QDir::Files)) {
        if (!files_.contains(name))
            unread.push_back(name.toStdString());
    }
    if (!unread.empty())
        notes_.leftOut.push_back(concat("Not read: ", listInWords(unread),
                                        ". All branches belong in one file, generators in generators.csv, and loads "
                                        "in loads.csv."));
}

} // namespace gridwright
