#include "ui/export/price_figure.h"

#include "engine/study/total_cost_wording.h"
#include "ui/common/plot.h"
#include "ui/common/text.h"

namespace gridwright {
namespace {

struct PriceCurve {
    QString name;
    std::vector<PriceStep> steps;
    Qt::PenStyle style = Qt::SolidLine;
};

/// A few hours at the cost of unserved energy would flatten all the others, and then the axis is logarithmic. That has
/// no place for a price of 0, so it ends well below the usual one.
std::optional<QCPRange> logarithmicRangeFor(const std::vector<PriceCurve>& curves) {
    QCPRange range;
    range.lower = infinity;
    double usual = infinity;
    for (const PriceCurve& curve : curves) {
        range.upper = std::max(range.upper, curve.steps.front().price);
        range.lower = std::min(range.lower, curve.steps.back().price);
        usual = std::min(
            usual, std::ranges::lower_bound(curve.steps, curve.steps.back().hours / 4, {}, &PriceStep::hours)->price);
    }
    if (usual < 0.01 || range.upper < 20 * usual)
        return std::nullopt;
    return QCPRange(std::max(range.lower, usual / 100) / 1.5, range.upper * 1.5);
}

class PriceDurationPlot : public Plot {
public:
    /// Each curve has a step.
    PriceDurationPlot(const Case& network, const std::vector<PriceCurve>& curves)
        : Plot("price duration", tr("No hour has a dispatch.")) {
        setPalette(paperPalette());
        placeLegendAbove();
        xAxis->setLabel(tr("Hours of the year"));
        yAxis->setLabel(tr("Price (%1)").arg(toQt(priceUnit(network))));
        yAxis->setLabelPadding(6);
        const std::optional<QCPRange> logarithmic = logarithmicRangeFor(curves);
        const double least = logarithmic ? logarithmic->lower / 2 : -infinity;
        for (const PriceCurve& curve : curves) {
            const QPen pen(seriesColor(graphCount(), false), 2, curve.style);
            QCPGraph* series = addSeries(curve.name);
            series->setLineStyle(QCPGraph::lsStepRight);
            series->setPen(pen);
            series->addData(0, curve.steps.front().price);
            for (const PriceStep& step : curve.steps)
                series->addData(step.hours, std::max(step.price, least));
        }
        Plot::restyle();
        fitAndRedraw();
        if (logarithmic) {
            yAxis->setRange(*logarithmic);
            yAxis->setScaleType(QCPAxis::stLogarithmic);
            yAxis->setTicker(QSharedPointer<QCPAxisTickerLog>::create());
        }
    }
};

} // namespace

Figure priceFigure(const CostExamination& found, const Situation& situation) {
    const Case& network = *found.after.network;
    const auto stepsOf = [&](const Simulation& own) {
        return priceDurationOf(network, simulatedYearOf(own, situation));
    };
    std::vector<PriceCurve> curves{{QObject::tr("With the plan"), stepsOf(found.after)},
                                   {QObject::tr("Without the plan"), stepsOf(found.before), Qt::DashLine}};
    std::erase_if(curves, [](const PriceCurve& own) { return own.steps.empty(); });
    PriceDurationPlot plot(network, curves);
    return plotFigure(plot, {760, 320});
}

} // namespace gridwright
