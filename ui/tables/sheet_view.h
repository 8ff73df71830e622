#pragma once

#include "ui/tables/case_table_model.h"

#include <QTableView>

namespace gridwright {

/// A table of the case that behaves as a spreadsheet does: it sorts, filters, copies, pastes, fills and scales.
/// Rows in this interface are the case's, however they are sorted.
class SheetView : public QTableView {
    Q_OBJECT

public:
    explicit SheetView(CaseTableModel& source);

    /// Shows the rows that hold every word, of those in the document's part of the network.
    void setFilter(const QString& words);
    /// Makes room where a heading or the cells need more than they have before, so that a column that the user has
    /// narrowed stays so.
    void widenColumns();
    void resetColumn(int column, int width);
    /// Puts the rows back in the case's order.
    void unsort() { sortByColumn(-1, Qt::AscendingOrder); }

    /// In ascending order.
    std::vector<int> selectedRows() const;
    void selectRows(const std::vector<int>& rows);
    /// Makes the cell current and gives it the focus. False if the filter hides it.
    bool showCell(int row, int column);
    /// Moves to the row, if the filter lets it show, and stays in the column.
    void showRow(int row);
    void paste();
    /// Removes the rows if they are selected whole, and otherwise empties the selected cells.
    void deleteSelected();
    /// The sum of the selected numbers or, without several, the totals of the rows in view.
    QString totals() const;

    /// Gets the first try at a paste, and returns whether it has dealt with it. It may be null.
    std::function<bool()> pasteWhole;

signals:
    void rowInserted(int row);

private:
    class Sieve;

    void addCommand(const QString& text, const QKeySequence& keys, const std::function<void()>& act);
    int sourceRow(int row) const;
    /// Visible ones, row by row.
    QModelIndexList selectedCells() const;
    CellEdit editOf(const QModelIndex& cell, const QString& text) const;
    void copy(bool withHeadings) const;
    void fillSelection(const QString& undoText, const QString& text);
    void fillDown();
    void askToScale();

    CaseTableModel& source_;
    Sieve* sieve_;
    std::vector<int> widest_; ///< By column: the most that it has needed.
};

} // namespace gridwright
