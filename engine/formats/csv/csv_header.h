#pragma once

#include "engine/formats/common/csv_records.h"
#include "engine/formats/csv/csv_columns.h"

namespace gridwright {

/// What a reader looks for in a table.
struct CsvLayout {
    Keys required;
    Keys known; ///< The required ones among them.
    ColumnChoices choices;
};

struct HeaderLine {
    char separator = ',';
    int line = 0; ///< 0 if the text has none.
    int knownCells = 0;
    int otherCells = 0;
    int numbers = 0;
    bool isFirst = true;
    int requiredKeys = 0; ///< How many of the required columns it names.
};

/// Of the first lines, with any separator, the one that names most of the columns.
HeaderLine findHeader(const QString& text, const CsvLayout& layout);

struct HeadedColumn {
    std::string header;
    ColumnMeaning meaning;
    std::string statedUnit; ///< By the header or the row of units, whatever the column holds.
    bool chosen = false;    ///< The user has said what it is.
};

/// What each column holds. If the record below the header gives units, they count, and `belowIsUnits` says so.
std::vector<HeadedColumn> readHeader(const CsvRecord& header, const CsvRecord& below, const CsvLayout& layout,
                                     bool& belowIsUnits);

} // namespace gridwright
