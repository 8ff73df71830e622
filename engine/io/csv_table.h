#pragma once

#include <QString>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gridwright {

struct CsvRecord {
    int line = 0;
    std::vector<std::string> cells;
};

/// A CSV file as people save it: any common encoding and separator, decimal commas, a title, blank rows, and
/// headers in any order and letter case. Every failure is an InputError that names the file, line and column.
class CsvTable {
public:
    /// The header is the line that has most of the `required` columns; it must have all.
    CsvTable(const QString& path, const std::vector<std::string_view>& required, std::vector<std::string>& warnings);

    int rowCount() const;
    bool has(std::string_view column) const { return find(column).has_value(); }

    /// Trimmed; empty if there is no such column.
    std::string text(int row, std::string_view column) const;
    /// Nothing for an empty cell.
    std::optional<double> optionalNumber(int row, std::string_view column) const;
    double number(int row, std::string_view column) const;
    int integer(int row, std::string_view column) const;
    bool flag(int row, std::string_view column) const;

    /// The headers that no call has asked for.
    std::vector<std::string> unusedColumns() const;

    const std::string& fileName() const { return fileName_; }
    int line(int row) const { return rows_[row].line; }
    /// "buses.csv, line 4, column load_mw"
    std::string place(int row, std::string_view column) const;
    [[noreturn]] void fail(int row, std::string_view column, const std::string& message) const;

private:
    void findHeader(const QString& text, const std::vector<std::string_view>& required);
    void checkRows() const;
    std::optional<int> find(std::string_view column) const;
    double withDecimalComma(int row, std::string_view column, const std::string& cell) const;

    std::string fileName_;
    char separator_ = ',';
    std::vector<std::string> headers_;
    mutable std::vector<bool> used_;
    std::vector<CsvRecord> rows_;
    bool hasDecimalCommas_ = false; ///< Some cell, such as 0,4, can be nothing else.
};

} // namespace gridwright
