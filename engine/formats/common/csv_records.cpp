#include "engine/formats/common/csv_records.h"

#include "engine/model/basics.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <QRegularExpression>

#include <algorithm>
#include <utility>

namespace gridwright {

SplitText splitRecords(const QString& text, char separator, int mostRecords) {
    SplitText split;
    CsvRecord record{.line = 1};
    QString cell;
    int line = 1;
    int cellCount = 0;
    const auto endCell = [&] {
        record.cells.push_back(std::exchange(cell, {}).trimmed().toStdString());
        split.tooLarge |= ++cellCount > limits::values || countOf(record.cells) > mostCsvColumns;
    };
    const auto endRecord = [&] {
        endCell();
        if (!std::ranges::all_of(record.cells, &std::string::empty))
            split.records.push_back(std::move(record));
        split.tooLarge |= countOf(split.records) > limits::rows + 1; // One is the header.
        record = {.line = line};
    };
    for (qsizetype at = 0; at < text.size() && countOf(split.records) < mostRecords && !split.tooLarge; ++at) {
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

std::optional<WrittenNumber> readWrittenNumber(const std::string& cell) {
    const std::size_t point = cell.find('.');
    const bool hasPoint = point != std::string::npos;
    if (const std::optional<double> plain = parseNumber(cell); plain && (!hasPoint || point + 4 != cell.size()))
        return WrittenNumber{*plain, hasPoint ? '.' : '\0'};

    static const QRegularExpression grouped(
        R"(^[-+]?[1-9]\d{0,2}([., '\x{A0}\x{2009}\x{202F}\x{2019}])\d{3}((?:\1\d{3})*)((?!\1)[.,]\d+)?$)");
    QString text = QString::fromStdString(cell).replace(u'−', '-');
    WrittenNumber number;
    if (const QRegularExpressionMatch match = grouped.match(text); match.hasMatch()) {
        const QString mark = match.captured(1);
        number.couldBeThousands = (mark == "." || mark == ",") && match.capturedEnd(1) + 3 == text.size();
        if (!number.couldBeThousands) {
            text.remove(mark);
            number.groupMark = mark == "." || mark == "," ? mark[0].toLatin1() : '\0';
        }
    }
    number.decimalMark = text.contains(',') ? ',' : text.contains('.') ? '.' : '\0';
    const std::optional<double> value = parseNumber(text.replace(',', '.').toStdString());
    number.value = value.value_or(0);
    return value ? std::optional(number) : std::nullopt;
}

} // namespace gridwright
