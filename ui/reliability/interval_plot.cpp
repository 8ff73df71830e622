#include "ui/reliability/interval_plot.h"

namespace gridwright {

IntervalPlot::IntervalPlot(const QString& name, const QString& axisTitle, Estimate LossIndices::*index)
    : Plot(name, tr("The interval narrows here as the samples grow.")), index_(index), low_(addSeries()),
      high_(addSeries()), value_(addSeries()) {
    high_->setChannelFillGraph(low_);
    xAxis->setLabel(tr("Samples (thousands)"));
    yAxis->setLabel(axisTitle);
}

void IntervalPlot::showCurve(const std::vector<Reliability::Step>& curve) {
    for (QCPGraph* series : {low_, high_, value_})
        series->data()->clear();
    double top = 0;
    for (const Reliability::Step& step : curve) {
        const Estimate& own = step.total.*index_;
        const double thousands = static_cast<double>(step.samples) / 1000;
        low_->addData(thousands, own.low);
        high_->addData(thousands, own.high);
        value_->addData(thousands, own.value);
        // The first intervals are so wide that they would flatten the rest.
        if (10 * step.samples >= curve.back().samples)
            top = std::max(top, own.high);
    }
    fitAndRedraw();
    if (top > 0)
        yAxis->setRange(0, 1.1 * top);
}

void IntervalPlot::restyle() {
    Plot::restyle();
    QColor band = seriesColor(0);
    value_->setPen(QPen(band, 2));
    band.setAlpha(70);
    high_->setBrush(band);
    low_->setPen(band);
    high_->setPen(band);
}

} // namespace gridwright
