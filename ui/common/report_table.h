#pragma once

#include "ui/common/report_column.h"

#include <QTableView>

#include <algorithm>

class QLineEdit;

namespace gridwright {

/// The first of the rows that passes the test.
template <class Rows, class Test>
std::optional<int> placeIn(const Rows& rows, Test test) {
    const auto found = std::ranges::find_if(rows, test);
    return found == rows.end() ? std::nullopt : std::optional(static_cast<int>(found - rows.begin()));
}

class ReportModel;
struct ResultTable;

using ToneOfRow = std::function<std::optional<Tone>(int row)>;

/// Those that readers get.
std::vector<ReportColumn> columnsOf(const ResultTable& whole, const ToneOfRow& toneOfRow = {});

/// A read-only table of results that sorts, filters, groups and copies. Cells are made as they come into view.
/// Rows in this interface are the report's own, however the user has arranged them.
class ReportTable : public QTableView {
    Q_OBJECT

public:
    explicit ReportTable(const QString& name);

    void setReport(std::vector<ReportColumn> columns, int rowCount);
    /// These two keep the scrolling and the chosen row.
    void renewReport(std::vector<ReportColumn> columns, int rowCount);
    void showTable(const ResultTable& whole, const ToneOfRow& toneOfRow = {});
    void growTo(int rowCount);
    void clearReport() { setReport({}, 0); }
    /// What to say while there are no rows.
    void setPlaceholder(const QString& text);
    /// Makes the table as high as its rows, up to `mostRows`, for a panel that scrolls as a whole.
    void fitHeight(int mostRows);

    /// A field whose words filter the rows, for the caller to lay out.
    QLineEdit* makeFilterField();
    /// Empties that field, and restores the report's own order.
    void resetArrangement();
    /// Hides the rows that fail it, in this report and in later ones. A null test hides none.
    void setRowTest(std::function<bool(int row)> admits);
    /// Gives each group a heading with its subtotals, until the next report. Folded, only the headings show.
    void setGroups(std::vector<ReportGroup> groups, bool folded);
    /// Those that pass the filters.
    const std::vector<int>& admittedRows() const;

    std::optional<int> chosenRow() const;
    /// Selects a row, or none, without emitting rowChosen.
    void markRow(std::optional<int> row);
    /// Puts the headings and the selected rows on the clipboard; all rows if none is selected, or with `all`.
    void copyRows(bool all = false) const;

signals:
    /// By mouse or keyboard. A click or Enter on the chosen row chooses it again.
    void rowChosen(int row);
    /// The same for the heading of a group.
    void groupChosen(const std::vector<int>& rows);
    /// By a click or Enter.
    void rowOpened(int row);
    /// The admitted rows may have changed.
    void rearranged();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    std::optional<int> chosenLine() const;
    void announceChoice();
    int labelWidth(int column) const;
    int neededWidth(int column) const;
    void widenColumns();
    void shareWidth();

    ReportModel* model_;
    QLineEdit* filterField_ = nullptr;
    QString placeholder_;
    std::optional<int> chosenBeforeReset_;
    int longestName_ = 0;
    bool replacing_ = false; ///< The widths of the last report do not count.
    bool marking_ = false;
};

} // namespace gridwright
