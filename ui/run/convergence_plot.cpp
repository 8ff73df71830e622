#include "ui/run/convergence_plot.h"

#include "ui/run/run_text.h"

#include <cmath>

namespace gridwright {

ConvergencePlot::ConvergencePlot()
    : Plot("convergence", tr("The best plan's cost is plotted here as a run goes on.")),
      soFar_(addSeries(tr("Cost so far"))), mean_(addSeries(tr("Mean"))), best_(addSeries(tr("Best"))),
      bound_(addSeries(tr("Bound"))), known_(addSeries(tr("Known bound"))), lastBest_(addSeries()) {
    for (QCPGraph* held : {best_, bound_})
        held->setLineStyle(QCPGraph::lsStepLeft);
    best_->setChannelFillGraph(bound_);
    placeLegendAbove();
}

void ConvergencePlot::restyle() {
    Plot::restyle();
    const QColor neutral = toneColor(Tone::Muted);
    soFar_->setPen(neutral);
    soFar_->setScatterStyle({QCPScatterStyle::ssDisc, neutral, 4});
    mean_->setPen(seriesColor(1));
    best_->setPen(QPen(seriesColor(0), 2));
    best_->setBrush(bound_->data()->isEmpty() ? QBrush() : toneWash(Tone::Accent));
    bound_->setPen(QPen(seriesColor(2), 2, Qt::DashLine));
    known_->setPen(QPen(seriesColor(2), 2, Qt::DotLine));
    lastBest_->setScatterStyle({QCPScatterStyle::ssDisc, seriesColor(0), 8});
}

void ConvergencePlot::showRun(std::shared_ptr<const Run> run, Against against) {
    run_ = std::move(run);
    against_ = against;
    recordsDrawn_ = 0;
    for (int index = 0; index < graphCount(); ++index)
        graph(index)->data()->clear();
    setWholeTicks(*xAxis, against != Against::Seconds);
    setWholeTicks(*yAxis, run_ && run_->settings.objective == Objective::Adequacy);
    yAxis->setLabel(run_ ? objectiveTitle(*run_) : QString());
    catchUp();
}

double ConvergencePlot::positionOf(const Progress& progress) const {
    if (against_ == Against::Seconds)
        return progress.seconds;
    return static_cast<double>(against_ == Against::Iterations ? progress.iteration : progress.evaluations);
}

void ConvergencePlot::catchUp() {
    for (; run_ && recordsDrawn_ < countOf(run_->curve); ++recordsDrawn_) {
        const Progress& progress = run_->curve[recordsDrawn_];
        const auto add = [position = positionOf(progress)](QCPGraph* series, std::optional<double> value) {
            if (value && std::isfinite(*value))
                series->addData(position, *value);
        };
        if (progress.step && run_->settings.objective == Objective::Cost)
            add(soFar_, progress.step->costSoFar);
        add(mean_, progress.mean);
        add(best_, progress.best);
        add(bound_, progress.bound);
        if (progress.best)
            lastBest_->data()->clear();
        add(lastBest_, progress.best);
    }
    known_->data()->clear();
    if (run_ && !run_->curve.empty() && knownBound_) {
        known_->addData(0, *knownBound_);
        known_->addData(positionOf(run_->curve.back()), *knownBound_);
    }
    restyle();
    fitAndRedraw();
    // The first plans may shed load at a cost that would flatten all the rest.
    if (run_ && run_->settings.objective == Objective::TotalCost && !lastBest_->data()->isEmpty()) {
        bool found = false;
        const double best = lastBest_->data()->at(0)->value;
        const double lowest = bound_->data()->isEmpty() ? best : std::min(best, bound_->getValueRange(found).lower);
        const double reach = std::max(best - lowest, 0.1 * std::abs(best));
        if (yAxis->range().upper > best + 3 * reach)
            yAxis->setRange(lowest - 0.2 * reach, best + 2 * reach);
    }
}

void ConvergencePlot::setKnownBound(std::optional<double> bound) {
    knownBound_ = bound;
    catchUp();
}

} // namespace gridwright
