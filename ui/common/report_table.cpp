#include "ui/common/report_table.h"

#include "engine/model/text.h"
#include "engine/report/result_table.h"
#include "ui/common/clipboard.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <QSortFilterProxyModel>

namespace gridwright {

ReportCell numberCell(std::optional<double> number, int decimals) {
    return {number ? toQt(formatNumber(*number, decimals)) : QString(), number.value_or(-infinity)};
}

class ReportModel : public QAbstractTableModel {
public:
    explicit ReportModel(QObject* parent) : QAbstractTableModel(parent) {
        sorted_.setSourceModel(this);
        sorted_.setSortRole(Qt::UserRole);
    }

    QSortFilterProxyModel& sorted() { return sorted_; }
    const std::vector<ReportColumn>& columns() const { return columns_; }

    void setReport(std::vector<ReportColumn> columns, int rows) {
        beginResetModel();
        columns_ = std::move(columns);
        rows_ = rows;
        endResetModel();
    }

    void growTo(int rows) {
        if (rows <= rows_)
            return;
        beginInsertRows({}, rows_, rows - 1);
        rows_ = rows;
        endInsertRows();
    }

    int rowCount(const QModelIndex& parent = {}) const override { return parent.isValid() ? 0 : rows_; }
    int columnCount(const QModelIndex& parent = {}) const override { return parent.isValid() ? 0 : countOf(columns_); }

    QVariant data(const QModelIndex& index, int role) const override {
        const ReportColumn& column = columns_[index.column()];
        const auto cell = [&] { return column.cell(index.row()); };
        switch (role) {
        case Qt::DisplayRole:
            return cell().text;
        case Qt::UserRole: {
            const ReportCell own = cell();
            return own.number ? QVariant(*own.number) : own.text;
        }
        case Qt::ToolTipRole:
            return column.kind == ReportColumn::Kind::Prose ? asRichText(cell().text) : QVariant();
        case Qt::ForegroundRole: {
            const std::optional<Tone> tone = cell().tone;
            return tone ? toneColor(*tone) : QVariant();
        }
        case Qt::DecorationRole: {
            const QIcon icon = cell().icon;
            return icon.isNull() ? QVariant() : icon;
        }
        case Qt::TextAlignmentRole:
            return alignmentOf(column);
        default:
            return {};
        }
    }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (orientation == Qt::Vertical || section < 0 || section >= countOf(columns_))
            return {};
        const ReportColumn& column = columns_[section];
        if (role == Qt::DisplayRole)
            return column.title;
        if (role == Qt::TextAlignmentRole)
            return alignmentOf(column);
        return role == Qt::ToolTipRole ? asRichText(column.help) : QVariant();
    }

private:
    static int alignmentOf(const ReportColumn& column) {
        return (Qt::AlignVCenter | (column.kind == ReportColumn::Kind::Number ? Qt::AlignRight : Qt::AlignLeft))
            .toInt();
    }

    std::vector<ReportColumn> columns_;
    int rows_ = 0;
    QSortFilterProxyModel sorted_;
};

ReportTable::ReportTable(const QString& name) : model_(new ReportModel(this)) {
    setObjectName(name);
    setAccessibleName(capitalised(name));
    setModel(&model_->sorted());
    styleTable(*this);
    setSelectionBehavior(SelectRows);
    setShowGrid(false);
    verticalHeader()->hide();
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        if (const std::optional<int> row = chosenRow(); row && !marking_)
            emit rowChosen(*row);
    });
    connect(this, &QTableView::clicked, this,
            [this](const QModelIndex& index) { emit rowOpened(model_->sorted().mapToSource(index).row()); });
}

void ReportTable::setReport(std::vector<ReportColumn> columns, int rowCount) {
    model_->setReport(std::move(columns), rowCount);
    fitColumns();
}

void ReportTable::showTable(const ResultTable& whole, const std::function<std::optional<Tone>(int row)>& toneOfRow) {
    const auto table = std::make_shared<const ResultTable>(whole.forReaders());
    std::vector<ReportColumn> columns;
    for (int column = 0; column < countOf(table->columns); ++column) {
        const ResultColumn& own = table->columns[column];
        columns.push_back({toQt(own.title), toQt(own.help),
                           own.numeric ? ReportColumn::Kind::Number : ReportColumn::Kind::Label,
                           [table, column, toneOfRow](int row) {
                               const ResultCell& cell = table->rows[row][column];
                               return ReportCell{toQt(cell.text), cell.number, toneOfRow(row)};
                           }});
    }
    const int scrolled = verticalScrollBar()->value();
    const std::optional<int> chosen = chosenRow();
    setReport(std::move(columns), countOf(table->rows));
    markRow(chosen < countOf(table->rows) ? chosen : std::nullopt);
    verticalScrollBar()->setValue(scrolled);
}

void ReportTable::growTo(int rowCount) {
    const bool wasEmpty = model_->rowCount() == 0;
    model_->growTo(rowCount);
    if (wasEmpty)
        fitColumns();
}

void ReportTable::fitColumns() {
    for (int column = 0; column < model_->columnCount(); ++column) {
        const bool prose = model_->columns()[column].kind == ReportColumn::Kind::Prose;
        horizontalHeader()->setSectionResizeMode(column, prose ? QHeaderView::Stretch : QHeaderView::Interactive);
        if (!prose)
            setColumnWidth(column, std::max(sizeHintForColumn(column), horizontalHeader()->sectionSizeHint(column)));
    }
}

void ReportTable::setPlaceholder(const QString& text) {
    placeholder_ = text;
    viewport()->update();
}

void ReportTable::fitHeight(int mostRows) {
    setFixedHeight(horizontalHeader()->sizeHint().height() + 2 * frameWidth() +
                   std::min(mostRows, model_->rowCount()) * verticalHeader()->defaultSectionSize());
}

std::optional<int> ReportTable::chosenRow() const {
    const QItemSelection selection = selectionModel()->selection();
    if (selection.isEmpty())
        return std::nullopt;
    return model_->sorted().mapToSource(selection.last().topLeft()).row();
}

void ReportTable::markRow(std::optional<int> row) {
    if (row == chosenRow())
        return;
    const QScopedValueRollback guard(marking_, true);
    clearSelection();
    if (row)
        setCurrentIndex(model_->sorted().mapFromSource(model_->index(*row, 0)));
}

void ReportTable::copyRows(bool all) const {
    QStringList titles;
    for (const ReportColumn& column : model_->columns())
        titles << textForSpreadsheet(column.title);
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
    const std::optional<int> row = chosenRow();
    if (event->matches(QKeySequence::Copy))
        copyRows();
    else if (row && (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter))
        emit rowOpened(*row);
    else
        QTableView::keyPressEvent(event);
}

void ReportTable::paintEvent(QPaintEvent* event) {
    QTableView::paintEvent(event);
    if (model_->rowCount() == 0)
        paintPlaceholder(*viewport(), placeholder_);
}

} // namespace gridwright
