#pragma once

#include "ui/common/theme.h"

#include <QIcon>
#include <QTableView>

#include <algorithm>
#include <functional>
#include <optional>

namespace gridwright {

struct ReportCell {
    QString text;
    std::optional<double> number; ///< What it sorts by; text sorts by itself.
    std::optional<Tone> tone;
    QIcon icon;
};

/// Rounded to at most `decimals` places; empty for nothing.
ReportCell numberCell(std::optional<double> number, int decimals = 3);

struct ReportColumn {
    enum class Kind {
        Label,
        Number,
        Prose, ///< Takes the width that is left.
    };

    QString title;
    QString help;
    Kind kind = Kind::Number;
    std::function<ReportCell(int row)> cell;
};

/// The first of the rows that passes the test.
template <class Rows, class Test>
std::optional<int> placeIn(const Rows& rows, Test test) {
    const auto found = std::ranges::find_if(rows, test);
    return found == rows.end() ? std::nullopt : std::optional(static_cast<int>(found - rows.begin()));
}

class ReportModel;
struct ResultTable;

/// A read-only table of results that sorts and copies. Cells are made as they come into view.
/// Rows in this interface are the report's own, however the user has sorted them.
class ReportTable : public QTableView {
    Q_OBJECT

public:
    explicit ReportTable(const QString& name);

    void setReport(std::vector<ReportColumn> columns, int rowCount);
    /// Keeps the scrolling and the chosen row.
    void showTable(const ResultTable& whole, const std::function<std::optional<Tone>(int row)>& toneOfRow);
    void growTo(int rowCount);
    void clearReport() { setReport({}, 0); }
    /// What to say while there are no rows.
    void setPlaceholder(const QString& text);
    /// Makes the table as high as its rows, up to `mostRows`, for a panel that scrolls as a whole.
    void fitHeight(int mostRows);

    std::optional<int> chosenRow() const;
    /// Selects a row, or none, without emitting rowChosen.
    void markRow(std::optional<int> row);
    /// Puts the headings and the selected rows on the clipboard; all rows if none is selected, or with `all`.
    void copyRows(bool all = false) const;

signals:
    /// By mouse or keyboard.
    void rowChosen(int row);
    /// By a click or Enter.
    void rowOpened(int row);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void fitColumns();

    ReportModel* model_;
    QString placeholder_;
    bool marking_ = false;
};

} // namespace gridwright
