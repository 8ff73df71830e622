// What a CsvTable says of itself: what was read, and what was not.
#include "engine/formats/csv/csv_table.h"
#include "engine/model/text.h"

#include <algorithm>

namespace gridwright {

std::string CsvTable::quotedCell(const std::string& cell) {
    constexpr int longest = 60;
    const QString text = QString::fromStdString(cell);
    return concat("\"", text.left(longest).toStdString(), text.size() > longest ? "…\"" : "\"");
}

std::string CsvTable::description() const {
    std::vector<std::string> renamed;
    for (const HeadedColumn& column : columns_) {
        if (column.meaning.isUsable() && !column.meaning.exact)
            renamed.push_back(concat(quotedCell(column.header), " as ", column.meaning.key));
    }
    return concat(shortName(), ": ", countInWords(rowCount(), "row"),
                  header_.isFirst ? "" : concat(" below the header in line ", header_.line),
                  hasDecimalCommas_ ? ", with decimal commas" : "", renamed.empty() ? "" : "; ",
                  listInWords(renamed, 20), ".");
}

std::vector<std::string> CsvTable::leftOut() const {
    std::vector<std::string> notes;
    std::vector<std::string> unused;
    std::vector<bool> filled(columns_.size());
    for (const CsvRecord& row : rows_) {
        for (int position = 0; position < std::min(countOf(columns_), countOf(row.cells)); ++position)
            filled[position] = filled[position] || !row.cells[position].empty();
    }
    for (int position = 0; position < countOf(columns_) && rowCount() > 0; ++position) {
        const HeadedColumn& column = columns_[position];
        if (!column.meaning.fault.empty())
            notes.push_back(concat(shortName(), ": the column ", quotedCell(column.header), " was left out. It ",
                                   column.meaning.fault, "."));
        else if (!used_[position] && !column.header.empty())
            unused.push_back(quotedCell(column.header));
        else if (!used_[position] && filled[position])
            unused.push_back(concat("column ", position + 1, ", which has no header"));
    }
    if (!unused.empty())
        notes.push_back(
            concat(shortName(), ": not known, and left out: ", listInWords(unused, 200), ".", hintForColumns()));
    if (!droppedRows_.empty())
        notes.push_back(concat(shortName(), ": left out ", listInWords(droppedRows_), "."));
    return notes;
}

std::string CsvTable::hintForColumns() const {
    Keys absent;
    std::ranges::copy_if(layout_.known, std::back_inserter(absent),
                         [&](auto key) { return !positions_.contains(key); });
    std::string hint;
    bool needsHint = false;
    for (int position = 0; position < countOf(columns_); ++position) {
        const HeadedColumn& column = columns_[position];
        if (used_[position] || column.chosen || !column.meaning.fault.empty())
            continue;
        needsHint = true;
        if (const auto key = keyResembling(column.header, absent))
            hint += concat(" If ", quotedCell(column.header), " means ", *key, ", give it that header.");
    }
    if (needsHint && hint.empty())
        return concat(" This table's columns are ", listInWords({layout_.known.begin(), layout_.known.end()}, 30), ".");
    return hint;
}

} // namespace gridwright
