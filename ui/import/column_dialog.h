#pragma once

#include "engine/formats/csv/csv_table.h"

#include <QDialog>

class QPushButton;
class QTableWidget;

namespace gridwright {

class Choice;
class Notice;

/// Asks what the columns of a table hold, and shows its first rows as they would be read.
class ColumnDialog : public QDialog {
    Q_OBJECT

public:
    ColumnDialog(ColumnQuestion question, QWidget* parent);

    /// For the columns that the reader could not settle, and those that the user changed.
    ColumnChoices choices() const;

private:
    struct Line {
        int column = 0; ///< In the file.
        Choice* key = nullptr;
        Choice* unit = nullptr;
    };

    void addLine(int column);
    void offerUnits(const Line& line);
    ColumnMeaning meaningIn(const Line& line) const;
    QString sampleOf(int column, const ColumnMeaning& meaning) const;
    QString obstacle() const;
    void refresh();

    ColumnQuestion question_;
    std::vector<Line> lines_;
    QTableWidget* table_;
    Notice* obstacle_;
    QPushButton* accept_ = nullptr;
};

} // namespace gridwright
