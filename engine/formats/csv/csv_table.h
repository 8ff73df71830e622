#pragma once

#include "engine/formats/csv/csv_header.h"
#include "engine/model/finding.h"

#include <map>
#include <memory>

namespace gridwright {

/// A table whose columns the user must help to tell apart.
struct ColumnQuestion {
    std::string fileName;
    std::string reason;
    std::vector<std::string> known;
    std::vector<std::string> required;
    std::vector<HeadedColumn> columns;
    std::vector<CsvRecord> firstRows;
};

/// ColumnChoices can mend it.
class ColumnError : public InputError {
public:
    ColumnError(const std::string& message, ColumnQuestion asked)
        : InputError(message), question(std::make_shared<const ColumnQuestion>(std::move(asked))) {}

    std::shared_ptr<const ColumnQuestion> question;
};

/// A CSV file as people save it (docs/file-formats.md). Columns are asked for by key, and numbers come in the key's
/// unit. Every failure is an InputError that names the file, line and column.
class CsvTable {
public:
    /// `warnings` learn what was assumed or converted. Columns beyond `required` and `optional` are found by their
    /// own headers alone.
    CsvTable(const QString& path, const Keys& required, std::vector<std::string>& warnings, const Keys& optional = {},
             const ColumnChoices& choices = {});
    /// Text that comes from no file.
    CsvTable(std::string name, const QString& text, const CsvLayout& layout, std::vector<std::string>& warnings);

    int rowCount() const { return countOf(rows_); }
    bool has(std::string_view column) const { return find(column).has_value(); }
    /// Blank if there is no such column.
    ColumnMeaning meaning(std::string_view column) const;
    /// As the file writes it. Empty if there is no such column.
    std::string header(std::string_view column) const;

    /// Throws a ColumnError unless the table has all these columns.
    void require(const Keys& columns) const;
    /// Whether a column is of unknown meaning, and the user has not said to leave it out.
    bool hasUnknownColumns() const;
    /// Whether such a column holds a number.
    bool hasUnknownNumbers() const;
    [[noreturn]] void askAboutColumns(const std::string& reason, const Keys& required = {}) const;

    /// Trimmed; empty if there is no such column.
    std::string text(int row, std::string_view column) const;
    /// Nothing for an empty cell.
    std::optional<double> optionalNumber(int row, std::string_view column) const;
    double number(int row, std::string_view column) const;
    int integer(int row, std::string_view column) const;
    bool flag(int row, std::string_view column) const;
    /// Whether the cell is empty or holds this number. Text that is no number does not, and is no error.
    bool agrees(int row, std::string_view column, double expected) const;
    /// For text from a program that is known to write them.
    void expectDecimalCommas() { hasDecimalCommas_ |= !hasDecimalPoints_; }

    /// The size and form of the file, and the headers that were taken for other names.
    std::string description() const;
    /// The rows that are no data, and the columns that no call has asked for, with a hint.
    std::vector<std::string> leftOut() const;

    const std::string& fileName() const { return fileName_; }
    /// Without its folder.
    std::string shortName() const;
    int line(int row) const { return rows_[row].line; }
    /// "buses.csv, line 4, column load_mw"
    std::string place(int row, std::string_view column) const;
    [[noreturn]] void fail(int row, std::string_view column, const std::string& message) const;

private:
    static std::string quotedCell(const std::string& cell);

    void read(const QString& text, std::vector<std::string>& warnings);
    void indexColumns();
    void dropRowsWithoutData(const CsvRecord& header);
    bool isTotal(int row) const;
    void surveyRows();
    void warnOfUnits(std::vector<std::string>& warnings) const;
    std::optional<int> find(std::string_view column) const;
    double settledValue(const WrittenNumber& number, int row, std::string_view column) const;
    std::string hintForColumns() const;

    std::string fileName_;
    CsvLayout layout_;
    HeaderLine header_;
    std::vector<HeadedColumn> columns_;
    std::map<std::string, int, std::less<>> positions_;
    mutable std::vector<bool> used_;
    std::vector<CsvRecord> rows_;
    std::vector<std::string> droppedRows_;
    bool hasDecimalCommas_ = false; ///< Some cell, such as 0,4, can be nothing else.
    bool hasDecimalPoints_ = false;
    char groupMark_ = 0; ///< Some cell, such as 1,250.5, shows what marks thousands.
};

} // namespace gridwright
