#pragma once

#include "engine/report/result_table.h"

#include <QString>

#include <ostream>
#include <string>
#include <vector>

namespace gridwright::cli {

using TextTable = std::vector<std::vector<std::string>>;

/// `alignment` has an l or an r for each column.
inline void print(std::ostream& out, const TextTable& rows, std::string_view alignment) {
    std::vector<qsizetype> widths(alignment.size());
    for (const auto& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], QString::fromStdString(row[column]).size());
    }
    for (const auto& row : rows) {
        QString line;
        for (std::size_t column = 0; column < row.size(); ++column) {
            const QString cell = QString::fromStdString(row[column]);
            line += "  " + (alignment[column] == 'r' ? cell.rightJustified(widths[column])
                                                     : cell.leftJustified(widths[column]));
        }
        while (line.endsWith(' '))
            line.chop(1);
        out << line.toStdString() << '\n';
    }
}

inline void print(std::ostream& out, const ResultTable& whole) {
    const ResultTable table = whole.forReaders();
    TextTable rows(1);
    std::string alignment;
    for (const ResultColumn& column : table.columns) {
        rows.front().push_back(column.title);
        alignment += column.numeric ? 'r' : 'l';
    }
    for (const std::vector<ResultCell>& cells : table.rows)
        std::ranges::transform(cells, std::back_inserter(rows.emplace_back()), &ResultCell::text);
    print(out, rows, alignment);
}

} // namespace gridwright::cli
