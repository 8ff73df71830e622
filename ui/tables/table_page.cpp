#include "ui/tables/table_page.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/common/word_filter.h"
#include "ui/document/contingency_edits.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLineEdit>
#include <QPushButton>
#include <QScopedValueRollback>
#include <QSplitter>

#include <QAction>
#include <algorithm>

namespace gridwright {
namespace {

int leastLetters(const TableSpec& spec, const Column& column) {
    if ((spec.table == Table::Contingencies || spec.table == Table::ProjectRules) && column.kind == Column::Kind::Text)
        return column.choices.isEmpty() ? 26 : 14;
    return column.key == "name" ? 14 : 8;
}

} // namespace

TablePage::TablePage(Document& document, const CaseReview& review, TableSpec spec)
    : document_(document), model_(document, review, std::move(spec)), view_(new SheetView(model_)),
      buttons_(new QHBoxLayout), remove_(new QPushButton(symbolIcon(Symbol::Remove), tr("Remove"))),
      filter_(filterField(toQt(tableKey(model_.spec().table)) + "Filter")),
      allColumns_(new QCheckBox(tr("All columns"))), totals_(mutedLabel()), refusal_(new Notice) {
    const TableSpec& own = model_.spec();
    setObjectName(toQt(tableKey(own.table)));
    setFocusProxy(view_);
    auto* add = new QPushButton(symbolIcon(Symbol::Add), tr("Add %1").arg(own.rowName));
    add->setObjectName("add");
    remove_->setObjectName("remove");
    remove_->setToolTip(own.table == Table::Buses
                            ? tr("Remove the selected buses, with their loads, generators and corridors")
                            : tr("Remove the selected rows"));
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
    if (own.selected && own.table != Table::Loads && own.table != Table::Storage) {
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
    connect(filter_, &QLineEdit::textChanged, this, &TablePage::applyFilters);
    connect(&document_, &Document::filterChanged, this, &TablePage::applyFilters);
    connect(view_, &SheetView::rowInserted, this, [this](int row) { showCell(row, {}); });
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

void TablePage::addBelow(QWidget* widget) {
    auto* splitter = new QSplitter(Qt::Vertical);
    delete layout()->replaceWidget(view_, splitter);
    splitter->addWidget(view_);
    splitter->addWidget(widget);
    splitter->setCollapsible(0, false);
    splitter->setSizes({550, 450});
}

void TablePage::applyFilters() {
    const QScopedValueRollback guard(following_, true);
    view_->setFilter(filter_->text());
    followSelection();
    refreshSummary();
}

void TablePage::liftFiltersUntil(const std::function<bool()>& isInView) {
    if (!isInView())
        filter_->clear();
    if (!isInView() && model_.isLimitedToPart()) {
        document_.setFilter({});
        announce(this, tr("The whole network is shown again, since the filter hid this row."));
        isInView();
    }
}

void TablePage::showCell(int row, std::string_view key) {
    liftFiltersUntil([&] { return view_->showCell(row, std::max(0, model_.columnOf(key))); });
}

void TablePage::showSelection() {
    liftFiltersUntil([this] { return view_->selectedRows() == document_.selection().*spec().selected; });
    view_->scrollTo(view_->currentIndex());
    view_->setFocus();
}

void TablePage::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    view_->scrollTo(view_->currentIndex());
    view_->widenColumns();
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
    if (isVisible())
        view_->widenColumns();
    refreshSummary();
}

void TablePage::startOver() {
    refusal_->dismiss();
    filter_->clear();
    view_->unsort();
    const int letter = fontMetrics().averageCharWidth();
    for (int column = 0; column < model_.columnCount(); ++column)
        view_->resetColumn(column, leastLetters(spec(), spec().columns[column]) * letter);
    chooseColumns();
}

} // namespace gridwright
