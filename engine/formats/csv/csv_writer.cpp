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
    std::string guarded = withTextGuard(cell);
    if (guarded.find_first_of(",;\t|\"\r\n") == std::string::npos)
        return append(guarded);
    return append(concat("\"", QString::fromStdString(guarded).replace('"', "\"\"").toStdString(), "\""));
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
    // Excel needs the mark to see UTF-8. Scripts trip over it, so plain ASCII goes without.
    const bool ascii = std::ranges::all_of(contents_, [](char byte) { return static_cast<unsigned char>(byte) < 128; });
    writeFile(path, QByteArray::fromStdString(ascii ? contents_ : "\xEF\xBB\xBF" + contents_));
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
