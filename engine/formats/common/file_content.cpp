#include "engine/formats/common/file_content.h"

#include "engine/formats/common/csv_records.h"
#include "engine/formats/common/decoding.h"
#include "engine/model/basics.h"

#include <QRegularExpression>

#include <algorithm>

namespace gridwright {
namespace {

/// Most of the first lines have the same number of cells. In prose, that number is one.
bool hasEvenRows(const QString& text) {
    constexpr int linesTried = 30;
    return std::ranges::any_of(std::string_view(",;\t|"), [&](char separator) {
        const std::vector<CsvRecord> records = splitRecords(text, separator, linesTried).records;
        return std::ranges::any_of(records, [&](const CsvRecord& record) {
            const auto alike =
                std::ranges::count(records, record.cells.size(), [](const CsvRecord& own) { return own.cells.size(); });
            return record.cells.size() > 1 && alike > 1 && 2 * alike > countOf(records);
        });
    });
}

} // namespace

FileContent contentOf(const QByteArray& bytes) {
    // gzip, bzip2, xz, zstd and zip
    for (const char* magic : {"\x1F\x8B", "BZh9", "\3757zXZ", "\x28\xB5\x2F\xFD", "PK\3\4"}) {
        if (bytes.startsWith(magic))
            return FileContent::Compressed;
    }
    static const QRegularExpression study(R"(\A\s*\{\s*")");
    static const QRegularExpression matpower(R"(^[ \t]*(function\b.*=|(\w+\.(version|bus)|(\w+\.)?baseMVA)\s*=))",
                                             QRegularExpression::MultilineOption);
    // The change code and the base power; then the version, a comment or nothing.
    static const QRegularExpression raw(R"(\A(\s*@!.*\n)*\s*[01][ \t,]+[1-9][\d.Ee+]*([ \t,]+[23]\d\b|[ \t,]*[/\n]))");
    const QString text = decodeText(bytes.left(1 << 16)).text.replace('\r', '\n');
    if (text.contains(study))
        return FileContent::Study;
    if (text.contains(raw))
        return FileContent::PsseRaw;
    if (text.contains(matpower))
        return FileContent::Matpower;
    return !text.contains(QChar::Null) && hasEvenRows(text) ? FileContent::Table : FileContent::Unknown;
}

} // namespace gridwright
