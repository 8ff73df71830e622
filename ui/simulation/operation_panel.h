#pragma once

#include "ui/common/report_column.h"
#include "ui/simulation/shown_year.h"

#include <QWidget>

class QLabel;

namespace gridwright {

class Choice;
class PlaceTable;

/// The shown year's corridors, buses, generators, fuels and links, in tables whose rows point at the diagram.
class OperationPanel : public QWidget {
    Q_OBJECT

public:
    OperationPanel(Document& document, const ShownYear& shown);

protected:
    void showEvent(QShowEvent* event) override;

private:
    enum class Listed { Corridors, Buses, Generators, Fuels, Links };

    void list();
    void describe();
    std::optional<ReportColumn> columnOfHour() const;
    Selection placeOf(int row) const;

    Document& document_;
    const ShownYear& shown_;
    Choice* choice_;
    QLabel* caption_;
    PlaceTable* table_;
    Listed listed_ = Listed::Corridors;
    std::vector<Selection> places_; ///< By row, in the simulated case.
};

} // namespace gridwright
