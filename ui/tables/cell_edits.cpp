#include "ui/tables/cell_edits.h"

#include "engine/model/economics.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"
#include "ui/common/text.h"

#include <QRegularExpression>

#include <algorithm>

namespace gridwright {
namespace {

std::optional<int> columnNamed(const Case& network, const TableSpec& spec, const QString& heading) {
    const auto found = std::ranges::find_if(spec.columns, [&](const Column& column) {
        const QStringList names{columnHeading(column, network), column.title, toQt(column.key)};
        const bool anyUnitWillDo = column.key == "cost" && network.costUnit.empty();
        return (!heading.isEmpty() && names.contains(heading, Qt::CaseInsensitive)) ||
               (anyUnitWillDo && heading.startsWith(column.title + " (", Qt::CaseInsensitive));
    });
    return found == spec.columns.end() ? std::nullopt : std::optional(static_cast<int>(found - spec.columns.begin()));
}

/// Empty if the row holds data rather than headings.
std::vector<int> columnsHeaded(const Case& network, const TableSpec& spec, const QStringList& headings) {
    std::vector<int> columns;
    QStringList unknown;
    for (const QString& heading : headings) {
        if (const std::optional<int> column = columnNamed(network, spec, heading))
            columns.push_back(*column);
        else
            unknown << heading;
    }
    if (countOf(unknown) > countOf(columns))
        return {};
    if (!unknown.isEmpty()) {
        throw InputError(concat("This table has no column “", unknown.front().toStdString(),
                                "”. Rename that heading, or copy the block without its column."));
    }
    return columns;
}

/// One cell such as 0,25 settles that 1,200 in the same block is no thousand.
void settleDecimalCommas(const TableSpec& spec, std::vector<CellEdit>& edits) {
    static const QRegularExpression plainlyDecimal(R"(^[+-]?(0,\d+|\d{4,},\d+|\d+,(\d\d?|\d{4,}))$)");
    const auto isNumber = [&](const CellEdit& edit) { return spec.columns[edit.column].kind == Column::Kind::Number; };
    if (std::ranges::none_of(
            edits, [&](const CellEdit& edit) { return isNumber(edit) && edit.text.contains(plainlyDecimal); }))
        return;
    for (CellEdit& edit : edits) {
        if (isNumber(edit))
            edit.text.replace(',', '.');
    }
}

} // namespace

QString columnHeading(const Column& column, const Case& network) {
    if (const std::string currency = column.key == "cost_per_mwh" ? currencyOf(network) : ""; !currency.empty())
        return withUnit(column.title, toQt(currency) + "/MWh");
    return withUnit(column.title, column.key == "cost" || column.key == "uprate_cost" || column.key == "budget"
                                      ? toQt(network.costUnit)
                                      : column.unit);
}

void applyCellEdits(Case& network, const TableSpec& spec, int condition, const std::vector<CellEdit>& edits) {
    const auto forEachCell = [&](const auto& act) {
        for (const CellEdit& edit : edits) {
            const Column& column = spec.columns[edit.column];
            try {
                act(column, edit);
            } catch (const InputError& error) {
                throw InputError(concat("Row ", edit.row + 1, ", ", column.title.toStdString(), ": ", error.what()));
            }
        }
    };
    // All rows come first, since a new point of the load curve moves the last one down.
    forEachCell([&](const Column& /*column*/, const CellEdit& edit) {
        while (edit.row >= spec.rowCount(network))
            spec.addRow(network, {});
    });
    forEachCell([&](const Column& column, const CellEdit& edit) {
        if (column.write)
            column.write(network, {edit.row, condition}, edit.text);
    });
    forEachCell([&](const Column& column, const CellEdit& edit) {
        if (column.check)
            column.check(network, edit.row);
    });
}

std::vector<CellEdit> pastedCells(const Case& network, const TableSpec& spec, TextBlock block, PasteTarget target) {
    qsizetype labelsAt = -1;
    if (const std::vector<int> headed =
            block.size() > 1 ? columnsHeaded(network, spec, block.front()) : std::vector<int>();
        !headed.empty()) {
        target.columns = headed;
        block.pop_front();
        if (spec.table == Table::Buses && std::ranges::count(headed, 0) > 0)
            labelsAt = std::ranges::find(headed, 0) - headed.begin();
    }
    if (countOf(block.front()) > countOf(target.columns)) {
        throw InputError(concat("The block is ", countInWords(block.front().size(), "column"),
                                " wide, and there is room for ", target.columns.size(),
                                ". Paste it further left, or copy it with its headings."));
    }
    std::vector<CellEdit> edits;
    int newRow = spec.rowCount(network);
    for (int line = 0; line < countOf(block); ++line) {
        std::optional<int> row = line < countOf(target.rows) ? std::optional(target.rows[line]) : std::nullopt;
        if (labelsAt >= 0)
            row = network.findBus(block[line][labelsAt].toStdString());
        const int place = row ? *row : newRow++;
        for (int cell = 0; cell < countOf(block[line]); ++cell)
            edits.push_back({place, target.columns[cell], block[line][cell]});
    }
    if (const int added = newRow - spec.rowCount(network); added > 0 && target.isFiltered) {
        throw InputError(concat("The block has ", countInWords(countOf(block), "row"), ", and would add ", added,
                                " that the filter might hide. Clear the filter, or paste only the rows in view."));
    }
    settleDecimalCommas(spec, edits);
    return edits;
}

} // namespace gridwright
