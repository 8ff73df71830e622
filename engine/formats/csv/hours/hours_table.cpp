#include "engine/formats/csv/hours/hours_table.h"

#include "engine/formats/common/cell_scanner.h"
#include "engine/formats/common/csv_records.h"
#include "engine/formats/common/files.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/formats/csv/hours/hours_header.h"
#include "engine/formats/csv/hours/time_steps.h"
#include "engine/model/finding.h"
#include "engine/model/limits.h"
#include "engine/model/spelling.h"
#include "engine/model/text.h"

namespace gridwright {
namespace {

std::size_t lineCountOf(std::string_view text) {
    std::size_t count = 1;
    for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1))
        ++count;
    return count;
}

class HoursReader {
public:
    HoursReader(std::string_view text, const std::string& name, const Case& network, ImportNotes& notes,
                HoursSource source)
        : text_(text), network_(network), users_(profileUsersOf(network)), notes_(notes), source_(source),
          layout_(findHoursLayout(text, users_, source)),
          scanner_(text, layout_.separator, layout_.decimalMark), table_{.name = name} {}

    HoursTable read() && {
        prepareColumns();
        while (scanner_.next()) {
            if (scanner_.hasOpenQuote())
                fail({}, "a quotation mark is never closed. Close it, or check that the file is whole.");
            if (scanner_.line() > layout_.lastHeaderLine && !isNoData())
                readRow();
        }
        if (table_.hours.empty() && (source_ == HoursSource::Clipboard || !table_.hours.profiles.empty()))
            throw InputError(concat(table_.name, ": there are no rows below the header. Give one for each hour."));
        if (!table_.hours.empty())
            complete();
        return std::move(table_);
    }

private:
    using Role = HoursColumn::Role;

    [[noreturn]] void fail(std::string_view column, const std::string& message) const {
        throw InputError(
            concat(table_.name, ", line ", scanner_.line(), column.empty() ? "" : ", column ", column, ": ", message));
    }

    std::string titleOf(int column) const {
        return layout_.columns[column].header.empty() ? toText(column + 1) : layout_.columns[column].header;
    }

    void prepareColumns() {
        const std::vector<HoursColumn>& columns = layout_.columns;
        table_.hasHeader = layout_.headerLine > 0;
        if (columns.empty() || (!table_.hasHeader && source_ == HoursSource::File))
            throw InputError(concat(table_.name,
                                    columns.empty() ? ": it is empty." : ": there is no header above the data.",
                                    " It needs a header with period, weight and the name of each profile."));
        const std::string header = concat(table_.name, ", line ", layout_.headerLine, ": ");
        if (countOf(columns) > mostCsvColumns)
            throw InputError(concat(header, "there are more than ", mostCsvColumns,
                                    " columns, the most that Gridwright reads. Give each hour a row."));
        const auto has = [&](Role role, const char* key) {
            const auto count = std::ranges::count(columns, role, &HoursColumn::role);
            if (count > 1 && role != Role::Time)
                throw InputError(concat(header, "more than one column gives the ", key, ". Keep one."));
            return count > 0;
        };
        table_.given = {has(Role::Period, "period"), has(Role::Weight, "weight"), has(Role::Duration, "duration"),
                        has(Role::Time, "time")};
        // No row takes fewer bytes than it has cells.
        const auto rows = std::min<std::size_t>({lineCountOf(text_), text_.size() / columns.size(), limits::hours});
        table_.hours.rows.reserve(rows);
        table_.lines.reserve(rows);
        for (const HoursColumn& column : columns) {
            if (column.role == Role::Profile)
                table_.hours.profiles.emplace_back(HourlyProfile{column.name}).shares.reserve(rows);
        }
    }

    /// Remarks, rules, the header again, and totals with whatever follows them.
    bool isNoData() {
        const std::vector<std::string_view>& cells = scanner_.cells();
        const std::string_view first = *std::ranges::find_if_not(cells, &std::string_view::empty);
        if (first.front() >= '0' && first.front() <= '9')
            return false;
        const std::string word = plainSpelling(first.substr(0, first.find_first_of(" :")));
        const bool isAlone = std::ranges::count(cells, "") + 1 == countOf(cells);
        const bool isRemark =
            isAlone && (first.starts_with('#') || first.starts_with("//") || first.starts_with("* ") ||
                        word.starts_with("note") || word.starts_with("source"));
        const bool isRule = first.size() > 2 && first.find_first_not_of("-=:+`") == std::string_view::npos;
        const bool isTotal = word == "total" || word == "totals" || word == "sum" || word == "summe";
        const bool isStatistic =
            word == "average" || word == "mean" || word.starts_with("min") || word.starts_with("max");
        isPastTotals_ = !table_.hours.empty() && ((isTotal && standsAlone()) || (isPastTotals_ && isStatistic));
        if (!isRemark && !isRule && !isPastTotals_ &&
            !std::ranges::equal(cells, layout_.columns, {}, {}, &HoursColumn::header))
            return false;
        droppedLines_.push_back(toText(scanner_.line()));
        return true;
    }

    /// The word alone does not make a row of totals, since a period may be called so.
    bool standsAlone() const {
        const std::string_view label = scanner_.cells().front();
        CellScanner ahead = scanner_;
        return table_.hours.rows.back().period != label && (!ahead.next() || ahead.cells().front() != label);
    }

    void readRow() {
        const std::vector<std::string_view>& cells = scanner_.cells();
        const int width = countOf(layout_.columns);
        if (countOf(cells) != width)
            checkWidth();
        Hours& hours = table_.hours;
        if (countOf(hours.rows) == limits::hours ||
            (hours.rows.size() + 1) * hours.profiles.size() > limits::hourlyShares)
            fail({}, concat("there are more than ", limits::hours, " rows or ", limits::hourlyShares,
                            " shares, the most that Gridwright reads. Use fewer hours or profiles."));
        Hour& hour = hours.rows.emplace_back(Hour{.period = "1"});
        table_.lines.push_back(scanner_.line());
        auto profile = hours.profiles.begin();
        for (int column = 0, count = std::min(width, countOf(cells)); column < count; ++column) {
            const std::string_view& cell = cells[column];
            const Role role = layout_.columns[column].role;
            if (role == Role::Profile)
                (profile++)->shares.push_back(numberIn(column));
            else if (role == Role::Weight || role == Role::Duration)
                (role == Role::Weight ? hour.weight : hour.duration) = numberIn(column);
            else if (role == Role::Period) // A spreadsheet's merged cells give their label once.
                hour.period = cell.empty() && hours.rows.size() > 1 ? hours.rows.end()[-2].period : textIn(cell);
            else if (role == Role::Time)
                hour.time.append(hour.time.empty() ? "" : " ").append(textIn(cell));
        }
    }

    void checkWidth() const {
        const std::vector<std::string_view>& cells = scanner_.cells();
        const int width = countOf(layout_.columns);
        const std::string counts = concat("it has ", countInWords(countOf(cells), "cell"), ", but the ",
                                          table_.hasHeader ? "header" : "first row", " has ", width, ". ");
        for (int column = width; column < countOf(cells); ++column) {
            if (!cells[column].empty())
                fail({}, counts + "Look for a decimal comma or a stray separator.");
        }
        for (int column = countOf(cells); column < width; ++column) {
            if (layout_.columns[column].role != Role::Ignored)
                fail(titleOf(column), counts + "Complete the row, or check that the file is whole.");
        }
    }

    static std::string textIn(std::string_view cell) {
        return cell.starts_with('\'') ? withoutTextGuard(std::string(cell)) : std::string(cell);
    }

    double numberIn(int column) const {
        const double plain = scanner_.plainNumbers()[column];
        return std::isnan(plain) ? unusualNumberIn(scanner_.cells()[column], column) : plain;
    }

    [[gnu::noinline]] double unusualNumberIn(std::string_view cell, int column) const {
        if (const std::optional<double> exact = layout_.decimalMark == '.' ? parseNumber(cell) : std::nullopt)
            return *exact;
        const HoursColumn& own = layout_.columns[column];
        const char* const example = own.role == Role::Profile ? "Give a share, such as 0.8, or 0 for nothing."
                                                              : "Give a number of hours, such as 1.";
        if (cell.empty())
            fail(titleOf(column), concat("the cell is empty. ", example));
        const bool hasPerCent = cell.ends_with('%') && own.role == Role::Profile && !megawattsPer(own.unit);
        const std::string_view digits = hasPerCent ? cell.substr(0, cell.find_last_not_of(" %\xC2\xA0") + 1) : cell;
        const std::optional<double> plain = shortDecimal(digits, layout_.decimalMark);
        const std::optional<WrittenNumber> number =
            plain ? WrittenNumber{*plain} : readWrittenNumber(std::string(digits));
        const auto quoted = [&] {
            return concat("\"", QString::fromUtf8(cell.data(), std::ssize(cell)).left(60).toStdString(), "\"");
        };
        if (!number)
            fail(titleOf(column), concat(quoted(), " is not a number. ", example));
        if (number->couldBeThousands && number->decimalMark != layout_.decimalMark)
            fail(titleOf(column),
                 concat(quoted(),
                        " is ambiguous: its mark could be for decimals or thousands. Use a "
                        "decimal ",
                        layout_.decimalMark == ',' ? "comma" : "point", ", and no mark for thousands."));
        return hasPerCent && !isPerCent(own.unit) ? roundToDigits(number->value / 100, 15) : number->value;
    }

    void convertUnit(HourlyProfile& profile, const HoursColumn& column) {
        const std::optional<double> megawatts = megawattsPer(column.unit);
        if (!megawatts && !isPerCent(column.unit))
            return;
        double whole = 100;
        std::string meaning = "per cent";
        if (megawatts) {
            const auto users = users_.find(profile.name);
            const double ownMw =
                users == users_.end() ? 0 : std::max(std::ranges::max(users->second.totalMw), users->second.largestMw);
            whole = ownMw > 0 ? ownMw / *megawatts : std::ranges::max(profile.shares);
            meaning = ownMw > 0
                          ? concat("the sum of all that name it, and so as shares of their ", ownMw, " MW",
                                   network_.conditionCount() > 1 ? " in the stage and scenario with the most" : "")
                          : concat("shares of its peak of ", whole * *megawatts, " MW");
        }
        for (double& share : profile.shares)
            share = whole > 0 ? roundToDigits(share / whole, 15) : share;
        notes_.adjusted.push_back(
            concat(table_.shortName(), ": the column \"", column.header, "\" was read as ", meaning, "."));
    }

    void convertToHours(const HoursColumn& column) {
        const std::optional<double> factor = hoursPer(column.unit);
        if (!factor)
            throw InputError(concat(table_.name, ", line ", layout_.headerLine, ": the unit of the column \"",
                                    column.header, "\" is not known. Give it in h, min, days or weeks."));
        if (*factor == 1)
            return;
        for (Hour& hour : table_.hours.rows) {
            double& value = column.role == Role::Weight ? hour.weight : hour.duration;
            value = roundToDigits(value * *factor, 15);
        }
        notes_.adjusted.push_back(
            concat(table_.shortName(), ": the column \"", column.header, "\" was converted to hours."));
    }

    void noteLookalikes() {
        std::map<std::string, std::string> seen;
        for (const HourlyProfile& profile : table_.hours.profiles) {
            const std::string& first = seen.try_emplace(plainSpelling(profile.name), profile.name).first->second;
            if (first != profile.name)
                return notes_.adjusted.push_back(concat(table_.shortName(), ": \"", first, "\" and \"", profile.name,
                                                        "\" are two profiles, so their names must be written exactly. "
                                                        "Rename or remove one if that is not meant."));
        }
    }

    void complete() {
        for (const HoursColumn& column : layout_.columns) {
            if (column.role == Role::Weight || column.role == Role::Duration)
                convertToHours(column);
        }
        noteLookalikes();
        followTimes(table_, notes_);
        Hours& hours = table_.hours;
        if (!table_.given.weight) {
            for (Hour& hour : hours.rows)
                hour.weight = hour.duration;
        }
        std::vector<std::string> renamed;
        std::vector<std::string> ignored;
        for (auto profile = hours.profiles.begin(); const HoursColumn& column : layout_.columns) {
            const char* const key = column.role == Role::Weight   ? "weight"
                                    : column.role == Role::Period ? "period"
                                                                  : nullptr;
            if (key && column.name != key)
                renamed.push_back(concat("\"", column.header, "\" as ", key));
            if (column.role == Role::Profile)
                convertUnit(*profile++, column);
            else if (column.role == Role::Ignored && !column.header.empty())
                ignored.push_back(concat("\"", column.header, "\""));
        }
        notes_.read.push_back(concat(
            table_.shortName(), ": ", countInWords(countOf(hours.rows), "row"), " with ",
            countInWords(countOf(hours.profiles), "profile"), layout_.decimalMark == ',' ? ", with decimal commas" : "",
            renamed.empty() ? "" : "; ", listInWords(renamed), ".",
            table_.given.weight ? "" : " It has no weights, so each row stands for as long as it lasts."));
        if (!ignored.empty())
            notes_.leftOut.push_back(
                concat(table_.shortName(), ": left out, for holding no numbers: ", listInWords(ignored), "."));
        if (!droppedLines_.empty())
            notes_.leftOut.push_back(concat(table_.shortName(), ": left out, as remarks, headers or totals: ",
                                            droppedLines_.size() > 1 ? "lines " : "line ", listInWords(droppedLines_),
                                            "."));
    }

    std::string_view text_;
    const Case& network_;
    UsersByProfile users_;
    ImportNotes& notes_;
    HoursSource source_;
    HoursLayout layout_;
    CellScanner scanner_;
    HoursTable table_;
    std::vector<std::string> droppedLines_;
    bool isPastTotals_ = false;
};

} // namespace

std::string HoursTable::shortName() const {
    return name.substr(name.rfind('/') + 1);
}

std::string HoursTable::place(int row, std::string_view column) const {
    return concat(name, row < countOf(lines) ? concat(", line ", lines[row]) : "", column.empty() ? "" : ", column ",
                  column);
}

HoursTable readHoursTable(const QByteArray& bytes, const std::string& name, const Case& network, ImportNotes& notes,
                          HoursSource source) {
    if (bytes.startsWith("PK\3\4") || bytes.startsWith("\xD0\xCF\x11\xE0"))
        throw InputError(concat(name, ": this is a workbook, whatever its name. Save the sheet as CSV."));
    const QByteArray text = asUtf8(bytes);
    return HoursReader({text.constData(), static_cast<std::size_t>(text.size())}, name, network, notes, source).read();
}

} // namespace gridwright
