#pragma once

#include <QStringList>

namespace gridwright {

/// Rows of cells.
using TextBlock = QList<QStringList>;

/// Puts the block on the clipboard as spreadsheets take it.
void copyBlock(const TextBlock& block);

/// The clipboard's text as rows of cells, all of one length. Empty if it holds none.
TextBlock clipboardBlock();

/// Text that a spreadsheet will not take for a formula or a date.
QString textForSpreadsheet(const QString& text);

/// A number's text with the decimal sign of the user's locale.
QString numberForSpreadsheet(QString number);

} // namespace gridwright
