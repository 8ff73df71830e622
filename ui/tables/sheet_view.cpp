#include "ui/tables/sheet_view.h"

#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/common/word_filter.h"

#include <QAction>
#include <QHeaderView>
#include <QInputDialog>
#include <QLineEdit>
#include <QSortFilterProxyModel>
#include <QStyledItemDelegate>

#include <QComboBox>
#include <algorithm>
#include <map>
#include <set>

namespace gridwright {
namespace {

/// Keeps what is being typed when the table is refreshed from the background, by a review or a layout.
class PatientDelegate : public QStyledItemDelegate {
public:
    PatientDelegate(const CaseTableModel& source, QObject* parent) : QStyledItemDelegate(parent), source_(source) {}

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                          const QModelIndex& index) const override {
        const QStringList choices = source_.choicesIn(index.column());
        if (choices.isEmpty())
            return QStyledItemDelegate::createEditor(parent, option, index);
        auto* choice = new QComboBox(parent);
        choice->addItems(choices);
        // Merely opening the cell must not replace a word that is misspelt.
        if (!choices.contains(index.data().toString()))
            choice->addItem(index.data().toString());
        choice->setCurrentText(index.data().toString());
        auto* self = const_cast<PatientDelegate*>(this);
        connect(choice, &QComboBox::activated, self, [self, choice] { emit self->commitData(choice); });
        return choice;
    }

    void setEditorData(QWidget* editor, const QModelIndex& index) const override {
        if (const auto* field = qobject_cast<QLineEdit*>(editor); !field || !field->isModified())
            QStyledItemDelegate::setEditorData(editor, index);
    }

private:
    const CaseTableModel& source_;
};

} // namespace

class SheetView::Sieve : public QSortFilterProxyModel {
public:
    Sieve(const CaseTableModel& source, QTableView* view) : QSortFilterProxyModel(view), source_(source), view_(view) {
        // A row stays where it is while it is being edited.
        setDynamicSortFilter(false);
        connect(&source, &CaseTableModel::dataChanged, this, [this] { ranks_.clear(); });
        connect(&source, &CaseTableModel::modelAboutToBeReset, this, [this] { ranks_.clear(); });
    }

    void setWords(const QString& words) {
        static const QRegularExpression notOfNumber(R"([^\d. ])");
        words_ = WordFilter(words);
        seeksLabel_ = words.contains(notOfNumber);
        // One new layout is much quicker than removing thousands of scattered rows in turn.
        invalidate();
    }

    bool isFiltering() const { return !words_.isEmpty() || source_.isLimitedToPart(); }

protected:
    bool filterAcceptsRow(int row, const QModelIndex& /*parent*/) const override {
        if (!source_.isInPart(row))
            return false;
        if (words_.isEmpty())
            return true;
        QStringList cells;
        cells.reserve(source_.columnCount() + 1);
        if (seeksLabel_)
            cells << source_.labelOf(row);
        for (int column = 0; column < source_.columnCount(); ++column) {
            if (!view_->isColumnHidden(column))
                addIfItMayMatch(cells, row, column);
        }
        return words_.admits(cells);
    }

    bool lessThan(const QModelIndex& left, const QModelIndex& right) const override {
        if (ranks_.empty() || rankedColumn_ != left.column()) {
            rankedColumn_ = left.column();
            ranks_.clear();
            for (int row = 0; row < source_.rowCount(); ++row)
                ranks_.push_back(rankOf(source_.index(row, rankedColumn_)));
        }
        return ranks_[left.row()] < ranks_[right.row()];
    }

private:
    using Rank = std::tuple<int, double, QString>;

    /// Writing out numbers would take most of a filter's time. Few may match, and those are mostly all the same.
    void addIfItMayMatch(QStringList& cells, int row, int column) const {
        const Column::Kind kind = source_.spec().columns[column].kind;
        if (kind == Column::Kind::Text)
            cells << source_.index(row, column).data().toString();
        if (kind != Column::Kind::Number || !words_.seeksNumber())
            return;
        const std::optional<double> number = source_.numberAt(row, column);
        if (!number || !words_.mayFind(*number))
            return;
        if (std::exchange(lastNumber_, number) != number)
            lastNumberText_ = source_.index(row, column).data().toString();
        cells << lastNumberText_;
    }

    Rank rankOf(const QModelIndex& cell) const {
        if (const std::optional<double> number = source_.numberAt(cell.row(), cell.column()))
            return {0, *number, {}};
        const QString text = cell.data(Qt::EditRole).toString();
        return {cell.data(Qt::CheckStateRole).toInt(), parseNumber(text.toStdString()).value_or(infinity),
                text.toCaseFolded()};
    }

    const CaseTableModel& source_;
    const QTableView* view_;
    WordFilter words_;
    bool seeksLabel_ = false; ///< The numbers in a label such as "2-6" are in the cells too.
    mutable std::optional<double> lastNumber_;
    mutable QString lastNumberText_;
    mutable std::vector<Rank> ranks_; ///< By row, so that a sort reads each cell only once.
    mutable int rankedColumn_ = 0;
};

SheetView::SheetView(CaseTableModel& source) : source_(source), sieve_(new Sieve(source, this)) {
    sieve_->setSourceModel(&source);
    setModel(sieve_);
    setItemDelegate(new PatientDelegate(source, this));
    setAccessibleName(source.spec().title);
    styleTable(*this);
    allowSorting(*this);
    horizontalHeader()->setTextElideMode(Qt::ElideRight);
    setContextMenuPolicy(Qt::ActionsContextMenu);

    addCommand(tr("&Copy"), QKeySequence::Copy, [this] { copy(false); });
    addCommand(tr("Copy with &headings"), Qt::CTRL | Qt::SHIFT | Qt::Key_C, [this] { copy(true); });
    addCommand(tr("&Paste"), QKeySequence::Paste, [this] { paste(); });
    addCommand(tr("Select the whole co&lumn"), Qt::CTRL | Qt::Key_Space,
               [this] { selectColumn(currentIndex().column()); });
    addCommand(tr("&Fill down"), Qt::CTRL | Qt::Key_D, [this] { fillDown(); });
    addCommand(tr("&Scale by a percentage…"), Qt::CTRL | Qt::Key_M, [this] { askToScale(); });
    if (source.spec().moveLastRow) {
        addCommand(tr("&Insert a row above"), Qt::CTRL | Qt::Key_I, [this] {
            const int row = std::max(0, sourceRow(currentIndex().row()));
            if (source_.addRow(row))
                emit rowInserted(row);
        });
    }
    addCommand(tr("&Remove the rows"), {}, [this] { source_.deleteRows(selectedRows()); });
}

void SheetView::addCommand(const QString& text, const QKeySequence& keys, const std::function<void()>& act) {
    QAction* action = addAction(text, keys, this, act);
    action->setShortcutContext(Qt::WidgetShortcut);
    action->setShortcutVisibleInContextMenu(true);
}

void SheetView::setFilter(const QString& words) {
    sieve_->setWords(words);
}

void SheetView::widenColumns() {
    const int letter = fontMetrics().averageCharWidth();
    widest_.resize(source_.columnCount());
    for (int column = 0; column < source_.columnCount(); ++column) {
        if (isColumnHidden(column))
            continue;
        // The marked cells may all be out of view, where their icons are not measured.
        const int icon = source_.hasFindingsIn(column) ? style()->pixelMetric(QStyle::PM_SmallIconSize) + letter : 0;
        const int needed = std::max(horizontalHeader()->sectionSizeHint(column),
                                    std::min(sizeHintForColumn(column), 40 * letter) + icon);
        if (needed > widest_[column])
            setColumnWidth(column, std::max(columnWidth(column), widest_[column] = needed));
    }
}

void SheetView::resetColumn(int column, int width) {
    showColumn(column);
    setColumnWidth(column, width);
    widest_.clear();
}

int SheetView::sourceRow(int row) const {
    return sieve_->mapToSource(sieve_->index(row, 0)).row();
}

std::vector<int> SheetView::selectedRows() const {
    std::set<int> rows;
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
        for (int row = range.top(); row <= range.bottom(); ++row)
            rows.insert(sourceRow(row));
    }
    return {rows.begin(), rows.end()};
}

void SheetView::selectRows(const std::vector<int>& rows) {
    std::vector<int> shown;
    for (const int row : rows) {
        if (const QModelIndex cell = sieve_->mapFromSource(source_.index(row, 0)); cell.isValid())
            shown.push_back(cell.row());
    }
    std::ranges::sort(shown);
    QItemSelection ranges;
    for (int first = 0, last = 0; first < countOf(shown); first = ++last) {
        while (last + 1 < countOf(shown) && shown[last + 1] == shown[last] + 1)
            ++last;
        ranges.select(sieve_->index(shown[first], 0), sieve_->index(shown[last], sieve_->columnCount() - 1));
    }
    selectionModel()->select(ranges, QItemSelectionModel::ClearAndSelect);
    if (!shown.empty())
        selectionModel()->setCurrentIndex(sieve_->index(shown.front(), 0), QItemSelectionModel::NoUpdate);
}

bool SheetView::showCell(int row, int column) {
    const QModelIndex cell = sieve_->mapFromSource(source_.index(row, column));
    showColumn(column);
    selectionModel()->setCurrentIndex(cell, QItemSelectionModel::ClearAndSelect);
    scrollTo(cell);
    setFocus();
    return cell.isValid();
}

void SheetView::showRow(int row) {
    const QModelIndex cell = sieve_->mapFromSource(source_.index(row, std::max(currentIndex().column(), 1)));
    selectionModel()->setCurrentIndex(cell, QItemSelectionModel::ClearAndSelect);
    scrollTo(cell, PositionAtCenter);
}

QModelIndexList SheetView::selectedCells() const {
    QModelIndexList cells = selectedIndexes();
    std::sort(cells.begin(), cells.end());
    return cells;
}

CellEdit SheetView::editOf(const QModelIndex& cell, const QString& text) const {
    return {sourceRow(cell.row()), cell.column(), text};
}

void SheetView::deleteSelected() {
    const QItemSelection ranges = selectionModel()->selection();
    if (std::ranges::all_of(
            ranges, [this](const QItemSelectionRange& range) { return range.width() == sieve_->columnCount(); }))
        source_.deleteRows(selectedRows());
    else
        fillSelection(tr("Clear cells"), {});
}

void SheetView::fillSelection(const QString& undoText, const QString& text) {
    std::vector<CellEdit> edits;
    for (const QModelIndex& cell : selectedCells())
        edits.push_back(editOf(cell, text));
    source_.editCells(undoText, edits);
}

void SheetView::copy(bool withHeadings) const {
    std::set<int> rows;
    std::set<int> columns;
    for (const QModelIndex& cell : selectedCells()) {
        rows.insert(cell.row());
        columns.insert(cell.column());
    }
    TextBlock block;
    if (withHeadings) {
        QStringList& headings = block.emplace_back();
        for (const int column : columns)
            headings << source_.headerData(column, Qt::Horizontal, Qt::DisplayRole).toString();
    }
    for (const int row : rows) {
        QStringList& cells = block.emplace_back();
        for (const int column : columns) {
            const QString text = source_.exactText(sourceRow(row), column);
            const bool isNumber = source_.spec().columns[column].kind == Column::Kind::Number;
            cells << (isNumber ? numberForSpreadsheet(text) : textForSpreadsheet(text));
        }
    }
    if (!rows.empty())
        copyBlock(block);
}

void SheetView::paste() {
    if (pasteWhole && pasteWhole())
        return;
    const TextBlock block = source_.blockToPaste(this);
    const QModelIndexList cells = selectedCells();
    if (block.isEmpty())
        return;
    if (block.size() == 1 && block.front().size() == 1 && !cells.isEmpty())
        return fillSelection(tr("Paste"), block.front().front());
    const QModelIndex corner = cells.value(0);
    PasteTarget target{.isFiltered = sieve_->isFiltering()};
    for (int row = std::max(0, corner.row()); row < sieve_->rowCount(); ++row)
        target.rows.push_back(sourceRow(row));
    for (int column = std::max(0, corner.column()); column < sieve_->columnCount(); ++column) {
        if (!isColumnHidden(column))
            target.columns.push_back(column);
    }
    source_.paste(block, target);
}

void SheetView::fillDown() {
    std::map<int, QString> tops;
    std::vector<CellEdit> edits;
    for (const QModelIndex& cell : selectedCells()) {
        const auto [top, isTop] =
            tops.try_emplace(cell.column(), source_.exactText(sourceRow(cell.row()), cell.column()));
        if (!isTop)
            edits.push_back(editOf(cell, top->second));
    }
    source_.editCells(tr("Fill down"), edits);
}

void SheetView::askToScale() {
    bool accepted = false;
    const double percent = QInputDialog::getDouble(this, tr("Scale by a percentage"),
                                                   tr("Change the selected numbers by (%; negative to lower them):"),
                                                   10, -100, 10000, 2, &accepted);
    if (!accepted)
        return;
    std::vector<CellEdit> edits;
    for (const QModelIndex& cell : selectedCells()) {
        if (const std::optional<double> number = source_.numberAt(sourceRow(cell.row()), cell.column()))
            edits.push_back(editOf(cell, editableNumber(*number * (1 + percent / 100))));
    }
    source_.editCells(tr("Scale by %1 %").arg(percent), edits);
}

QString SheetView::totals() const {
    const auto rowsBetween = [this](int top, int bottom) {
        std::vector<int> rows;
        for (int row = top; row <= bottom; ++row)
            rows.push_back(sourceRow(row));
        return rows;
    };
    const std::vector<Column>& columns = source_.spec().columns;
    const int rows = sieve_->rowCount();
    QStringList parts{rows == source_.rowCount() ? toQt(countInWords(rows, "row"))
                                                 : tr("%1 of %2 rows").arg(rows).arg(source_.rowCount())};
    for (int column = 0; column < countOf(columns); ++column) {
        const Column& own = columns[column];
        if (own.summed && !isColumnHidden(column))
            parts << QString("%1: %2 %3")
                         .arg(own.title, toQt(formatNumber(source_.totalOf(rowsBetween(0, rows - 1), column))),
                              own.unit)
                         .trimmed();
    }
    const QItemSelection ranges = selectionModel()->selection();
    const int column = ranges.isEmpty() ? 0 : ranges.front().left();
    double selectedSum = 0;
    int selectedCount = 0;
    for (const QItemSelectionRange& range : ranges) {
        if (range.left() != column || range.width() > 1 || columns[column].kind != Column::Kind::Number)
            return parts.join("  ·  ");
        selectedSum += source_.sumOf(rowsBetween(range.top(), range.bottom()), column);
        selectedCount += range.height();
    }
    if (selectedCount > 1)
        parts << tr("Sum of the %1 selected: %2").arg(selectedCount).arg(toQt(formatNumber(selectedSum)));
    return parts.join("  ·  ");
}

} // namespace gridwright
