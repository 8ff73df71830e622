#pragma once

#include "ui/simulation/hourly_series.h"
#include "ui/simulation/simulation_plot.h"

namespace gridwright {

/// For how many hours of the year a quantity is at least each value. A flow has its rating beside it.
class DurationPlot : public SimulationPlot {
public:
    explicit DurationPlot(ShownYear& shown);

    /// With `compares`, the other side of the plan is drawn too.
    void showSeries(const HourlySeries& series, bool compares);

protected:
    QString draw() override;
    void markHour() override;
    std::optional<int> hourAt(QPointF coordinates) const override;
    QStringList figuresAt(int hour) const override;

private:
    void addCurve(const Simulation& simulation);

    HourlySeries series_;
    bool compares_ = true;
    std::vector<DurationPoint> curve_; ///< Of the side that is shown.
    QCPGraph* marker_ = nullptr;
};

} // namespace gridwright
