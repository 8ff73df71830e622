#include "engine/formats/csv/csv_table.h"

#include "engine/formats/common/decoding.h"
#include "engine/formats/common/files.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <QFileInfo>
#include <QRegularExpression>

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

std::string firstTextOf(const CsvRecord& record) {
    return *std::ranges::find_if_not(record.cells, &std::string::empty);
}

bool isUnknownColumn(const HeadedColumn& column) {
    return !column.meaning.isUsable() && !column.header.empty() && !column.chosen;
}

} // namespace

CsvTable::CsvTable(const QString& path, const Keys& required, std::vector<std::string>& warnings, const Keys& optional,
                   const ColumnChoices& choices)
    : fileName_(path.toStdString()), layout_{required, required} {
    std::ranges::copy_if(optional, std::back_inserter(layout_.known),
                         [&](std::string_view key) { return std::ranges::count(required, key) == 0; });
    std::ranges::copy_if(choices, std::back_inserter(layout_.choices), [&](const ColumnChoice& choice) {
        return choice.file.empty() ||
               QFileInfo(path).fileName().compare(QString::fromStdString(choice.file), Qt::CaseInsensitive) == 0;
    });
    const QByteArray bytes = readFile(path);
    if (bytes.startsWith("PK\3\4") || bytes.startsWith("\xD0\xCF\x11\xE0"))
        throw InputError(concat(fileName_, ": this is a workbook, whatever its name. Save each sheet as CSV."));
    const DecodedText decoded = decodeText(bytes);
    if (decoded.guessedCodePage)
        warnings.push_back(concat(shortName(), " is not UTF-8, and was read as Windows-", *decoded.guessedCodePage,
                                  ". If names look wrong, save it as \"CSV UTF-8\"."));
    read(decoded.text, warnings);
}

CsvTable::CsvTable(std::string name, const QString& text, const CsvLayout& layout, std::vector<std::string>& warnings)
    : fileName_(std::move(name)), layout_(layout) {
    read(text, warnings);
}

void CsvTable::read(const QString& text, std::vector<std::string>& warnings) {
    header_ = findHeader(text, layout_);
    const std::string needs = listInWords({layout_.required.begin(), layout_.required.end()});
    if (header_.line == 0)
        throw InputError(concat(fileName_, ": the file is empty. It needs a header with ", needs, "."));
    if (header_.knownCells == 0 && header_.numbers > 0)
        throw InputError(concat(fileName_, ", line ", header_.line,
                                ": there is no header above the data. Add one with ", needs,
                                ", and separate cells by commas, semicolons or tabs."));
    SplitText split = splitRecords(text, header_.separator);
    if (split.tooLarge)
        throw InputError(concat(fileName_, ": the file has more than ", limits::rows, " rows, ", mostCsvColumns,
                                " columns or ", limits::values,
                                " cells, the most that Gridwright reads. Check that it is the right file."));
    if (split.openQuoteLine > 0)
        throw InputError(concat(fileName_, ", line ", split.openQuoteLine,
                                ": a quotation mark is never closed. Close it, or check that the file is whole."));
    rows_ = std::move(split.records);
    const auto headerRecord = std::ranges::find(rows_, header_.line, &CsvRecord::line);
    const CsvRecord header = *headerRecord;
    rows_.erase(rows_.begin(), headerRecord + 1);

    bool hasUnitRow = false;
    columns_ = readHeader(header, rows_.empty() ? CsvRecord() : rows_.front(), layout_, hasUnitRow);
    if (hasUnitRow)
        rows_.erase(rows_.begin());
    indexColumns();
    require(layout_.required);
    dropRowsWithoutData(header);
    surveyRows();
    warnOfUnits(warnings);
}

void CsvTable::indexColumns() {
    used_.resize(columns_.size());
    // The user's choice beats the key itself, which beats its synonyms.
    const auto rank = [&](int column) { return columns_[column].chosen ? 2 : columns_[column].meaning.exact ? 1 : 0; };
    for (const int wanted : {2, 1, 0}) {
        for (int column = 0; column < countOf(columns_); ++column) {
            ColumnMeaning& meaning = columns_[column].meaning;
            if (rank(column) != wanted || meaning.key.empty())
                continue;
            if (!meaning.fault.empty() && wanted > 0)
                askAboutColumns(concat("the column ", quotedCell(columns_[column].header), " ", meaning.fault, "."));
            if (!meaning.fault.empty())
                continue;
            const int first = positions_.try_emplace(meaning.key, column).first->second;
            if (first != column && rank(first) == wanted)
                askAboutColumns(concat("the column ", meaning.key, " stands twice, as ",
                                       quotedCell(columns_[first].header), " and ", quotedCell(columns_[column].header),
                                       ". Keep one."));
            if (first != column)
                meaning = {};
        }
    }
    for (int column = 0; column < countOf(columns_); ++column) {
        const std::string key = headerKey(columns_[column].header);
        if (columns_[column].meaning.key.empty() && !columns_[column].chosen && !key.empty() &&
            std::ranges::count(layout_.known, key) == 0)
            positions_.try_emplace(key, column);
    }
}

void CsvTable::require(const Keys& columns) const {
    std::vector<std::string> missing;
    std::string causes;
    for (const std::string_view key : columns) {
        if (positions_.contains(key))
            continue;
        missing.emplace_back(key);
        for (const HeadedColumn& column : columns_) {
            if (column.meaning.key == key)
                causes += concat(" The column ", quotedCell(column.header), " ", column.meaning.fault, ".");
        }
    }
    std::vector<std::string> unknown;
    for (const HeadedColumn& column : columns_) {
        if (column.meaning.key.empty() && !column.header.empty() && !column.chosen)
            unknown.push_back(quotedCell(column.header));
    }
    if (!unknown.empty())
        causes += concat(" Not known: ", listInWords(unknown), ".");
    if (!missing.empty())
        askAboutColumns(concat("the header lacks ", listInWords(missing), ".", causes), columns);
}

bool CsvTable::hasUnknownColumns() const {
    return std::ranges::any_of(columns_, isUnknownColumn);
}

bool CsvTable::hasUnknownNumbers() const {
    return std::ranges::any_of(rows_, [&](const CsvRecord& row) {
        for (int column = 0; column < std::min(countOf(columns_), countOf(row.cells)); ++column) {
            const std::string& cell = row.cells[column];
            // The first word, since a unit may follow.
            if (isUnknownColumn(columns_[column]) && readWrittenNumber(cell.substr(0, cell.find(' '))))
                return true;
        }
        return false;
    });
}

void CsvTable::askAboutColumns(const std::string& reason, const Keys& required) const {
    constexpr int mostRowsShown = 8;
    ColumnQuestion question{shortName(),
                            reason,
                            {layout_.known.begin(), layout_.known.end()},
                            {layout_.required.begin(), layout_.required.end()},
                            columns_,
                            {rows_.begin(), rows_.begin() + std::min(rowCount(), mostRowsShown)}};
    std::ranges::copy_if(std::vector<std::string>(required.begin(), required.end()),
                         std::back_inserter(question.required),
                         [&](const std::string& key) { return std::ranges::count(layout_.required, key) == 0; });
    throw ColumnError(concat(fileName_, ", line ", header_.line, ": ", reason), std::move(question));
}

void CsvTable::dropRowsWithoutData(const CsvRecord& header) {
    static const QRegularExpression remark(R"(^(#+\s|\*+\s|//|(notes?|sources?|remarks?)\s*:))",
                                           QRegularExpression::CaseInsensitiveOption);
    std::erase_if(rows_, [&](const CsvRecord& record) {
        const auto isRule = [](const std::string& cell) { return cell.find_first_not_of("-=`") == std::string::npos; };
        if (columns_.size() > 1 && std::ranges::all_of(record.cells, isRule))
            return true;
        const bool alone = std::ranges::count(record.cells, "") == countOf(record.cells) - 1 && columns_.size() > 1;
        const bool dropped =
            record.cells == header.cells || (alone && QString::fromStdString(firstTextOf(record)).contains(remark));
        if (dropped)
            droppedRows_.push_back(concat("line ", record.line, alone ? " (a remark)" : " (the header again)"));
        return dropped;
    });
    // Other statistics may follow the totals.
    static const QRegularExpression statistic(R"(^(average|mean|median|(min|max)(imum)?|count)\b)",
                                              QRegularExpression::CaseInsensitiveOption);
    int last = rowCount() - 1;
    while (last > 0 && QString::fromStdString(firstTextOf(rows_[last])).contains(statistic))
        --last;
    if (last > 0 && isTotal(last)) {
        for (int row = last; row < rowCount(); ++row)
            droppedRows_.push_back(concat("line ", rows_[row].line, " (totals)"));
        rows_.resize(last);
    }
}

/// The word alone does not decide, since a bus may be called Total: some column must add up.
bool CsvTable::isTotal(int row) const {
    static const QRegularExpression total(R"(^(grand )?(total[es]?|sum|summe|gesamt)\b)",
                                          QRegularExpression::CaseInsensitiveOption);
    if (!QString::fromStdString(firstTextOf(rows_[row])).contains(total))
        return false;
    for (int column = 0; column < countOf(rows_[row].cells); ++column) {
        const auto valueIn = [&](int own) {
            const std::vector<std::string>& cells = rows_[own].cells;
            return column < countOf(cells) ? readWrittenNumber(cells[column]).value_or(WrittenNumber()).value : 0;
        };
        double sum = 0;
        for (int above = 0; above < row && valueIn(row) != 0; ++above)
            sum += valueIn(above);
        if (sum != 0 && std::abs(sum - valueIn(row)) <= 0.005 * std::abs(sum))
            return true;
    }
    return false;
}

void CsvTable::surveyRows() {
    std::vector<int> numeric;
    for (const auto& [key, column] : positions_) {
        if (columns_[column].meaning.isUsable() && holdsNumbers(key))
            numeric.push_back(column);
    }
    for (int row = 0; row < rowCount(); ++row) {
        const std::vector<std::string>& cells = rows_[row].cells;
        if (cells.size() > columns_.size() &&
            !std::all_of(cells.begin() + countOf(columns_), cells.end(), std::mem_fn(&std::string::empty)))
            fail(row, {},
                 concat("it has ", countOf(cells), " cells, but the header has ", countOf(columns_),
                        ". Look for a decimal comma or an unquoted separator in a name."));
        for (const int column : numeric) {
            if (column >= countOf(cells) || cells[column].find_first_of(",.") == std::string::npos)
                continue;
            if (const auto number = readWrittenNumber(cells[column]); number && !number->couldBeThousands) {
                hasDecimalCommas_ |= number->decimalMark == ',';
                hasDecimalPoints_ |= number->decimalMark == '.';
                if (number->groupMark != 0)
                    groupMark_ = number->groupMark;
            }
        }
    }
}

void CsvTable::warnOfUnits(std::vector<std::string>& warnings) const {
    std::vector<std::string> assumed;
    std::vector<std::string> converted;
    for (const HeadedColumn& column : columns_) {
        const ColumnMeaning& meaning = column.meaning;
        const std::vector<std::string> units = unitsOf(meaning.key);
        if (!meaning.isUsable() || units.empty())
            continue;
        if (meaning.unit.empty() && !meaning.exact)
            assumed.push_back(concat(quotedCell(column.header), " in ", units.front()));
        else if (!meaning.unit.empty() && meaning.unit != units.front())
            converted.push_back(concat(quotedCell(column.header), " from ", meaning.unit, " to ", units.front()));
    }
    if (!assumed.empty())
        warnings.push_back(concat(shortName(), " states no unit for some columns, which were read as ",
                                  listInWords(assumed, 20), "."));
    if (!converted.empty())
        warnings.push_back(concat(shortName(), ": converted ", listInWords(converted, 20), "."));
}

std::optional<int> CsvTable::find(std::string_view column) const {
    const auto found = positions_.find(column);
    if (found == positions_.end())
        return std::nullopt;
    used_[found->second] = true;
    return found->second;
}

ColumnMeaning CsvTable::meaning(std::string_view column) const {
    const std::optional<int> index = find(column);
    return index ? columns_[*index].meaning : ColumnMeaning();
}

std::string CsvTable::header(std::string_view column) const {
    const std::optional<int> index = find(column);
    return index ? columns_[*index].header : "";
}

std::string CsvTable::text(int row, std::string_view column) const {
    const std::optional<int> index = find(column);
    return index && *index < countOf(rows_[row].cells) ? withoutTextGuard(rows_[row].cells[*index]) : "";
}

std::optional<double> CsvTable::optionalNumber(int row, std::string_view column) const {
    const std::string cell = text(row, column);
    if (cell.empty())
        return std::nullopt;
    const ColumnMeaning& meaning = columns_[*find(column)].meaning;
    if (const std::optional<WrittenNumber> number = readWrittenNumber(cell))
        return meaning.convert(settledValue(*number, row, column));

    // A spreadsheet saves a cell as it is formatted: 7 %, $40, 100 MW.
    static const QRegularExpression withUnit(R"(^(\p{Sc}?)\s*(.*\d)\s*(\D{0,12})$)");
    const QRegularExpressionMatch match = withUnit.match(QString::fromStdString(cell).left(100));
    const std::optional<WrittenNumber> number = readWrittenNumber(match.captured(2).toStdString());
    const QString unit = match.captured(1) + match.captured(3);
    const bool isMoney = column.find("cost") != std::string_view::npos && unit.size() == 1 &&
                         unit[0].category() == QChar::Symbol_Currency;
    ColumnMeaning own = meaning;
    if (!isMoney)
        own.stateUnit(unit.toStdString());
    const bool unitFits = isUnit(unit.toStdString()) && !unitsOf(column).empty() && own.isUsable() &&
                          own.isInOhms() == meaning.isInOhms();
    if (!number || cell.size() > 100 || !(isMoney || unitFits))
        fail(row, column,
             concat(quotedCell(cell), " is not a number. Write digits alone, such as 1250.5, without a unit."));
    return own.convert(settledValue(*number, row, column));
}

double CsvTable::settledValue(const WrittenNumber& number, int row, std::string_view column) const {
    const bool commasLikely = hasDecimalCommas_ || (header_.separator == ';' && !hasDecimalPoints_);
    if (!number.couldBeThousands || (commasLikely == (number.decimalMark == ',') && number.decimalMark != groupMark_))
        return number.value;
    if (number.decimalMark == groupMark_ && !(groupMark_ == ',' ? hasDecimalCommas_ : hasDecimalPoints_))
        return std::round(1000 * number.value);
    fail(row, column,
         concat(quotedCell(text(row, column)), " is ambiguous: its ", number.decimalMark == '.' ? "point" : "comma",
                " could mark decimals or thousands. Use a decimal ", commasLikely ? "comma" : "point",
                ", and no mark for thousands."));
}

double CsvTable::number(int row, std::string_view column) const {
    const std::optional<double> value = optionalNumber(row, column);
    if (!value)
        fail(row, column, "the cell is empty. Give a number.");
    return *value;
}

int CsvTable::integer(int row, std::string_view column) const {
    const double value = number(row, column);
    if (value != std::round(value))
        fail(row, column, concat(quotedCell(text(row, column)), " is not a whole number. Give one."));
    if (std::abs(value) > 1e9)
        fail(row, column, concat(quotedCell(text(row, column)), " is too large. Give a smaller number."));
    return static_cast<int>(value);
}

bool CsvTable::flag(int row, std::string_view column) const {
    static const QStringList yes{"1", "1.0", "1,0", "true", "yes", "y", "on", "in service", "closed", "wahr", "vrai"};
    static const QStringList no{"0",    "0.0",    "0,0", "false", "no", "n", "off", "out of service",
                                "open", "falsch", "faux"};
    const QString cell = QString::fromStdString(text(row, column)).toLower();
    if (!yes.contains(cell) && !no.contains(cell))
        fail(row, column, concat(quotedCell(text(row, column)), " is neither yes nor no. Write 1 or 0."));
    return yes.contains(cell);
}

bool CsvTable::agrees(int row, std::string_view column, double expected) const {
    try {
        return std::abs(optionalNumber(row, column).value_or(expected) - expected) <= 1e-6 * (1 + std::abs(expected));
    } catch (const InputError&) {
        return false;
    }
}

std::string CsvTable::shortName() const {
    return QFileInfo(QString::fromStdString(fileName_)).fileName().toStdString();
}

std::string CsvTable::place(int row, std::string_view column) const {
    const auto found = positions_.find(column);
    const bool renamed = found != positions_.end() && !columns_[found->second].meaning.exact;
    return concat(fileName_, ", line ", line(row), column.empty() ? "" : ", column ",
                  renamed ? columns_[found->second].header : std::string(column));
}

void CsvTable::fail(int row, std::string_view column, const std::string& message) const {
    throw InputError(concat(place(row, column), ": ", message));
}

} // namespace gridwright
