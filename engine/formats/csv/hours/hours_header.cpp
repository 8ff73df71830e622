#include "engine/formats/csv/hours/hours_header.h"

#include "engine/formats/common/cell_scanner.h"
#include "engine/formats/common/csv_records.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/formats/csv/hours/timestamps.h"
#include "engine/model/spelling.h"
#include "engine/model/text.h"

#include <span>

namespace gridwright {
namespace {

using ColumnRole = HoursColumn::Role;

std::vector<CsvRecord> firstRecords(std::string_view text, char separator) {
    constexpr int mostRecords = 30;
    std::vector<CsvRecord> records;
    for (CellScanner scanner(text, separator); countOf(records) < mostRecords && scanner.next();)
        records.push_back({scanner.line(), {scanner.cells().begin(), scanner.cells().end()}});
    return records;
}

bool isOneOf(const std::string& word, std::string_view words) {
    return !word.empty() && concat(" ", words, " ").find(concat(" ", word, " ")) != std::string::npos;
}

int filledCells(const CsvRecord& record) {
    return countOf(record.cells) - static_cast<int>(std::ranges::count(record.cells, ""));
}

bool isHoursUnit(const std::string& text) {
    return isPerCent(text) || megawattsPer(text) ||
           isOneOf(plainSpelling(text), "pu perunit share h hours min minutes days weeks");
}

/// In a row of units, a dash stands for none.
bool isUnitCell(const std::string& text) {
    return isHoursUnit(text) || text == "-" || text == "[-]" || text == "(-)";
}

/// The name by which loads and generators know the column, in whatever letter case and spacing they write it.
std::optional<std::string> usedSpelling(const std::string& name, const UsersByProfile& users) {
    if (users.contains(name))
        return name;
    const std::string plain = plainSpelling(name);
    const auto found = std::ranges::find_if(users, [&](const auto& own) { return plainSpelling(own.first) == plain; });
    return found == users.end() || plain.empty() ? std::nullopt : std::optional(found->first);
}

ColumnRole roleOfName(const std::string& name) {
    const std::string plain = plainSpelling(name);
    if (isOneOf(plain, "period periods block") || editDistance(plain.substr(0, 9), "period") == 1)
        return isOneOf(plain.substr(std::min<std::size_t>(plain.size(), 6)), "0 1 2 3 4 5 6 7 8 9")
                   ? ColumnRole::Profile
                   : ColumnRole::Period;
    if (isOneOf(plain, "weighting weightings objective hours") || editDistance(plain.substr(0, 9), "weight") <= 1)
        return ColumnRole::Weight;
    if (plain == "duration")
        return ColumnRole::Duration;
    return isOneOf(plain, "time timestamp datetime date snapshot snapshots timestep timeindex utc utctimestamp "
                          "localtime year month day hour minute hourofday hourofyear hourending t index unnamed0")
               ? ColumnRole::Time
               : ColumnRole::Profile;
}

HoursColumn columnHeaded(const std::string& header, const UsersByProfile& users) {
    HoursColumn column{.header = header, .name = header.starts_with('\'') ? withoutTextGuard(header) : header};
    if (users.contains(column.name) && !isOneOf(column.name, "period weight duration time"))
        return column;
    const bool isBracketed = header.ends_with(')') || header.ends_with(']');
    const std::size_t split =
        header.ends_with('%') ? header.size() - 1 : header.find_last_of(isBracketed ? "([" : " _");
    if (split != std::string::npos && split > 0) {
        const std::string stem = header.substr(0, header.find_last_not_of(" _", split - 1) + 1);
        const std::string unit = header.substr(split);
        // Without brackets, the last word may be part of the name.
        const bool fitsProfile = isPerCent(unit) || megawattsPer(unit) || !hoursPer(unit);
        const bool isUnit =
            isHoursUnit(unit) && (roleOfName(stem) != ColumnRole::Profile ||
                                  (fitsProfile && (isBracketed || unit == "%" || usedSpelling(stem, users))));
        if (isUnit || (isBracketed && roleOfName(stem) != ColumnRole::Profile))
            column = {.header = header, .name = stem, .unit = unit};
    }
    if (!usedSpelling(column.name, users) || isOneOf(column.name, "period weight duration time"))
        column.role = roleOfName(column.name);
    return column;
}

bool holdsValue(const std::string& cell) {
    const std::string number = cell.ends_with('%') ? cell.substr(0, cell.find_last_not_of(" %") + 1) : cell;
    return cell.find_first_of("0123456789") != std::string::npos &&
           (shortDecimal(number, '.') || shortDecimal(number, ',') || parseNumber(number) || looksLikeTime(cell) ||
            readWrittenNumber(number));
}

bool namesOwnColumn(const CsvRecord& record) {
    return std::ranges::any_of(record.cells, [](const std::string& cell) {
        return cell.find_first_of("0123456789") == std::string::npos && roleOfName(cell) != ColumnRole::Profile;
    });
}

/// Titles may stand above it. Nothing if the values begin at once.
const CsvRecord* headerAmong(const std::vector<CsvRecord>& records, const UsersByProfile& users) {
    std::vector<double> widths(records.size());
    std::ranges::transform(records, widths.begin(), filledCells);
    const double usualWidth = medianOr(widths, 0);
    const CsvRecord* header = nullptr;
    for (const CsvRecord& record : records) {
        // Profiles may go by the numbers of their buses.
        const bool namesUsed = !header && std::ranges::all_of(record.cells, [&](const std::string& cell) {
            return cell.empty() || users.contains(cell);
        });
        const bool isWide = filledCells(record) >= usualWidth;
        const bool hasValues = 2 * std::ranges::count_if(record.cells, holdsValue) >= filledCells(record);
        if (hasValues && !namesUsed && !namesOwnColumn(record)) {
            if (isWide)
                break;
        } else if (namesOwnColumn(record) && filledCells(record) + 1 >= usualWidth && filledCells(record) > 1) {
            return &record;
        } else if (!header || filledCells(record) > filledCells(*header) ||
                   (usualWidth == 1 && !std::ranges::all_of(record.cells, isHoursUnit))) {
            header = &record;
        }
    }
    return header;
}

char separatorOf(std::string_view text, const UsersByProfile& users, HoursSource source) {
    for (const char separator : {'\t', ';', '|'}) {
        if (text.substr(0, 1 << 16).find(separator) == std::string_view::npos)
            continue;
        const std::vector<CsvRecord> records = firstRecords(text, separator);
        if (2 * std::ranges::count_if(records, [](const auto& own) { return own.cells.size() > 1; }) > countOf(records))
            return separator;
    }
    // One column with decimal commas has no separator.
    const std::vector<CsvRecord> lines = firstRecords(text, ';');
    const bool mayBeOneColumn = lines.empty() || holdsValue(lines.back().cells.front());
    const CsvRecord* header = mayBeOneColumn ? headerAmong(lines, users) : nullptr;
    const bool isOneColumn =
        header ? header->cells.size() == 1 && firstRecords(header->cells.front(), ',').front().cells.size() == 1
               : mayBeOneColumn && source == HoursSource::Clipboard;
    return isOneColumn &&
                   std::ranges::count(lines, 1U, [](const auto& own) { return own.cells.size(); }) == countOf(lines)
               ? ';'
               : ',';
}

/// That of the first cell that can be nothing else, as 0,25 is and 1,250 is not.
char decimalMarkOf(std::string_view text, const HoursLayout& layout) {
    for (CellScanner scanner(text, layout.separator); scanner.next();) {
        const int count = std::min(countOf(scanner.cells()), countOf(layout.columns));
        for (int column = 0; column < count && scanner.line() > layout.lastHeaderLine; ++column) {
            const std::string_view cell = scanner.cells()[column];
            const std::size_t mark = cell.find_last_of(".,");
            const ColumnRole role = layout.columns[column].role;
            if (mark == std::string_view::npos || role == ColumnRole::Time || role == ColumnRole::Period ||
                role == ColumnRole::Ignored || cell.find(cell[mark]) != mark)
                continue;
            if (mark + 4 != cell.size() || mark == 0 || mark > 3 || cell.front() == '0')
                return cell[mark];
        }
    }
    return layout.separator == ';' && text.find('.') == std::string_view::npos ? ',' : '.';
}

/// What a column's header leaves open, its first cells tell.
void settleRole(HoursColumn& column, int position, std::span<const CsvRecord> rows, const UsersByProfile& users,
                bool hasHeader) {
    if (column.role != ColumnRole::Profile || usedSpelling(column.name, users))
        return;
    std::vector<std::string> cells;
    for (const CsvRecord& row : rows) {
        if (position < countOf(row.cells) && !row.cells[position].empty())
            cells.push_back(row.cells[position]);
    }
    const bool isUnheaded = hasHeader && column.header.empty();
    if (!cells.empty() && (looksLikeTime(withoutTextGuard(cells.front())) || (isUnheaded && position == 0)))
        column.role = ColumnRole::Time;
    else if (isUnheaded || (hasHeader && !rows.empty() && std::ranges::none_of(cells, holdsValue)))
        column.role = ColumnRole::Ignored;
}

} // namespace

std::optional<double> megawattsPer(const std::string& unit) {
    const std::string plain = plainSpelling(unit);
    return isOneOf(plain, "mw mwh")   ? std::optional(1.0)
           : isOneOf(plain, "kw kwh") ? std::optional(1e-3)
           : isOneOf(plain, "gw gwh") ? std::optional(1e3)
                                      : std::nullopt;
}

std::optional<double> hoursPer(const std::string& unit) {
    const std::string plain = plainSpelling(unit);
    if (isPerCent(unit))
        return hoursInYear / 100;
    return plain.empty() || isOneOf(plain, "h hr hrs hour hours hyear hyr ha hoursayear hoursperyear")
               ? std::optional(1.0)
           : isOneOf(plain, "min mins minute minutes") ? std::optional(1.0 / 60)
           : isOneOf(plain, "d day days")              ? std::optional(24.0)
           : isOneOf(plain, "week weeks")              ? std::optional(168.0)
                                                       : std::nullopt;
}

bool isPerCent(const std::string& unit) {
    return unit.find('%') != std::string::npos || isOneOf(plainSpelling(unit), "percent pct");
}

HoursLayout findHoursLayout(std::string_view text, const UsersByProfile& users, HoursSource source) {
    HoursLayout layout{.separator = separatorOf(text, users, source)};
    const std::vector<CsvRecord> records = firstRecords(text, layout.separator);
    if (records.empty())
        return layout;
    std::span<const CsvRecord> rows = records;
    const CsvRecord* header = headerAmong(records, users);
    if (header) {
        layout.headerLine = layout.lastHeaderLine = header->line;
        for (const std::string& cell : header->cells)
            layout.columns.push_back(columnHeaded(cell, users));
        rows = rows.subspan(header - records.data() + 1);
    } else {
        layout.columns.resize(records.front().cells.size());
    }
    if (header && !rows.empty() && std::ranges::any_of(rows.front().cells, isUnitCell) &&
        std::ranges::none_of(rows.front().cells, holdsValue)) {
        for (int column = 0; column < std::min(countOf(layout.columns), countOf(rows.front().cells)); ++column)
            layout.columns[column].unit += layout.columns[column].unit.empty() ? rows.front().cells[column] : "";
        layout.lastHeaderLine = rows.front().line;
        rows = rows.subspan(1);
    }
    for (int position = 0; position < countOf(layout.columns); ++position)
        settleRole(layout.columns[position], position, rows, users, header != nullptr);
    for (HoursColumn& column : layout.columns) {
        const std::optional<std::string> used = usedSpelling(column.name, users);
        if (column.role == ColumnRole::Profile && used &&
            std::ranges::count(layout.columns, *used, &HoursColumn::name) == 0)
            column.name = *used;
    }
    layout.decimalMark = decimalMarkOf(text, layout);
    return layout;
}

} // namespace gridwright
