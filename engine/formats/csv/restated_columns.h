#pragma once

#include "engine/formats/csv/csv_table.h"
#include "engine/model/text.h"

namespace gridwright {

/// The columns of a plan that repeat what the case says, such as costs. The case counts, and a difference is told.
class RestatedColumns {
public:
    explicit RestatedColumns(const CsvTable& file) : file_(file) {}

    void expect(int row, std::string_view column, double value) {
        if (!file_.agrees(row, column, value))
            differences_[column].push_back(differenceAt(row, column, formatNumber(value, 6)));
    }
    void expect(int row, std::string_view column, const std::string& value) {
        if (const std::string cell = file_.text(row, column); !cell.empty() && cell != value)
            differences_[column].push_back(differenceAt(row, column, value));
    }

    /// Adds the differences, and all that the table left out.
    void report(std::vector<std::string>& warnings) const {
        for (const auto& [column, places] : differences_)
            warnings.push_back(concat(file_.shortName(), ": the column ", column, " differs from the case in ",
                                      listInWords(places, 3), ". The case's values are used."));
        std::ranges::copy(file_.leftOut(), std::back_inserter(warnings));
    }

private:
    std::string differenceAt(int row, std::string_view column, const std::string& value) const {
        return concat("line ", file_.line(row), " (", file_.text(row, column), ", not ", value, ")");
    }

    const CsvTable& file_;
    std::map<std::string_view, std::vector<std::string>> differences_;
};

} // namespace gridwright
