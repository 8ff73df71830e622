#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// For tables of millions of numbers, where a string for each cell would take most of the time.
namespace gridwright {

/// Walks through the records of UTF-8 text by the rules of splitRecords, without copying it.
class CellScanner {
public:
    CellScanner(std::string_view text, char separator) : rest_(text), separator_(separator) {}

    /// Moves to the next record that is not blank. False at the end.
    bool next();
    /// Trimmed. They last until the next move, and stop at one more than mostCsvColumns.
    const std::vector<std::string_view>& cells() const { return cells_; }
    int line() const { return line_; }
    bool hasOpenQuote() const { return hasOpenQuote_; }

private:
    void readRecord();
    /// From after its opening mark to after its closing one.
    const char* readQuoted(const char* at, const char* end);

    std::string_view rest_;
    char separator_;
    std::vector<std::string_view> cells_;
    std::deque<std::string> unquoted_;
    int line_ = 0;
    int nextLine_ = 1;
    bool hasOpenQuote_ = false;
};

/// Up to 15 digits with perhaps that decimal mark, and nothing else. The result is rounded as from_chars rounds.
inline std::optional<double> shortDecimal(std::string_view cell, char mark) {
    constexpr std::size_t mostDigits = 15;
    if (cell.empty() || cell.size() > mostDigits || cell.back() == mark)
        return std::nullopt;
    long long digits = 0;
    long long scale = 0;
    for (const char letter : cell) {
        if (letter >= '0' && letter <= '9') {
            digits = 10 * digits + (letter - '0');
            scale *= 10;
        } else if (letter == mark && scale == 0) {
            scale = 1;
        } else {
            return std::nullopt;
        }
    }
    // Both are exact, so the quotient is rounded once.
    return scale == 0 ? static_cast<double>(digits) : static_cast<double>(digits) / static_cast<double>(scale);
}

} // namespace gridwright
