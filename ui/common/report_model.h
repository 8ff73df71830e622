#pragma once

#include "ui/common/report_column.h"
#include "ui/common/word_filter.h"

#include <QAbstractTableModel>

namespace gridwright {

/// Lays the rows of a report out as lines: filtered, sorted, and under the headings of their groups.
class ReportModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    /// Ends any grouping, and keeps the sorting and the filters.
    void setReport(std::vector<ReportColumn> columns, int rows);
    void growTo(int rows);
    void setWords(const QString& typed);
    /// A null test admits every row.
    void setRowTest(std::function<bool(int row)> admits);
    /// Folded, only the headings show.
    void setGroups(std::vector<ReportGroup> groups, bool folded);

    const std::vector<ReportColumn>& columns() const { return columns_; }
    int reportRows() const { return rows_; }
    /// Those that pass the filters, in the report's order.
    const std::vector<int>& admittedRows() const { return admitted_; }
    /// Nothing for a heading.
    std::optional<int> rowAt(int line) const;
    /// The line's own row, or those under a heading.
    std::vector<int> rowsAt(int line) const;
    /// -1 if the row does not show.
    int lineOf(int row) const;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    void sort(int column, Qt::SortOrder order) override;

private:
    struct Line {
        int index = 0; ///< Of a row, or of one of the shown groups.
        bool isHeading = false;
    };

    bool admits(int row) const;
    std::vector<int> sorted(std::vector<int> rows) const;
    /// Lays the lines out afresh after the change.
    void rearrange(const std::function<void()>& change);
    ReportCell cellAt(const QModelIndex& index) const;

    std::vector<ReportColumn> columns_;
    int rows_ = 0;
    WordFilter words_;
    std::function<bool(int)> rowTest_;
    int sortColumn_ = -1;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
    std::vector<ReportGroup> groups_;
    bool folded_ = false;
    std::vector<int> admitted_;
    std::vector<ReportGroup> shownGroups_; ///< With their admitted rows alone.
    std::vector<Line> lines_;
};

} // namespace gridwright
