#pragma once

#include "ui/simulation/fuel_stack.h"
#include "ui/simulation/simulation_plot.h"

namespace gridwright {

/// Generation stacked by fuel, under the demand. Where the hours in view outnumber the pixels, it draws daily means.
class GenerationPlot : public SimulationPlot {
public:
    explicit GenerationPlot(ShownYear& shown);

protected:
    QString draw() override;
    void markHour() override;
    std::optional<int> hourAt(QPointF coordinates) const override;
    QStringList figuresAt(int hour) const override;

private:
    void fillView();
    void labelTimes();

    std::vector<StackLayer> layers_;
    std::vector<double> demandMw_;
    QCPItemStraightLine* marker_ = nullptr;
};

} // namespace gridwright
