#pragma once

#include "ui/simulation/simulation_plot.h"

#include <QLabel>

// The cost before and after the plan, part by part.
namespace gridwright {

/// A stacked bar for each side of the plan.
class CostChart : public SimulationPlot {
public:
    explicit CostChart(ShownYear& shown);

protected:
    QString draw() override;
};

/// The same in figures, narrow enough for the result. It shows only while they are those of the shown plan.
class CostSummary : public QLabel {
    Q_OBJECT

public:
    CostSummary(const ShownPlan& shown, const Simulator& simulator);

private:
    void refresh();
    void tabulate(const Case& network, const TotalCost* before, const TotalCost* after, const QString& remark);

    const ShownPlan& shown_;
    const Simulator& simulator_;
    std::shared_ptr<const Run> pricedRun_;
    std::optional<TotalCost> before_; ///< For that run. It outlasts a simulation on other terms.
};

} // namespace gridwright
