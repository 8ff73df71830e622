#pragma once

#include "engine/study/reliability.h"
#include "ui/common/plot.h"

namespace gridwright {

/// One index and its confidence interval, as the samples grow.
class IntervalPlot : public Plot {
public:
    IntervalPlot(const QString& name, const QString& axisTitle, Estimate LossIndices::*index);

    void showCurve(const std::vector<Reliability::Step>& curve);

protected:
    void restyle() override;

private:
    Estimate LossIndices::*index_;
    QCPGraph* low_;
    QCPGraph* high_;
    QCPGraph* value_;
};

} // namespace gridwright
