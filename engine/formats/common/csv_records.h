#pragma once

#include <QString>

#include <limits>
#include <optional>
#include <string>
#include <vector>

// The cells of a CSV text, and the numbers in them.
namespace gridwright {

inline constexpr int mostCsvColumns = 16384;

struct CsvRecord {
    int line = 0;
    std::vector<std::string> cells; ///< Trimmed.
};

struct SplitText {
    std::vector<CsvRecord> records; ///< Without the blank ones.
    int openQuoteLine = 0;          ///< Where a quotation that never ends began.
    bool tooLarge = false;          ///< Splitting ended at a limit on rows, columns or cells.
};

/// RFC 4180, with any line ending.
SplitText splitRecords(const QString& text, char separator, int mostRecords = std::numeric_limits<int>::max());

struct WrittenNumber {
    double value = 0;
    char decimalMark = 0;          ///< None in a whole number.
    char groupMark = 0;            ///< A point or comma that surely marks thousands.
    bool couldBeThousands = false; ///< As in 1,250, whose value is given as 1.25.
};

/// With a decimal point or comma, and perhaps groups of thousands.
std::optional<WrittenNumber> readWrittenNumber(const std::string& cell);

} // namespace gridwright
