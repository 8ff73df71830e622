#pragma once

#include "ui/simulation/hourly_series.h"
#include "ui/simulation/simulation_plot.h"

namespace gridwright {

/// A quantity with a column for each day and a row for each hour of the day. Each period begins a new day.
class HeatMap : public SimulationPlot {
public:
    explicit HeatMap(ShownYear& shown);

    void showSeries(const HourlySeries& series);

protected:
    QString draw() override;
    void markHour() override;
    std::optional<int> hourAt(QPointF coordinates) const override;
    QStringList figuresAt(int hour) const override;

private:
    void fillCells(QCPColorMapData& cells) const;
    void colour(QCPColorMap& map);
    void labelDays();
    /// The hours from the start of the first column to that of the row.
    double offsetOf(int hour) const;

    HourlySeries series_;
    std::vector<double> values_;
    std::vector<double> firstDays_; ///< The column at which each period begins, and then their number.
    QCPColorScale* scale_;
    QCPItemRect* marker_ = nullptr;
};

} // namespace gridwright
