#include "ui/tables/table_page.h"

#include "ui/common/icons.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/document/contingency_edits.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QPushButton>
#include <QScopedValueRollback>

#include <QAction>
#include <algorithm>

namespace gridwright {
namespace {

int leastLetters(const TableSpec& spec, const Column& column) {
    if (spec.table == Table::Contingencies && column.kind == Column::Kind::Text)
        return column.choices.isEmpty() ? 26 : 14;
    return column.key == "name" ? 14 : 8;
}

} // namespace

TablePage::TablePage(Document& document, const CaseReview& review, TableSpec spec)
    : document_(document), model_(document, review, std::move(spec)), view_(new SheetView(model_)),
      buttons_(new QHBoxLayout), remove_(new QPushButton(symbolIcon(Symbol::Remove), tr("Remove"))),
      filter_(new TextEdit), allColumns_(new QCheckBox(tr("All columns"))), totals_(mutedLabel()),
      refusal_(new Notice) {
    const TableSpec& own = model_.spec();
    setObjectName(toQt(tableKey(own.table)));
    setFocusProxy(view_);
    auto* add = new QPushButton(symbolIcon(Symbol::Add), tr("Add %1").arg(own.rowName));
    add->setObjectName("add");
    remove_->setObjectName("remove");
    remove_->setToolTip(own.table == Table::Buses
                            ? tr("Remove the selected buses, with their loads, generators and corridors")
                            : tr("Remove the selected rows"));
    filter_->setObjectName(objectName() + "Filter");
    filter_->setPlaceholderText(tr("Filter"));
    filter_->setToolTip(tr("Show only the rows that hold all these words or numbers"));
    filter_->setClearButtonEnabled(true);
    filter_->setMaximumWidth(24 * fontMetrics().averageCharWidth());
    allColumns_->setToolTip(tr("Also show the columns that this case does not use"));
    totals_->setObjectName(objectName() + "Totals");

    buttons_->addWidget(add);
    buttons_->addWidget(remove_);
    buttons_->addStretch();
    buttons_->addWidget(filter_);
    buttons_->addWidget(allColumns_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 6, 6, 4);
    layout->addLayout(buttons_);
    layout->addWidget(view_, 1);
    layout->addWidget(refusal_);
    layout->addWidget(totals_);
    allColumns_->setVisible(std::ranges::any_of(own.columns, [](const Column& column) { return bool(column.inUse); }));

    connect(add, &QPushButton::clicked, this, [this] {
        if (model_.addRow(model_.rowCount()))
            showCell(model_.rowCount() - 1, {});
    });
    if (own.selected && own.table != Table::Loads) {
        view_->addAction(tr("Add as a contin&gency"), this,
                         [this] { announce(this, addSelectionAsContingency(document_)); });
    }
    connectParts();
    startOver();
}

void TablePage::connectParts() {
    connect(remove_, &QPushButton::clicked, this, [this] {
        view_->setFocus();
        model_.deleteRows(view_->selectedRows());
    });
    connect(filter_, &QLineEdit::textChanged, this, [this](const QString& words) {
        const QScopedValueRollback guard(following_, true);
        view_->setFilter(words);
        followSelection();
        refreshSummary();
    });
    connect(allColumns_, &QCheckBox::toggled, this, &TablePage::chooseColumns);
    connect(&model_, &CaseTableModel::refused, this, [this](const QString& reason) { refusal_->say(reason); });
    connect(&model_, &CaseTableModel::headerDataChanged, this, &TablePage::chooseColumns);
    connect(view_->selectionModel(), &QItemSelectionModel::selectionChanged, this, &TablePage::publishSelection);
    connect(&document_, &Document::selectionChanged, this, &TablePage::followSelection);
    connect(&document_, &Document::caseChanged, refusal_, &Notice::dismiss);
    connect(&document_, &Document::wasReset, this, &TablePage::startOver);
}

void TablePage::addButton(QPushButton* button) {
    buttons_->insertWidget(buttons_->indexOf(remove_) + 1, button);
}

void TablePage::showCell(int row, std::string_view key) {
    const int column = std::max(0, model_.columnOf(key));
    if (view_->showCell(row, column))
        return;
    filter_->clear();
    view_->showCell(row, column);
}

void TablePage::showSelection() {
    if (view_->selectedRows() != document_.selection().*spec().selected)
        filter_->clear();
    view_->scrollTo(view_->currentIndex());
    view_->setFocus();
}

void TablePage::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    view_->scrollTo(view_->currentIndex());
    refreshSummary();
}

void TablePage::publishSelection() {
    refreshSummary();
    if (following_ || !spec().selected)
        return;
    Selection selection;
    selection.*spec().selected = view_->selectedRows();
    document_.select(std::move(selection));
}

void TablePage::followSelection() {
    if (!spec().selected)
        return;
    const std::vector<int> rows = document_.selection().*spec().selected;
    const QScopedValueRollback guard(following_, true);
    if (rows != view_->selectedRows())
        view_->selectRows(rows);
}

void TablePage::refreshSummary() {
    remove_->setEnabled(view_->selectionModel()->hasSelection());
    if (isVisible())
        totals_->setText(model_.rowCount() == 0 && !spec().whenEmpty.isEmpty() ? spec().whenEmpty : view_->totals());
}

void TablePage::chooseColumns() {
    for (int column = 0; column < model_.columnCount(); ++column) {
        const auto& inUse = spec().columns[column].inUse;
        view_->setColumnHidden(column, inUse && !allColumns_->isChecked() && !inUse(document_.network()) &&
                                           !model_.hasFindingsIn(column));
    }
    refreshSummary();
}

void TablePage::startOver() {
    refusal_->dismiss();
    filter_->clear();
    view_->unsort();
    const int letter = fontMetrics().averageCharWidth();
    for (int column = 0; column < model_.columnCount(); ++column) {
        view_->showColumn(column);
        view_->resizeColumnToContents(column);
        const int least = leastLetters(spec(), spec().columns[column]) * letter;
        view_->setColumnWidth(column, std::clamp(view_->columnWidth(column), least, 40 * letter));
    }
    chooseColumns();
}

} // namespace gridwright
