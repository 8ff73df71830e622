#include "ui/export/price_figure.h"

#include "engine/study/total_cost_wording.h"
#include "ui/common/plot.h"
#include "ui/common/text.h"

namespace gridwright {
namespace {

class PriceDurationPlot : public Plot {
public:
    explicit PriceDurationPlot(const Case& network) : Plot("price duration", tr("No hour has a dispatch.")) {
        setPalette(paperPalette());
        placeLegendAbove();
        xAxis->setLabel(tr("Hours of the year"));
        yAxis->setLabel(tr("Price (%1)").arg(toQt(priceUnit(network))));
    }

    void addCurve(const QString& name, const std::vector<PriceStep>& steps, Qt::PenStyle style) {
        if (steps.empty())
            return;
        const QColor colour = seriesColor(graphCount(), false);
        QCPGraph* curve = addSeries(name);
        curve->setLineStyle(QCPGraph::lsStepRight);
        curve->setPen(QPen(colour, 2, style));
        curve->addData(0, steps.front().price);
        for (const PriceStep& step : steps)
            curve->addData(step.hours, step.price);
        highest_ = std::max(highest_, steps.front().price);
        lowest_ = std::min(lowest_, steps.back().price);
    }

    void finish() {
        // A few hours at the cost of unserved energy would flatten all the others.
        if (lowest_ > 0 && highest_ > 30 * lowest_) {
            yAxis->setScaleType(QCPAxis::stLogarithmic);
            yAxis->setTicker(QSharedPointer<QCPAxisTickerLog>::create());
        }
        restyle();
        fitAndRedraw();
    }

private:
    double highest_ = -infinity;
    double lowest_ = infinity;
};

} // namespace

Figure priceFigure(const CostExamination& found, const Situation& situation) {
    const Case& network = *found.after.network;
    const auto stepsOf = [&](const Simulation& own) {
        return priceDurationOf(network, simulatedYearOf(own, situation));
    };
    PriceDurationPlot plot(network);
    plot.addCurve(QObject::tr("With the plan"), stepsOf(found.after), Qt::SolidLine);
    plot.addCurve(QObject::tr("Without the plan"), stepsOf(found.before), Qt::DashLine);
    plot.finish();
    return plotFigure(plot, {760, 320});
}

} // namespace gridwright
