#include "ui/tables/table_page.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHeaderView>
#include <QPushButton>
#include <QScopedValueRollback>
#include <QTableView>

#include <algorithm>
#include <set>

namespace gridwright {

TablePage::TablePage(Document& document, const CaseReview& review, TableSpec spec)
    : document_(document), model_(document, review, std::move(spec)), view_(new QTableView), buttons_(new QHBoxLayout),
      remove_(new QPushButton(symbolIcon(Symbol::Remove), tr("Remove"))), allColumns_(new QCheckBox(tr("All columns"))),
      refusal_(new Notice) {
    const TableSpec& own = model_.spec();
    setObjectName(toQt(tableKey(own.table)));
    view_->setModel(&model_);
    view_->setAccessibleName(own.title);
    styleTable(*view_);
    auto* add = new QPushButton(symbolIcon(Symbol::Add), tr("Add %1").arg(own.rowName));
    add->setObjectName("add");
    remove_->setObjectName("remove");
    remove_->setToolTip(own.table == Table::Buses
                            ? tr("Remove the selected buses, with their loads, generators and corridors")
                            : tr("Remove the selected rows"));
    allColumns_->setToolTip(tr("Also show the columns that this case does not use"));

    buttons_->addWidget(add);
    buttons_->addWidget(remove_);
    buttons_->addStretch();
    buttons_->addWidget(allColumns_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 6, 6, 6);
    layout->addLayout(buttons_);
    layout->addWidget(view_, 1);
    layout->addWidget(refusal_);
    allColumns_->setVisible(std::ranges::any_of(own.columns, [](const Column& column) { return bool(column.inUse); }));

    connect(add, &QPushButton::clicked, this, &TablePage::addRow);
    connect(remove_, &QPushButton::clicked, this, [this] { model_.deleteRows(selectedRows()); });
    connect(allColumns_, &QCheckBox::toggled, this, &TablePage::chooseColumns);
    connect(&model_, &CaseTableModel::refused, this, [this](const QString& reason) { refusal_->say(reason); });
    connect(&model_, &CaseTableModel::headerDataChanged, this, &TablePage::chooseColumns);
    connect(&model_, &CaseTableModel::modelReset, this, [this] { remove_->setEnabled(false); });
    connect(view_->selectionModel(), &QItemSelectionModel::selectionChanged, this, &TablePage::publishSelection);
    connect(&document, &Document::selectionChanged, this, &TablePage::followSelection);
    connect(&document, &Document::caseChanged, refusal_, &Notice::dismiss);
    connect(&document, &Document::wasReset, this, &TablePage::fitColumns);
    remove_->setEnabled(false);
    fitColumns();
}

void TablePage::addButton(QPushButton* button) {
    buttons_->insertWidget(buttons_->indexOf(remove_) + 1, button);
}

void TablePage::showCell(int row, std::string_view key) {
    const int column = std::max(0, model_.columnOf(key));
    view_->setColumnHidden(column, false);
    const QModelIndex cell = model_.index(row, column);
    view_->selectionModel()->setCurrentIndex(cell, QItemSelectionModel::ClearAndSelect);
    view_->scrollTo(cell);
    view_->setFocus();
}

void TablePage::deleteSelected() {
    const std::vector<int> rows = selectedRows();
    const QItemSelectionModel& selection = *view_->selectionModel();
    if (rows.empty())
        return;
    if (std::ranges::all_of(rows, [&](int row) { return selection.isRowSelected(row); })) {
        model_.deleteRows(rows);
        return;
    }
    QModelIndexList cells = selection.selectedIndexes();
    cells.removeIf([this](const QModelIndex& cell) { return view_->isColumnHidden(cell.column()); });
    model_.clearCells(cells);
}

std::vector<int> TablePage::selectedRows() const {
    std::set<int> rows;
    for (const QItemSelectionRange& range : view_->selectionModel()->selection()) {
        for (int row = range.top(); row <= range.bottom(); ++row)
            rows.insert(row);
    }
    return {rows.begin(), rows.end()};
}

void TablePage::addRow() {
    if (model_.appendRow())
        showCell(model_.rowCount() - 1, {});
}

void TablePage::publishSelection() {
    remove_->setEnabled(view_->selectionModel()->hasSelection());
    if (following_ || !spec().selected)
        return;
    Selection selection;
    selection.*spec().selected = selectedRows();
    document_.select(std::move(selection));
}

void TablePage::followSelection() {
    if (!spec().selected)
        return;
    const std::vector<int> rows = document_.selection().*spec().selected;
    if (rows == selectedRows())
        return;
    QItemSelection ranges;
    for (int first = 0, last = 0; first < countOf(rows); first = ++last) {
        while (last + 1 < countOf(rows) && rows[last + 1] == rows[last] + 1)
            ++last;
        ranges.select(model_.index(rows[first], 0), model_.index(rows[last], model_.columnCount() - 1));
    }
    const QScopedValueRollback guard(following_, true);
    view_->selectionModel()->select(ranges, QItemSelectionModel::ClearAndSelect);
    if (!rows.empty()) {
        const QModelIndex first = model_.index(rows.front(), 0);
        view_->selectionModel()->setCurrentIndex(first, QItemSelectionModel::NoUpdate);
        view_->scrollTo(first);
    }
}

void TablePage::chooseColumns() {
    for (int column = 0; column < model_.columnCount(); ++column) {
        const auto& inUse = spec().columns[column].inUse;
        view_->setColumnHidden(column, inUse && !allColumns_->isChecked() && !inUse(document_.network()) &&
                                           !model_.hasFindingsIn(column));
    }
}

void TablePage::fitColumns() {
    refusal_->dismiss();
    const int letter = fontMetrics().averageCharWidth();
    for (int column = 0; column < model_.columnCount(); ++column) {
        view_->showColumn(column);
        view_->resizeColumnToContents(column);
        const int least = (spec().columns[column].key == "name" ? 20 : 10) * letter;
        view_->setColumnWidth(column, std::clamp(view_->columnWidth(column) + 2 * letter, least, 40 * letter));
    }
    chooseColumns();
}

} // namespace gridwright
