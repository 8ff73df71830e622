#pragma once

#include "engine/formats/csv/csv_folder.h"
#include "engine/formats/csv/hours/hours_table.h"
#include "engine/model/finding.h"

// What reading a network and reading a generation system have in common.
namespace gridwright {

/// The rows of a file that describe one element: one for each condition, the same one if the file has no such column.
struct ElementRows {
    const CsvTable* file = nullptr;
    std::vector<int> rows;
};

/// A case as far as it has been read, which remembers where each of its rows came from.
class CsvCaseDraft {
public:
    CsvCaseDraft(const QString& path, ImportNotes& importNotes, const CsvOptions& options)
        : folder(path, importNotes, options), notes(importNotes), network{.name = folder.name()} {}

    /// Throws InputError if the folder has no such file.
    const CsvTable& require(const std::string& stem, const Keys& required, const Keys& optional = {});
    /// Those of case.csv.
    void readProperties();

    template <class Row>
    void add(Table table, std::vector<Row>& rows, Row row, const ElementRows& source) {
        rows.push_back(std::move(row));
        sources[table].push_back(source);
    }

    /// A valid case. Otherwise it throws an InputError that names file, line and column.
    Case finish() &&;

    CsvFolder folder;
    ImportNotes& notes;
    Case network;
    std::map<Table, std::vector<ElementRows>> sources;
    std::map<std::string, std::string> rulePlaces; ///< By the key of a setting.
    HoursTable hours;                              ///< Tells where the hours of `network` came from.

private:
    std::string locate(const Place& place) const;
};

/// Profiles and buses are left alone.
template <class Row>
void readCell(Row& element, const Field<Row>& field, const CsvTable& file, int row, std::string_view column) {
    std::visit(Overloaded{[&](std::string Row::*text) { element.*text = file.text(row, column); },
                          [&](double Row::*number) { element.*number = file.number(row, column); },
                          [&](std::optional<double> Row::*number) { element.*number = file.number(row, column); },
                          [&](int Row::*integer) { element.*integer = file.integer(row, column); },
                          [&](bool Row::*flag) { element.*flag = file.flag(row, column); }, [](auto) {}},
               field.member);
}

void readNetworkTables(CsvCaseDraft& draft);
void readGenerationTables(CsvCaseDraft& draft);

} // namespace gridwright
