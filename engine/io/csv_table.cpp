#include "engine/io/csv_table.h"

#include "engine/io/csv_writer.h"
#include "engine/io/decoding.h"
#include "engine/io/files.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"

#include <QRegularExpression>

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

struct SplitText {
    std::vector<CsvRecord> records; ///< Without the blank ones.
    int openQuoteLine = 0;          ///< Where a quotation that never ends began.
};

/// RFC 4180, with any line ending.
SplitText splitRecords(const QString& text, char separator, int mostRecords) {
    SplitText split;
    CsvRecord record{.line = 1};
    QString cell;
    int line = 1;
    const auto endCell = [&] { record.cells.push_back(std::exchange(cell, {}).trimmed().toStdString()); };
    const auto endRecord = [&] {
        endCell();
        if (!std::ranges::all_of(record.cells, &std::string::empty))
            split.records.push_back(std::move(record));
        record = {.line = line};
    };
    for (qsizetype at = 0; at < text.size() && countOf(split.records) < mostRecords; ++at) {
        const QChar here = text[at];
        const QChar next = at + 1 < text.size() ? text[at + 1] : QChar();
        if (here == '\r' && next == '\n')
            continue;
        const bool endsLine = here == '\n' || here == '\r';
        line += endsLine ? 1 : 0;
        if (split.openQuoteLine > 0) {
            if (here != '"')
                cell += here;
            else if (next == '"')
                cell += text[++at];
            else
                split.openQuoteLine = 0;
        } else if (here == '"' && QStringView(cell).trimmed().isEmpty()) {
            split.openQuoteLine = line;
        } else if (here == separator) {
            endCell();
        } else if (endsLine) {
            endRecord();
        } else if (here != QChar(0x1A)) { // The end-of-file mark of DOS.
            cell += here;
        }
    }
    endRecord();
    return split;
}

/// "Load (MW)" is load_mw.
std::string headerKey(const std::string& header) {
    static const QRegularExpression gaps("[^\\p{L}\\p{N}]+");
    return QString::fromStdString(header).toLower().split(gaps, Qt::SkipEmptyParts).join('_').toStdString();
}

bool couldBeThousands(const std::string& cell) {
    static const QRegularExpression grouped("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$");
    return grouped.match(QString::fromStdString(cell)).hasMatch();
}

std::optional<double> parseWithComma(std::string cell) {
    if (cell.find(',') == std::string::npos)
        return std::nullopt;
    std::ranges::replace(cell, ',', '.');
    return parseNumber(cell);
}

} // namespace

CsvTable::CsvTable(const QString& path, const std::vector<std::string_view>& required,
                   std::vector<std::string>& warnings)
    : fileName_(path.toStdString()) {
    const DecodedText decoded = decodeText(readFile(path));
    findHeader(decoded.text, required);
    if (decoded.guessed)
        warnings.push_back(concat(fileName_, " is not UTF-8, and was read as Windows-1252. If names look wrong, save "
                                             "it as \"CSV UTF-8\"."));
    checkRows();
    hasDecimalCommas_ = std::ranges::any_of(rows_, [](const CsvRecord& record) {
        return std::ranges::any_of(record.cells,
                                   [](const auto& cell) { return parseWithComma(cell) && !couldBeThousands(cell); });
    });
}

void CsvTable::findHeader(const QString& text, const std::vector<std::string_view>& required) {
    constexpr int mostTitleLines = 20;
    std::vector<std::string> missing(required.begin(), required.end());
    int headerLine = 1;
    for (const char separator : {',', ';', '\t', '|'}) {
        for (CsvRecord& record : splitRecords(text, separator, mostTitleLines).records) {
            std::ranges::transform(record.cells, record.cells.begin(), headerKey);
            std::vector<std::string> lacks;
            for (const std::string_view column : required) {
                if (std::ranges::find(record.cells, column) == record.cells.end())
                    lacks.emplace_back(column);
            }
            if (lacks.size() < missing.size()) {
                missing = lacks;
                headerLine = record.line;
                headers_ = record.cells;
                separator_ = separator;
            }
        }
    }
    if (!missing.empty())
        throw InputError(concat(fileName_, ", line ", headerLine, ": the header lacks ", listInWords(missing),
                                ". It must name the columns ",
                                listInWords(std::vector<std::string>(required.begin(), required.end())), "."));
    for (const std::string& header : headers_) {
        if (!header.empty() && std::ranges::count(headers_, header) > 1)
            throw InputError(
                concat(fileName_, ", line ", headerLine, ": the column ", header, " stands twice. Remove one."));
    }
    used_.resize(headers_.size());

    SplitText split = splitRecords(text, separator_, std::numeric_limits<int>::max());
    if (split.openQuoteLine > 0)
        throw InputError(concat(fileName_, ", line ", split.openQuoteLine,
                                ": a quotation mark is never closed. Close it, or check that the file is whole."));
    rows_ = std::move(split.records);
    std::erase_if(rows_, [&](const CsvRecord& record) { return record.line <= headerLine; });
}

void CsvTable::checkRows() const {
    for (int row = 0; row < rowCount(); ++row) {
        const std::vector<std::string>& cells = rows_[row].cells;
        if (cells.size() > headers_.size() &&
            !std::all_of(cells.begin() + countOf(headers_), cells.end(), std::mem_fn(&std::string::empty)))
            fail(row, {},
                 concat("it has ", countOf(cells), " cells, but the header has ", countOf(headers_),
                        ". Look for a decimal comma or an unquoted separator in a name."));
    }
}

int CsvTable::rowCount() const {
    return countOf(rows_);
}

std::optional<int> CsvTable::find(std::string_view column) const {
    const auto found = std::ranges::find(headers_, column);
    if (found == headers_.end())
        return std::nullopt;
    const auto index = static_cast<int>(found - headers_.begin());
    used_[index] = true;
    return index;
}

std::string CsvTable::text(int row, std::string_view column) const {
    const std::optional<int> index = find(column);
    return index && *index < countOf(rows_[row].cells) ? withoutTextGuard(rows_[row].cells[*index]) : "";
}

std::optional<double> CsvTable::optionalNumber(int row, std::string_view column) const {
    std::string cell = text(row, column);
    if (cell.empty())
        return std::nullopt;
    if (constexpr std::string_view minus = "−"; cell.starts_with(minus))
        cell.replace(0, minus.size(), "-");
    const std::optional<double> plain = parseNumber(cell);
    if (!plain)
        return withDecimalComma(row, column, cell);
    if (hasDecimalCommas_ && couldBeThousands(cell))
        fail(row, column,
             concat("\"", cell, "\" is ambiguous in a file with decimal commas. Write it without a point."));
    return plain;
}

double CsvTable::withDecimalComma(int row, std::string_view column, const std::string& cell) const {
    const std::optional<double> value = parseWithComma(cell);
    if (!value)
        fail(row, column,
             concat("\"", cell, "\" is not a number. Write digits alone, such as 1250.5, without a unit."));
    if (couldBeThousands(cell) && !hasDecimalCommas_ && separator_ != ';')
        fail(row, column,
             concat("in \"", cell, "\" the comma could mark decimals or thousands. Use a decimal point, or no mark."));
    return *value;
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
        fail(row, column, concat("\"", text(row, column), "\" is not a whole number. Give one."));
    if (std::abs(value) > 1e9)
        fail(row, column, concat("\"", text(row, column), "\" is too large. Give a smaller number."));
    return static_cast<int>(value);
}

bool CsvTable::flag(int row, std::string_view column) const {
    const QString cell = QString::fromStdString(text(row, column)).toLower();
    if (cell == "1" || cell == "true" || cell == "yes")
        return true;
    if (cell != "0" && cell != "false" && cell != "no")
        fail(row, column, concat("\"", text(row, column), "\" is neither yes nor no. Write 1 or 0."));
    return false;
}

std::vector<std::string> CsvTable::unusedColumns() const {
    std::vector<std::string> unused;
    for (int column = 0; column < countOf(headers_); ++column) {
        if (!used_[column] && !headers_[column].empty())
            unused.push_back(headers_[column]);
    }
    return unused;
}

std::string CsvTable::place(int row, std::string_view column) const {
    return concat(fileName_, ", line ", line(row), column.empty() ? "" : ", column ", column);
}

void CsvTable::fail(int row, std::string_view column, const std::string& message) const {
    throw InputError(concat(place(row, column), ": ", message));
}

} // namespace gridwright
