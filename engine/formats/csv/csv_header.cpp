#include "engine/formats/csv/csv_header.h"

#include "engine/model/text.h"

#include <algorithm>
#include <set>

namespace gridwright {
namespace {

/// The last word counts. Without a `position`, only choices by name are seen.
const ColumnChoice* choiceFor(const CsvLayout& layout, const std::string& header, std::optional<int> position) {
    const ColumnChoice* found = nullptr;
    for (const ColumnChoice& choice : layout.choices) {
        const bool named =
            !header.empty() &&
            QString::fromStdString(choice.header).compare(QString::fromStdString(header), Qt::CaseInsensitive) == 0;
        if ((named || (position && choice.header == concat("#", *position + 1))) &&
            (choice.key.empty() || std::ranges::count(layout.known, choice.key) > 0))
            found = &choice;
    }
    return found;
}

} // namespace

HeaderLine findHeader(const QString& text, const CsvLayout& layout) {
    constexpr int mostTitleLines = 20;
    constexpr int mostCellsTried = 200;
    HeaderLine best;
    std::tuple<bool, int, int, bool, bool, int> bestScore{false, -1, 0, false, false, 0};
    for (const char separator : {',', ';', '\t', '|'}) {
        for (bool isFirst = true; const CsvRecord& record : splitRecords(text, separator, mostTitleLines).records) {
            HeaderLine own{.separator = separator, .line = record.line, .isFirst = std::exchange(isFirst, false)};
            std::set<std::string, std::less<>> keys;
            for (int column = 0; column < std::min(countOf(record.cells), mostCellsTried); ++column) {
                const std::string& cell = record.cells[column];
                if (cell.empty())
                    continue;
                const ColumnChoice* choice = choiceFor(layout, cell, std::nullopt);
                const std::string key = choice ? choice->key : meaningOf(cell, layout.known).key;
                keys.insert(key);
                ++(choice || !key.empty() ? own.knownCells : readWrittenNumber(cell) ? own.numbers : own.otherCells);
            }
            // A title of one word, such as "Load", is no header where more columns are needed.
            const bool wideEnough = own.knownCells + own.otherCells >= std::min(countOf(layout.required), 2);
            const auto required = std::ranges::count_if(layout.required, [&](auto key) { return keys.contains(key); });
            own.requiredKeys = static_cast<int>(required);
            // A clean file needs no search.
            if (own.isFirst && required == countOf(layout.required) && own.knownCells > 2 &&
                own.knownCells == countOf(record.cells))
                return own;
            const std::tuple score(wideEnough, own.requiredKeys, own.knownCells, record.cells.size() > 1,
                                   own.numbers == 0, own.otherCells);
            if (score > bestScore) {
                bestScore = score;
                best = own;
            }
        }
    }
    return best;
}

std::vector<HeadedColumn> readHeader(const CsvRecord& header, const CsvRecord& below, const CsvLayout& layout,
                                     bool& belowIsUnits) {
    std::vector<HeadedColumn> columns;
    std::vector<bool> unitIsChosen;
    bool namesAUnit = false;
    for (const std::string& cell : header.cells) {
        const int position = countOf(columns);
        const ColumnChoice* choice = choiceFor(layout, cell, position);
        ColumnMeaning meaning = choice ? ColumnMeaning{choice->key} : meaningOf(cell, layout.known);
        if (choice && !choice->key.empty())
            meaning.stateUnit(choice->unit.empty() ? unitIn(cell) : choice->unit);
        unitIsChosen.push_back(choice && !choice->unit.empty());
        // A unit where a number belongs: no row of data can look like that.
        namesAUnit |= position < countOf(below.cells) && (meaning.key.empty() || holdsNumbers(meaning.key)) &&
                      below.cells[position].size() > (meaning.key.empty() ? 1 : 0) && isUnit(below.cells[position]);
        columns.push_back({cell, meaning, unitIn(cell), choice != nullptr});
    }
    // The value of a setting may be a unit itself: cost_unit,k$.
    const bool holdsSettings = std::ranges::count(layout.required, "setting") > 0;
    belowIsUnits = namesAUnit && !holdsSettings && std::ranges::none_of(below.cells, [](const std::string& cell) {
                       return readWrittenNumber(cell).has_value();
                   });
    for (int position = 0; belowIsUnits && position < std::min(countOf(columns), countOf(below.cells)); ++position) {
        ColumnMeaning& meaning = columns[position].meaning;
        if (isUnit(below.cells[position]) || columns[position].statedUnit.empty())
            columns[position].statedUnit = below.cells[position];
        if (meaning.key.empty() || unitIsChosen[position] || !holdsNumbers(meaning.key))
            continue;
        meaning.stateUnit(below.cells[position]);
        // The unit may tell "Load" in Mvar from "Load" in MW.
        if (const ColumnMeaning other =
                meaningOf(concat(header.cells[position], " (", below.cells[position], ")"), layout.known);
            !meaning.isUsable() && other.isUsable() && !columns[position].chosen)
            meaning = other;
    }
    return columns;
}

} // namespace gridwright
