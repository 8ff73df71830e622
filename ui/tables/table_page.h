#pragma once

#include "ui/tables/case_table_model.h"

#include <QWidget>

class QCheckBox;
class QHBoxLayout;
class QPushButton;
class QTableView;

namespace gridwright {

class Notice;

/// One editable table with its buttons. Its selected rows are the document's selection.
class TablePage : public QWidget {
    Q_OBJECT

public:
    TablePage(Document& document, const CaseReview& review, TableSpec spec);

    const TableSpec& spec() const { return model_.spec(); }
    void addButton(QPushButton* button);
    /// Makes the cell current and gives it the focus.
    void showCell(int row, std::string_view key);
    /// Removes the rows if they are selected whole, and otherwise empties the selected cells.
    void deleteSelected();

private:
    std::vector<int> selectedRows() const;
    void addRow();
    void publishSelection();
    void followSelection();
    void chooseColumns();
    void fitColumns();

    Document& document_;
    CaseTableModel model_;
    QTableView* view_;
    QHBoxLayout* buttons_;
    QPushButton* remove_;
    QCheckBox* allColumns_;
    Notice* refusal_;
    bool following_ = false;
};

} // namespace gridwright
