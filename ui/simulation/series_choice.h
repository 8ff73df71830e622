#pragma once

#include "ui/simulation/hourly_series.h"
#include "ui/simulation/shown_year.h"

#include <QWidget>

namespace gridwright {

class Choice;

/// Chooses a quantity, and the bus, corridor, link or generator that it is of. That follows the selection.
class SeriesChoice : public QWidget {
    Q_OBJECT

public:
    SeriesChoice(const Document& document, const ShownYear& shown);

    const HourlySeries& series() const { return series_; }

signals:
    void changed();

private:
    void offer();
    std::optional<int> selectedRow() const;

    const Document& document_;
    const ShownYear& shown_;
    Choice* quantity_;
    Choice* row_;
    std::vector<const HourlyQuantity*> quantities_; ///< By item.
    std::vector<int> rows_;                         ///< By item.
    std::optional<int> wantedRow_;
    HourlySeries series_;
};

} // namespace gridwright
