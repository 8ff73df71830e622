#include "engine/report/result_table.h"

#include "engine/formats/csv/csv_writer.h"

#include <cmath>

namespace gridwright {
namespace {

ResultTable withColumnsThatHave(const ResultTable& table, std::string ResultColumn::*name) {
    ResultTable kept;
    kept.rows.resize(table.rows.size());
    for (int column = 0; column < countOf(table.columns); ++column) {
        if ((table.columns[column].*name).empty())
            continue;
        kept.columns.push_back(table.columns[column]);
        for (int row = 0; row < countOf(table.rows); ++row)
            kept.rows[row].push_back(table.rows[row][column]);
    }
    return kept;
}

/// Without the noise of binary fractions.
std::optional<double> forFiles(double number) {
    return std::isfinite(number) ? std::optional(roundToDigits(number, 12)) : std::nullopt;
}

} // namespace

ResultCell::ResultCell(std::optional<double> value, int decimals)
    : text(value ? formatNumber(*value, decimals) : ""), number(value.value_or(infinity)) {}

ResultCell percentCell(std::optional<double> share, int decimals) {
    return {share ? formatNumber(100 * *share, decimals) : "", share.value_or(infinity)};
}

ResultTable ResultTable::forReaders() const {
    return withColumnsThatHave(*this, &ResultColumn::title);
}

Json ResultTable::toJson() const {
    return Json::list(rows, [&](const std::vector<ResultCell>& cells) {
        Json::Members members;
        members.reserve(columns.size());
        for (int column = 0; column < countOf(columns); ++column) {
            if (const ResultCell& cell = cells[column]; !columns[column].key.empty())
                members.emplace_back(columns[column].key, cell.number ? Json(forFiles(*cell.number)) : Json(cell.text));
        }
        return Json::block(members);
    });
}

void ResultTable::saveAsCsv(const QString& path) const {
    const ResultTable table = withColumnsThatHave(*this, &ResultColumn::key);
    CsvWriter out;
    for (const ResultColumn& column : table.columns)
        out.text(column.key);
    out.endRow();
    for (const std::vector<ResultCell>& cells : table.rows) {
        for (const ResultCell& cell : cells)
            cell.number ? out.number(forFiles(*cell.number)) : out.text(cell.text);
        out.endRow();
    }
    out.save(path);
}

std::string titleWithUnit(const std::string& title, const std::string& unit) {
    return unit.empty() ? title : concat(title, " (", unit, ")");
}

} // namespace gridwright
