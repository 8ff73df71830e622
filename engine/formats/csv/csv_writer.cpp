#include "engine/formats/csv/csv_writer.h"

#include "engine/formats/common/files.h"
#include "engine/model/text.h"

#include <QRegularExpression>

#include <algorithm>

namespace gridwright {
namespace {

bool needsTextGuard(std::string_view cell) {
    static const QRegularExpression formulaOrDate(R"(^'*([-=+@\t\r]|\d+([-/:]\d+)+$))");
    return formulaOrDate.match(QString::fromUtf8(cell.data(), std::ssize(cell))).hasMatch();
}

} // namespace

CsvWriter& CsvWriter::text(std::string_view cell) {
    return append(csvCell(cell));
}

CsvWriter& CsvWriter::number(std::optional<double> cell) {
    return append(cell ? formatExact(*cell) : "");
}

CsvWriter& CsvWriter::append(const std::string& cell) {
    if (std::exchange(rowIsOpen_, true))
        contents_ += ',';
    contents_ += cell;
    return *this;
}

void CsvWriter::endRow() {
    contents_ += '\n';
    rowIsOpen_ = false;
}

void CsvWriter::header(std::initializer_list<std::string_view> columns) {
    for (const std::string_view column : columns)
        text(column);
    endRow();
}

void CsvWriter::save(const QString& path) const {
    writeFile(path, QByteArray::fromStdString(byteOrderMarkFor(contents_) + contents_));
}

std::string csvCell(std::string_view text) {
    std::string guarded = withTextGuard(text);
    if (guarded.find_first_of(",;\t|\"\r\n") == std::string::npos)
        return guarded;
    return concat("\"", QString::fromStdString(guarded).replace('"', "\"\"").toStdString(), "\"");
}

std::string byteOrderMarkFor(std::string_view contents) {
    const bool ascii = std::ranges::all_of(contents, [](char byte) { return static_cast<unsigned char>(byte) < 128; });
    return ascii ? "" : "\xEF\xBB\xBF";
}

std::string withTextGuard(std::string_view cell) {
    return concat(needsTextGuard(cell) ? "'" : "", cell);
}

std::string withoutTextGuard(std::string cell) {
    if (cell.starts_with('\'') && needsTextGuard(cell))
        cell.erase(0, 1);
    return cell;
}

} // namespace gridwright
