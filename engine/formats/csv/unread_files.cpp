#include "engine/formats/csv/unread_files.h"

#include "engine/formats/common/file_content.h"
#include "engine/formats/common/files.h"
#include "engine/formats/csv/csv_folder.h"
#include "engine/model/text.h"

#include <QRegularExpression>

namespace gridwright {
namespace {

bool hasTableSuffix(const QFileInfo& file) {
    return QStringList{"csv", "tsv"}.contains(file.suffix().toLower());
}

bool isBinaryTable(const QFileInfo& file) {
    static const QRegularExpression name(R"(\.(xls[xmb]?|ods|parquet|[ct]sv\.(gz|bz2|xz|zst|zip))$)",
                                         QRegularExpression::CaseInsensitiveOption);
    return file.fileName().contains(name);
}

bool looksLikeTable(const QFileInfo& file, const Keys& stems) {
    // Excel's lock on an open workbook.
    if (file.fileName().startsWith("~$"))
        return false;
    if (hasTableSuffix(file) || isBinaryTable(file))
        return contentOf(peekFile(file.filePath())) != FileContent::Study;
    return QStringList{"txt", "tab", "dat", "psv", ""}.contains(file.suffix().toLower()) &&
           (std::ranges::count(stems, tableStemOf(file.fileName())) > 0 ||
            contentOf(peekFile(file.filePath())) == FileContent::Table);
}

/// The table that a file's name suggests.
std::optional<std::string_view> likelyTable(const std::string& stem, const Keys& stems) {
    static const std::vector<std::pair<std::string_view, QRegularExpression>> clues{
        {"candidates", QRegularExpression("^(cand|ne_branch|new_)")},
        {"corridors", QRegularExpression("^(transformer|trafo|line|branch|cable|corridor)")},
        {"links", QRegularExpression("^(hvdc|dc_?(line|link|branch))")},
        {"contingencies", QRegularExpression("^(conting|outages?$)")},
        {"generators", QRegularExpression("^(gen(s|erators?)?|units|plants)$")},
        {"storage", QRegularExpression("^(stor|batter)")},
        {"hours", QRegularExpression("^(hour|profiles?$|time_?series|snapshots$)")},
        {"loads", QRegularExpression("^(load|demands?)$")}};
    for (const auto& [table, clue] : clues) {
        if (std::ranges::count(stems, table) > 0 && QString::fromStdString(stem).contains(clue))
            return table;
    }
    return keyResembling(stem, stems);
}

std::string hintForFile(const QFileInfo& file, const Keys& stems) {
    if (!file.isFile())
        return "A broken link or a pipe cannot be a table of a case. Put the file itself in the folder.";
    if (isBinaryTable(file))
        return "Gridwright does not read workbooks or packed files. Save each table that belongs to the case as CSV.";
    const std::string stem = tableStemOf(file.fileName());
    if (const std::optional<std::string_view> table = likelyTable(stem, stems)) {
        const QString read = csvFileFor(file.dir(), std::string(*table));
        return read.isEmpty() ? concat("If these are the case's ", *table, ", name the file ", *table, ".csv.")
                              : concat("The ", *table, " are read from ", read.toStdString(),
                                       " alone. Move the rows there if they belong to the case.");
    }
    if (hasColumns(file.filePath(), {"fuel", "capital_cost_per_kw"}) && std::ranges::count(stems, "buses") > 0)
        return "Candidate plants belong to a generation case, which needs a folder of its own.";
    if ((hasColumns(file.filePath(), {"from", "to", "circuits"}) && !hasColumns(file.filePath(), {"reactance_pu"})) ||
        hasColumns(file.filePath(), {"stage", "plant", "count"}))
        return "A plan is no part of the case. It is read only when you ask to have it checked.";
    std::vector<std::string> names;
    std::ranges::transform(stems, std::back_inserter(names), [](auto own) { return concat(own, ".csv"); });
    std::ranges::sort(names);
    return concat("This kind of case is read from ", listInWords(names, countOf(names)), " alone.");
}

} // namespace

std::vector<std::string> unreadFileNotes(const QDir& folder, const QStringList& accountedFor, const Keys& stems) {
    std::map<std::string, std::vector<std::string>> namesByHint;
    for (const QFileInfo& file : folder.entryInfoList(QDir::Files | QDir::System, QDir::Name)) {
        if (!accountedFor.contains(file.fileName()) && looksLikeTable(file, stems))
            namesByHint[hintForFile(file, stems)].push_back(file.fileName().toStdString());
    }
    std::vector<std::string> notes;
    notes.reserve(namesByHint.size());
    for (const auto& [hint, names] : namesByHint)
        notes.push_back(concat("Not read: ", listInWords(names, countOf(names)), ". ", hint));
    return notes;
}

} // namespace gridwright
