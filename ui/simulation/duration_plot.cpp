#include "ui/simulation/duration_plot.h"

#include "engine/model/text.h"
#include "engine/report/simulation_tables.h"
#include "ui/common/text.h"

namespace gridwright {

DurationPlot::DurationPlot(ShownYear& shown) : SimulationPlot("duration curve", shown) {
    placeLegendAbove();
    allowZoom(Qt::Horizontal | Qt::Vertical);
    xAxis->setLabel(tr("Hours of the year with at least that value"));
    xAxis->ticker()->setTickCount(8);
}

void DurationPlot::showSeries(const HourlySeries& series, bool compares) {
    series_ = series;
    compares_ = compares;
    refresh();
}

void DurationPlot::addCurve(const Simulation& simulation) {
    const SimulatedYear& year = shown().yearOf(simulation);
    const std::vector<DurationPoint> curve = durationCurve(series_.valuesIn(year), shown().network().hours);
    if (&simulation == shown().simulation().get())
        curve_ = curve;
    if (curve.empty())
        return;
    const Simulated& result = *shown().result();
    const bool isAfter = &simulation == result.after.get();
    const QColor colour = seriesColor(isAfter || !result.after ? 0 : 1, isDark());
    QCPGraph* line = addSeries(isAfter        ? tr("With the plan")
                               : result.after ? tr("Before the plan")
                                              : tr("Existing network"));
    // The wider one lies below, and so shows where the two are the same.
    line->setPen(QPen(colour, isAfter || !result.after ? 2 : 4));
    QVector<QCPGraphData> points;
    for (double start = 0; const DurationPoint& point : curve)
        points << QCPGraphData(std::exchange(start, point.hoursSoFar), point.value)
               << QCPGraphData(point.hoursSoFar, point.value);
    line->data()->set(points, true);

    const std::optional<double> rating = series_.ratingMw(*standingIn(*shown().simulation(), year), year);
    if (!rating)
        return;
    QCPGraph* limits = addSeries(!result.after ? tr("Rating") : isAfter ? tr("Rating with it") : tr("Rating before"));
    limits->setPen(QPen(colour, 1.2, Qt::DashLine));
    // Each direction has its limit over the hours in which the flow goes that way, unless it hardly does.
    const auto reversal = std::ranges::find_if(curve, [](const DurationPoint& point) { return point.value < 0; });
    const double forwardHours = reversal == curve.begin() ? 0 : std::prev(reversal)->hoursSoFar;
    points.clear();
    const double notable = std::max(curve.front().value, -curve.back().value) / 2;
    if (curve.front().value >= notable)
        points << QCPGraphData(0, *rating) << QCPGraphData(forwardHours, *rating)
               << QCPGraphData(forwardHours, qQNaN());
    if (-curve.back().value > notable)
        points << QCPGraphData(forwardHours, -*rating) << QCPGraphData(curve.back().hoursSoFar, -*rating);
    limits->data()->set(points, true);
}

QString DurationPlot::draw() {
    for (const auto& simulation : {shown().result()->before, shown().result()->after}) {
        if (simulation && (compares_ || simulation == shown().simulation()))
            addCurve(*simulation);
    }
    if (graphCount() == 0)
        return tr("There are no hourly values of this to plot.");
    QCPRange values(0, 0);
    for (int index = 0; index < graphCount(); ++index) {
        bool found = false;
        values.expand(graph(index)->getValueRange(found));
    }
    const double margin = values.size() > 1e-6 ? 0.05 * values.size() : 1;
    setExtent(*xAxis, {0, shown().timeline().totalWeight()});
    setExtent(*yAxis, {values.lower - (values.lower < 0 ? margin : margin / 5), values.upper + margin});
    yAxis->setLabel(series_.title(shown().network()));
    marker_ = addSeries();
    marker_->removeFromLegend();
    marker_->setScatterStyle({QCPScatterStyle::ssCircle, QPen(ink(), 2), palette().base(), 9});
    return {};
}

void DurationPlot::markHour() {
    marker_->data()->clear();
    if (const auto point = std::ranges::find(curve_, shown().hour().value_or(-1), &DurationPoint::hour);
        point != curve_.end())
        marker_->addData(point->hoursSoFar - shown().timeline().weight(point->hour) / 2, point->value);
}

std::optional<int> DurationPlot::hourAt(QPointF coordinates) const {
    const auto point = std::ranges::lower_bound(curve_, coordinates.x(), {}, &DurationPoint::hoursSoFar);
    return point == curve_.end() ? std::nullopt : std::optional(point->hour);
}

QStringList DurationPlot::figuresAt(int hour) const {
    const DurationPoint& point = *std::ranges::find(curve_, hour, &DurationPoint::hour);
    return {QString("%1: %2").arg(yAxis->label(), toQt(formatNumber(point.value, 1))),
            tr("Reached in %1 h of the year").arg(toQt(formatNumber(point.hoursSoFar, 0)))};
}

} // namespace gridwright
