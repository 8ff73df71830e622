#include "ui/common/clipboard.h"

#include "engine/formats/csv/csv_writer.h"
#include "ui/common/text.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QLocale>
#include <QRegularExpression>

namespace gridwright {

void copyBlock(const TextBlock& block) {
    static const QRegularExpression needsQuotes("[\t\n\r\"]");
    QString text;
    for (QStringList cells : block) {
        for (QString& cell : cells) {
            if (cell.contains(needsQuotes))
                cell = '"' + cell.replace('"', "\"\"") + '"';
        }
        text += cells.join('\t') + '\n';
    }
    QGuiApplication::clipboard()->setText(text);
}

TextBlock clipboardBlock() {
    // A cell, quoted or bare, and what ends it.
    static const QRegularExpression cellPattern(R"re(\G(?:"((?:[^"]|"")*+)"|([^\t\n]*))([\t\n]))re");
    QString text = QGuiApplication::clipboard()->text().replace("\r\n", "\n").replace('\r', '\n');
    if (!text.isEmpty() && !text.endsWith('\n'))
        text += '\n';
    TextBlock block;
    QStringList row;
    qsizetype width = 0;
    for (const QRegularExpressionMatch& match : cellPattern.globalMatch(text)) {
        const QString cell = match.captured(1).replace("\"\"", "\"") + match.captured(2);
        row << toQt(withoutTextGuard(cell.trimmed().toStdString()));
        if (match.captured(3) == "\n") {
            width = std::max(width, row.size());
            block << std::exchange(row, {});
        }
    }
    while (block.size() > 1 && block.back().join(QString()).isEmpty())
        block.pop_back();
    for (QStringList& cells : block)
        cells.resize(width);
    return block;
}

QString textForSpreadsheet(const QString& text) {
    return toQt(withTextGuard(text.toStdString()));
}

QString numberForSpreadsheet(QString number) {
    return QLocale().decimalPoint() == "," ? number.replace('.', ',') : number;
}

} // namespace gridwright
