#pragma once

#include <QString>

#include <optional>
#include <string>

namespace gridwright {

/// Writes CSV that spreadsheets open as meant: accents survive, and text is never taken for a formula or a date.
class CsvWriter {
public:
    CsvWriter& text(std::string_view cell);
    /// Nothing leaves the cell empty.
    CsvWriter& number(std::optional<double> cell);
    void endRow();
    void header(std::initializer_list<std::string_view> columns);

    /// Atomic; throws InputError.
    void save(const QString& path) const;

private:
    CsvWriter& append(const std::string& cell);

    std::string contents_;
    bool rowIsOpen_ = false;
};

/// The text as CsvWriter::text writes it.
std::string csvCell(std::string_view text);

/// What a file with this text begins with. Excel needs the mark to see UTF-8. Scripts trip over it, so plain ASCII
/// goes without.
std::string byteOrderMarkFor(std::string_view contents);

/// Puts an apostrophe before text that a spreadsheet would misread.
std::string withTextGuard(std::string_view cell);

/// Takes that apostrophe off again.
std::string withoutTextGuard(std::string cell);

} // namespace gridwright
