#include "ui/tables/pasted_table.h"

#include "engine/formats/csv/bus_labels.h"
#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/import/column_dialog.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QLocale>

namespace gridwright {
namespace {

/// The table's own headings need no guessing, and its computed columns are passed over.
CsvLayout pasteLayout(const Case& network, const TableSpec& spec) {
    CsvLayout layout;
    for (const Column& column : spec.columns) {
        const std::string key = column.write ? std::string(column.key) : "";
        if (!key.empty())
            layout.known.push_back(column.key);
        if (const std::string heading = columnHeading(column, network).toStdString();
            key.empty() || !meaningOf(heading, {column.key}).isUsable())
            layout.choices.push_back({.header = heading, .key = key, .unit = "-"});
    }
    return layout;
}

/// One known word in a column of names is no header, unless it stands on top.
bool isHeader(const HeaderLine& line) {
    return line.numbers == 0 &&
           (line.knownCells >= 2 || (line.isFirst && line.knownCells == 1 && line.otherCells <= 1));
}

/// Rows that name no element go to the table's rows in turn, and then a blank one is a row of empty cells.
bool blankRowsCount(const CsvTable& table, const TextBlock& block) {
    const auto isBlank = [](const QStringList& cells) { return cells.join(QString()).isEmpty(); };
    const auto header = std::ranges::find_if_not(block, isBlank);
    return std::ranges::none_of(Keys{"bus", "from", "plant", "fuel", "year"},
                                [&](auto key) { return table.has(key); }) &&
           std::any_of(header, block.end(), isBlank);
}

QString pastedCell(const CsvTable& table, int row, const Column& column, const BusLabels& labels, const Case& network) {
    const std::string text = table.text(row, column.key);
    if (text.empty())
        return {};
    if (column.kind == Column::Kind::Number && holdsNumbers(column.key))
        return toQt(formatExact(table.number(row, column.key)));
    if (column.kind == Column::Kind::Switch)
        return table.flag(row, column.key) ? "1" : "0";
    const bool namesBus = column.key == "bus" || column.key == "from" || column.key == "to";
    const std::optional<int> bus = namesBus ? labels.find(text) : std::nullopt;
    return toQt(bus ? network.buses[*bus].label : text);
}

TextBlock underKeys(const CsvTable& table, const Case& network, const TableSpec& spec) {
    const BusLabels labels(network.buses);
    TextBlock block(table.rowCount() + 1);
    for (const Column& column : spec.columns) {
        if (column.key.empty() || !column.write || !table.has(column.key))
            continue;
        const ColumnMeaning meaning = table.meaning(column.key);
        if (meaning.isInOhms())
            throw InputError("Pasted impedances must be in per unit. Convert the ohms, or open them as a CSV folder.");
        if (column.key == "cost" && !meaning.unit.empty() && !network.costUnit.empty() &&
            meaning.unit != network.costUnit)
            throw InputError(concat("The pasted costs are in ", meaning.unit, ", and the case's in ", network.costUnit,
                                    ". Convert them, or change the case's cost unit."));
        block[0] << toQt(column.key);
        for (int row = 0; row < table.rowCount(); ++row)
            block[row + 1] << pastedCell(table, row, column, labels, network);
    }
    return block[0].isEmpty() ? TextBlock() : block;
}

} // namespace

TextBlock clipboardBlockFor(const Case& network, const TableSpec& spec, QWidget* parent) {
    const QString text = QGuiApplication::clipboard()->text();
    CsvLayout layout = pasteLayout(network, spec);
    TextBlock plain = clipboardBlock();
    if (plain.size() < 2 || !isHeader(findHeader(text, layout)))
        return plain;
    for (;;) {
        try {
            std::vector<std::string> warnings;
            CsvTable table("the pasted text", text, layout, warnings);
            if (table.rowCount() == 0 || blankRowsCount(table, plain))
                return plain;
            if (table.hasUnknownColumns())
                table.askAboutColumns("some headers are not known.");
            if (QLocale().decimalPoint() == ",")
                table.expectDecimalCommas();
            TextBlock block = underKeys(table, network, spec);
            // The edit that follows clears the status bar.
            if (const QString remarks = (toQt(warnings) + toQt(table.leftOut())).join(' '); !remarks.isEmpty())
                QMetaObject::invokeMethod(
                    parent, [parent, remarks] { announce(parent, capitalised(remarks)); }, Qt::QueuedConnection);
            return block;
        } catch (const ColumnError& error) {
            ColumnDialog dialog(*error.question, parent);
            if (dialog.exec() != QDialog::Accepted)
                return {};
            std::ranges::copy(dialog.choices(), std::back_inserter(layout.choices));
        }
    }
}

} // namespace gridwright
