#pragma once

#include "engine/formats/csv/csv_case.h"
#include "engine/formats/csv/csv_table.h"

#include <QDir>

namespace gridwright {

/// The name of a table's file, or empty. A stem such as "corridors" also finds Lines.csv and branches.tsv.
QString csvFileFor(const QDir& folder, const std::string& stem);

/// The stem under which a file is looked for: "corridors" for Lines.csv. Any other file has its own.
std::string tableStemOf(const QString& fileName);

/// Whether the file's header names all these columns.
bool hasColumns(const QString& path, const Keys& columns);

/// Both kinds of case have a candidates.csv. Whether the folder's lists power plants rather than circuits.
bool holdsCandidatePlants(const QDir& folder);

/// The files of one case.
class CsvFolder {
public:
    /// `path` is the folder, or a file in it.
    CsvFolder(const QString& path, ImportNotes& notes, const CsvOptions& options);

    std::string path() const { return folder_.path().toStdString(); }
    std::string name() const { return QDir(folder_.absolutePath()).dirName().toStdString(); }
    bool has(const std::string& stem) const { return !fileFor(stem).isEmpty(); }
    bool hasCandidatePlants() const { return holdsCandidatePlants(folder_); }
    /// Null if there is no such file. The table lasts as long as the folder.
    const CsvTable* open(const std::string& stem, const Keys& required, const Keys& optional = {});
    /// The same for a table that earlier releases passed over. A file of that name without those columns is someone's
    /// own, and is left out with a note, unless the user has said what its columns mean.
    const CsvTable* openIfMeant(const std::string& stem, const Keys& required, const Keys& optional = {});
    /// The path of a file that the caller reads by itself, if there is one.
    std::optional<QString> claim(const std::string& stem);
    /// Of the file, or of the one that is missing.
    std::string pathOf(const std::string& stem) const;
    /// Notes what was read of each file, and what was not.
    void report(const Case& network) const;

private:
    QString fileFor(const std::string& stem) const { return csvFileFor(folder_, stem); }

    QDir folder_;
    QString openedFile_; ///< Empty if the folder itself was opened.
    ImportNotes& notes_;
    const CsvOptions& options_;
    std::map<QString, CsvTable> files_; ///< By name.
    QStringList claimed_;
    std::vector<std::string> stems_; ///< Of the tables that were looked for.
};

} // namespace gridwright
