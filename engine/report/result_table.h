#pragma once

#include "engine/formats/common/json_text.h"

#include <QString>

namespace gridwright {

struct ResultColumn {
    std::string key;   ///< In CSV and JSON. Empty for a column that only readers get.
    std::string title; ///< On screen and in reports. Empty for a column that only files get.
    std::string help;
    bool numeric = true;
    bool mixesUnits = false; ///< As a column of counts that ends in their cost.
};

/// Readers see the text. Files get the number where there is one, and nothing if it is infinite.
struct ResultCell {
    ResultCell() = default;
    ResultCell(std::string words, std::optional<double> value = {}) : text(std::move(words)), number(value) {}
    /// Shown with at most that many decimals.
    ResultCell(std::optional<double> value, int decimals);

    std::string text;
    std::optional<double> number;
};

/// A share, shown in per cent.
ResultCell percentCell(std::optional<double> share, int decimals);

/// One table for the window, the terminal, reports, CSV and JSON.
struct ResultTable {
    std::vector<ResultColumn> columns;
    std::vector<std::vector<ResultCell>> rows;

    /// Only the columns that have a title.
    ResultTable forReaders() const;
    /// An object for each row.
    Json toJson() const;
    /// Atomic; throws InputError.
    void saveAsCsv(const QString& path) const;
};

/// "Cost (M$)"; the title alone where there is no unit.
std::string titleWithUnit(const std::string& title, const std::string& unit);

} // namespace gridwright
