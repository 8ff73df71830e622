#include "ui/common/report_table.h"

#include "engine/model/basics.h"
#include "engine/report/result_table.h"
#include "ui/common/clipboard.h"
#include "ui/common/report_model.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QScopedValueRollback>
#include <QScrollBar>

namespace gridwright {

ReportTable::ReportTable(const QString& name) : model_(new ReportModel(this)) {
    setObjectName(name);
    setAccessibleName(capitalised(name));
    // Before the view's own connection, which drops the selection.
    connect(model_, &ReportModel::modelAboutToBeReset, this, [this] { chosenBeforeReset_ = chosenRow(); });
    setModel(model_);
    styleTable(*this);
    setSelectionBehavior(SelectRows);
    setShowGrid(false);
    verticalHeader()->hide();
    connect(model_, &ReportModel::modelReset, this, [this] {
        markRow(chosenBeforeReset_);
        widenColumns();
        emit rearranged();
    });
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        if (!marking_)
            announceChoice();
    });
    connect(this, &QTableView::clicked, this, [this](const QModelIndex& index) {
        if (const std::optional<int> row = index.isValid() ? model_->rowAt(index.row()) : std::nullopt)
            emit rowOpened(*row);
    });
}

void ReportTable::setReport(std::vector<ReportColumn> columns, int rowCount) {
    markRow({});
    const QScopedValueRollback guard(replacing_, true);
    model_->setReport(std::move(columns), rowCount);
}

std::vector<ReportColumn> columnsOf(const ResultTable& whole, const ToneOfRow& toneOfRow) {
    const auto table = std::make_shared<const ResultTable>(whole.forReaders());
    std::vector<ReportColumn> columns;
    for (int column = 0; column < countOf(table->columns); ++column) {
        const ResultColumn& own = table->columns[column];
        columns.push_back(
            {toQt(own.title), toQt(own.help), own.numeric ? ReportColumn::Kind::Number : ReportColumn::Kind::Label,
             [table, column, toneOfRow](int row) {
                 const ResultCell& cell = table->rows[row][column];
                 return ReportCell{toQt(cell.text), cell.number, toneOfRow ? toneOfRow(row) : std::nullopt};
             }});
        columns.back().sortsDownFirst = own.key.starts_with("loading");
    }
    return columns;
}

void ReportTable::showTable(const ResultTable& whole, const ToneOfRow& toneOfRow) {
    renewReport(columnsOf(whole, toneOfRow), countOf(whole.rows));
}

void ReportTable::renewReport(std::vector<ReportColumn> columns, int rowCount) {
    const int scrolled = verticalScrollBar()->value();
    const std::optional<int> chosen = chosenRow();
    setReport(std::move(columns), rowCount);
    markRow(chosen < rowCount ? chosen : std::nullopt);
    verticalScrollBar()->setValue(scrolled);
}

void ReportTable::growTo(int rowCount) {
    const bool wasEmpty = model_->rowCount() == 0;
    model_->growTo(rowCount);
    if (wasEmpty)
        widenColumns();
}

/// Of the longest text among very many rows, since the view measures only a few, and a label is useless once cut.
int ReportTable::labelWidth(int column) const {
    constexpr int mostLines = 2000;
    QModelIndex longest;
    qsizetype letters = 0;
    for (int line = 0; line < std::min(mostLines, model_->rowCount()); ++line) {
        const QModelIndex cell = model_->index(line, column);
        if (const qsizetype own = cell.data().toString().size(); own > letters) {
            letters = own;
            longest = cell;
        }
    }
    return longest.isValid() ? sizeHintForIndex(longest).width() + 1 : 0;
}

int ReportTable::neededWidth(int column) const {
    using enum ReportColumn::Kind;
    const int letter = fontMetrics().averageCharWidth();
    const ReportColumn::Kind kind = model_->columns()[column].kind;
    int cells = kind == Prose ? 16 * letter : sizeHintForColumn(column);
    if (kind == Label)
        cells = std::max(cells, labelWidth(column));
    return std::max(std::min(cells, (kind == Name ? 16 : 44) * letter), horizontalHeader()->sectionSizeHint(column));
}

void ReportTable::widenColumns() {
    for (int column = 0; column < model_->columnCount(); ++column) {
        setColumnWidth(column, std::max(replacing_ ? 0 : columnWidth(column), neededWidth(column)));
        if (model_->columns()[column].kind == ReportColumn::Kind::Name)
            longestName_ = labelWidth(column);
    }
    shareWidth();
}

/// Names and prose share what the other columns leave. Where that is too little, the table scrolls.
void ReportTable::shareWidth() {
    const auto columnOf = [this](ReportColumn::Kind kind) {
        return placeIn(model_->columns(), [kind](const ReportColumn& own) { return own.kind == kind; });
    };
    const auto roomFor = [this](std::optional<int> column) {
        return viewport()->width() - horizontalHeader()->length() + (column ? columnWidth(*column) : 0);
    };
    const std::optional<int> prose = columnOf(ReportColumn::Kind::Prose);
    if (const std::optional<int> name = columnOf(ReportColumn::Kind::Name)) {
        const int room = prose ? (roomFor(name) + columnWidth(*prose)) / 2 : roomFor(name);
        setColumnWidth(*name, std::max(std::min(room, longestName_), neededWidth(*name)));
    }
    if (prose)
        setColumnWidth(*prose, std::max(roomFor(prose), neededWidth(*prose)));
}

void ReportTable::setPlaceholder(const QString& text) {
    placeholder_ = text;
    viewport()->update();
}

void ReportTable::fitHeight(int mostRows) {
    setFixedHeight(horizontalHeader()->sizeHint().height() + 2 * frameWidth() +
                   std::min(mostRows, model_->rowCount()) * verticalHeader()->defaultSectionSize());
}

QLineEdit* ReportTable::makeFilterField() {
    filterField_ = filterField(objectName() + "Filter");
    connect(filterField_, &QLineEdit::textChanged, model_, [this](const QString& words) { model_->setWords(words); });
    return filterField_;
}

void ReportTable::resetArrangement() {
    if (filterField_)
        filterField_->clear();
    sortByColumn(-1, Qt::AscendingOrder);
}

void ReportTable::setRowTest(std::function<bool(int row)> admits) {
    model_->setRowTest(std::move(admits));
}

void ReportTable::setGroups(std::vector<ReportGroup> groups, bool folded) {
    model_->setGroups(std::move(groups), folded);
}

const std::vector<int>& ReportTable::admittedRows() const {
    return model_->admittedRows();
}

std::optional<int> ReportTable::chosenLine() const {
    const QItemSelection selection = selectionModel()->selection();
    return selection.isEmpty() ? std::nullopt : std::optional(selection.last().top());
}

std::optional<int> ReportTable::chosenRow() const {
    const std::optional<int> line = chosenLine();
    return line ? model_->rowAt(*line) : std::nullopt;
}

void ReportTable::announceChoice() {
    if (const std::optional<int> row = chosenRow())
        emit rowChosen(*row);
    else if (const std::optional<int> line = chosenLine())
        emit groupChosen(model_->rowsAt(*line));
}

void ReportTable::markRow(std::optional<int> row) {
    if (row && row == chosenRow())
        return;
    const QScopedValueRollback guard(marking_, true);
    clearSelection();
    if (const int line = row ? model_->lineOf(*row) : -1; line >= 0)
        selectionModel()->setCurrentIndex(model_->index(line, 0),
                                          QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
}

void ReportTable::copyRows(bool all) const {
    QStringList titles;
    for (const ReportColumn& column : model_->columns())
        titles << textForSpreadsheet(column.title.simplified());
    TextBlock block{titles};
    for (int row = 0; row < model()->rowCount(); ++row) {
        if (!all && selectionModel()->hasSelection() && !selectionModel()->isRowSelected(row))
            continue;
        QStringList& cells = block.emplace_back();
        for (int column = 0; column < model()->columnCount(); ++column) {
            const QString text = model()->index(row, column).data().toString();
            const bool isNumber = model_->columns()[column].kind == ReportColumn::Kind::Number;
            cells << (isNumber ? numberForSpreadsheet(text) : textForSpreadsheet(text));
        }
    }
    copyBlock(block);
}

void ReportTable::keyPressEvent(QKeyEvent* event) {
    if (event->matches(QKeySequence::Copy))
        return copyRows();
    if (!chosenLine() || (event->key() != Qt::Key_Return && event->key() != Qt::Key_Enter))
        return QTableView::keyPressEvent(event);
    announceChoice();
    if (const std::optional<int> row = chosenRow())
        emit rowOpened(*row);
}

void ReportTable::mousePressEvent(QMouseEvent* event) {
    const QModelIndexList chosen = selectionModel()->selectedRows();
    const bool again = chosen.size() == 1 && chosen.front().row() == indexAt(event->pos()).row() &&
                       event->button() == Qt::LeftButton && event->modifiers() == Qt::NoModifier;
    QTableView::mousePressEvent(event);
    if (again)
        announceChoice();
}

void ReportTable::paintEvent(QPaintEvent* event) {
    QTableView::paintEvent(event);
    if (model_->rowCount() == 0)
        paintPlaceholder(*viewport(), model_->reportRows() == 0 ? placeholder_ : tr("No row passes the filter."));
}

void ReportTable::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    shareWidth();
}

} // namespace gridwright
