#pragma once

#include "ui/tables/sheet_view.h"

class QCheckBox;
class QHBoxLayout;
class QLabel;
class QLineEdit;
class QPushButton;

namespace gridwright {

class Notice;

/// One editable table with its buttons, filter and totals. Its selected rows are the document's selection.
class TablePage : public QWidget {
    Q_OBJECT

public:
    TablePage(Document& document, const CaseReview& review, TableSpec spec);

    const TableSpec& spec() const { return model_.spec(); }
    void addButton(QPushButton* button);
    /// Makes the cell current and gives it the focus.
    void showCell(int row, std::string_view key);
    /// Scrolls to the document's selection and takes the focus.
    void showSelection();
    void deleteSelected() { view_->deleteSelected(); }

protected:
    void showEvent(QShowEvent* event) override;
    CaseTableModel& model() { return model_; }
    SheetView& sheet() const { return *view_; }
    Notice& notice() const { return *refusal_; }
    /// Under the table, with a handle between them.
    void addBelow(QWidget* widget);

private:
    void connectParts();
    void applyFilters();
    /// Clears the typed filter and, if that is not enough, the document's.
    void liftFiltersUntil(const std::function<bool()>& isInView);
    void publishSelection();
    void followSelection();
    void refreshSummary();
    void chooseColumns();
    void startOver();

    Document& document_;
    CaseTableModel model_;
    SheetView* view_;
    QHBoxLayout* buttons_;
    QPushButton* remove_;
    QLineEdit* filter_;
    QCheckBox* allColumns_;
    QLabel* totals_;
    Notice* refusal_;
    bool following_ = false;
};

} // namespace gridwright
