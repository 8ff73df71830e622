#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <deque>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// For tables of millions of numbers, where a string for each cell would take most of the time.
namespace gridwright {

/// Walks through the records of UTF-8 text by the rules of splitRecords, without copying it.
class CellScanner {
public:
    CellScanner(std::string_view text, char separator, char decimalMark = '.')
        : rest_(text), separator_(separator), decimalMark_(decimalMark) {}

    /// Moves to the next record that is not blank. False at the end.
    bool next();
    /// Trimmed. They last until the next move, and stop at one more than mostCsvColumns.
    const std::vector<std::string_view>& cells() const { return cells_; }
    /// For each cell, its number if it is a short decimal and nothing else, and otherwise NaN.
    const std::vector<double>& plainNumbers() const { return numbers_; }
    int line() const { return line_; }
    bool hasOpenQuote() const { return hasOpenQuote_; }

private:
    void readRecord();
    /// Of any cell but a short decimal. Returns its end.
    const char* readText(const char* at, const char* end);
    /// From after its opening mark to after its closing one.
    const char* readQuoted(const char* at, const char* end);

    std::string_view rest_;
    char separator_;
    char decimalMark_;
    std::vector<std::string_view> cells_;
    std::vector<double> numbers_;
    std::deque<std::string> unquoted_;
    int line_ = 0;
    int nextLine_ = 1;
    bool hasOpenQuote_ = false;
};

/// Reads up to 15 digits with perhaps a decimal mark, and rounds as from_chars does. Moves `at` past them. NaN if there
/// are none, or more.
inline double takeShortDecimal(const char*& at, const char* end, char mark) {
    static constexpr std::array<double, 16> scales{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    std::uint64_t digits = 0;
    const auto takeDigits = [&] {
        const char* const start = at;
        for (; at != end && *at >= '0' && *at <= '9'; ++at)
            digits = 10 * digits + (*at - '0');
        return at - start;
    };
    const std::ptrdiff_t whole = takeDigits();
    std::ptrdiff_t decimals = 0;
    if (at != end && *at == mark) {
        ++at;
        decimals = takeDigits();
    }
    if (whole + decimals == 0 || whole + decimals >= std::ssize(scales))
        return std::numeric_limits<double>::quiet_NaN();
    // Both are exact, so the quotient is rounded once.
    const auto number = static_cast<double>(static_cast<std::int64_t>(digits));
    return decimals == 0 ? number : number / scales[decimals];
}

/// The whole text as such a number, or nothing.
inline std::optional<double> shortDecimal(std::string_view text, char mark) {
    const char* at = text.data();
    const double number = takeShortDecimal(at, at + text.size(), mark);
    return at != text.data() + text.size() || std::isnan(number) ? std::nullopt : std::optional(number);
}

} // namespace gridwright
