#include "engine/model/text.h"
#include "engine/study/registry.h"
#include "ui/common/text.h"
#include "ui/compare/comparison_plots.h"
#include "ui/run/run_text.h"

#include <QToolTip>

#include <array>

namespace gridwright {
namespace {

bool isLogarithmic(const QCPAxis& axis) {
    return axis.scaleType() == QCPAxis::stLogarithmic;
}

/// Ticks at 1, 2 and 5 times the powers of ten, or at fewer of them over many decades.
class DecadeTicker : public QCPAxisTicker {
protected:
    QVector<double> createTickVector(double tickStep, const QCPRange& range) override {
        const double decades = std::log10(range.upper / range.lower);
        if (!(decades > 0.9 && decades < 30))
            return QCPAxisTicker::createTickVector(tickStep, range);
        const QVector<double> multiples = decades < 2.6 ? QVector<double>{1, 2, 5} : QVector<double>{1};
        QVector<double> ticks;
        for (int power = qFloor(std::log10(range.lower)); power <= qCeil(std::log10(range.upper)); ++power) {
            for (const double multiple : multiples)
                ticks << multiple * std::pow(10, power);
        }
        return ticks;
    }
};

void setScale(QCPAxis& axis, bool logarithmic, bool whole) {
    axis.setScaleType(logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    setWholeTicks(axis, whole);
    if (logarithmic)
        axis.setTicker(QSharedPointer<DecadeTicker>::create());
    axis.ticker()->setTickCount(6);
}

} // namespace

ComparisonPlot::ComparisonPlot(const QString& name, const QString& placeholder) : Plot(name, placeholder) {
    setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    setAutoAddPlottableToLegend(false);
    setNotAntialiasedElement(QCP::aeFills);
    axisRect()->setMinimumMargins({8, 10, 14, 4});
    auto* column = new QCPLayoutGrid;
    plotLayout()->addElement(0, 1, column);
    plotLayout()->setColumnSpacing(0);
    plotLayout()->setColumnStretchFactor(1, 0.001);
    column->addElement(0, 0, legend);
    column->addElement(1, 0, new QCPLayoutElement(this));
    column->setRowStretchFactor(0, 0.001);
    legend->setMargins({0, 10, 8, 0});
    legend->setIconSize(30, fontMetrics().height() + 3);
    legend->setRowSpacing(0);
    legend->setVisible(true);
}

void ComparisonPlot::present(const Comparison& comparison, const PlotOptions& options, const RunList& live) {
    const auto axes = [](const PlotOptions& own) { return std::tuple(own.effort, own.logEffort, own.logValue); };
    zoomed_ &= axes(options) == axes(options_) && comparison.standings.size() == comparison_.standings.size();
    comparison_ = comparison;
    options_ = options;
    live_ = live;
    restyle();
}

void ComparisonPlot::restyle() {
    Plot::restyle();
    for (QCPAxis* axis : {xAxis, yAxis}) {
        axis->setTickLabelColor(palette().color(QPalette::Text));
        axis->setTickLabelFont(font());
        axis->setLabelFont(font());
    }
    legend->setFont(font());
    rebuild();
}

void ComparisonPlot::rebuild() {
    const std::pair ranges(xAxis->range(), yAxis->range());
    clearPlottables();
    clearItems();
    levels_.clear();
    draw();
    fitAndRedraw();
    // A level is an item, and has an empty graph for its entry in the legend.
    for (int index = graphCount() - countOf(levels_); index < graphCount(); ++index)
        graph(index)->addToLegend();
    fitAxis(*xAxis);
    fitAxis(*yAxis);
    adjustRanges();
    if (zoomed_) {
        xAxis->setRange(ranges.first);
        yAxis->setRange(ranges.second);
    }
}

void ComparisonPlot::fitAxis(QCPAxis& axis) {
    const bool logarithmic = isLogarithmic(axis);
    double lower = infinity;
    double upper = -infinity;
    const auto include = [&](double value) {
        if (value > 0 || !logarithmic) {
            lower = std::min(lower, logarithmic ? std::log10(value) : value);
            upper = std::max(upper, logarithmic ? std::log10(value) : value);
        }
    };
    for (int index = 0; index < graphCount(); ++index) {
        for (const QCPGraphData& point : *graph(index)->data())
            include(&axis == xAxis ? point.key : point.value);
    }
    for (const auto& [own, value] : levels_) {
        if (own == &axis)
            include(value);
    }
    if (lower > upper)
        return;
    const double margin = upper > lower ? 0.04 * (upper - lower)
                          : logarithmic ? 0.05
                                        : std::max(0.1 * std::abs(upper), 1e-3);
    const auto back = [&](double value) { return logarithmic ? std::pow(10, value) : value; };
    axis.setRange(back(lower - margin), back(upper + margin));
}

ComparisonPlot::SeriesLook ComparisonPlot::lookOf(const Run& run, int variant) const {
    using enum QCPScatterStyle::ScatterShape;
    constexpr std::array shapes{ssCircle, ssSquare, ssTriangle, ssDiamond, ssTriangleInverted};
    constexpr std::array dashes{Qt::SolidLine, Qt::DashLine, Qt::DotLine, Qt::DashDotLine};
    const bool dark = palette().color(QPalette::Base).lightness() < 128;
    const Algorithm* known = findAlgorithm(run.request.algorithm, kindOf(*run.network));
    const int place = known ? static_cast<int>(known - kindOf(*run.network).algorithms().data()) : 0;
    QColor colour = known ? seriesColor(place, dark) : palette().color(QPalette::Text);
    if (known && variant % 3 != 0)
        colour = variant % 3 == 1 ? colour.darker(150) : colour.lighter(130);
    QColor wash = colour;
    wash.setAlpha(40);
    return {QPen(colour, 2, dashes[variant % dashes.size()], Qt::FlatCap, Qt::MiterJoin),
            QCPScatterStyle(shapes[(place + variant) % shapes.size()], colour, colour, 7), wash};
}

ComparisonPlot::SeriesLook ComparisonPlot::lookOf(int row) const {
    const auto algorithmOf = [](const Standing& standing) { return standing.series.sample().request.algorithm; };
    const std::string algorithm = algorithmOf(comparison_.standings[row]);
    const auto before = std::span(comparison_.standings).first(row);
    return lookOf(comparison_.standings[row].series.sample(),
                  static_cast<int>(std::ranges::count(before, algorithm, algorithmOf)));
}

QCPGraph* ComparisonPlot::addSteps(const QPen& pen, const QString& name) {
    QCPGraph* steps = addGraph();
    steps->setName(fontMetrics().elidedText(name, Qt::ElideMiddle, 16 * fontMetrics().height()));
    steps->setLineStyle(QCPGraph::lsStepLeft);
    steps->setPen(pen);
    return steps;
}

void ComparisonPlot::addLevel(QCPAxis& axis, double value, const QPen& pen, const QString& name) {
    if (isLogarithmic(axis) && value <= 0)
        return;
    levels_.emplace_back(&axis, value);
    addSteps(pen, name);
    auto* line = new QCPItemLine(this);
    line->setPen(pen);
    for (QCPItemPosition* end : {line->start, line->end}) {
        const double side = end == line->start ? 0 : 1;
        if (&axis == yAxis) {
            end->setTypeX(QCPItemPosition::ptAxisRectRatio);
            end->setCoords(side, value);
        } else {
            end->setTypeY(QCPItemPosition::ptAxisRectRatio);
            end->setCoords(value, side);
        }
    }
}

void ComparisonPlot::addYardsticks(QCPAxis& axis) {
    const QColor ink = palette().color(QPalette::Text);
    if (const std::optional<double> level = comparison_.proven ? comparison_.bestKnown : comparison_.bound)
        addLevel(axis, *level, QPen(ink, 1, Qt::DashLine),
                 (comparison_.proven ? tr("Optimum, %1") : tr("Bound, %1")).arg(valueText(level)));
    if (const std::optional<double> target = comparison_.target; target && target != comparison_.bestKnown)
        addLevel(axis, *target, QPen(ink, 1, Qt::DotLine), tr("Target, %1").arg(valueText(target)));
}

void ComparisonPlot::setUpEffortAxis() {
    const QStringList titles{tr("Time (s)"), tr("Evaluations"), tr("Iterations")};
    xAxis->setLabel(titles[static_cast<int>(options_.effort)]);
    setScale(*xAxis, options_.logEffort, options_.effort != Effort::Seconds);
}

void ComparisonPlot::setUpValueAxis(QCPAxis& axis) {
    const Run* sample = comparison_.reference ? comparison_.reference.get()
                        : live_.empty()       ? nullptr
                                              : live_.front().get();
    axis.setLabel(sample ? objectiveTitle(*sample) : QString());
    // A logarithmic axis has no place for 0.
    setScale(axis, options_.logValue && !comparison_.countsYears() && comparison_.bestKnown != 0,
             comparison_.countsYears());
}

QString ComparisonPlot::effortText(double effort) const {
    if (options_.effort == Effort::Seconds)
        return durationText(effort);
    return toQt(
        countInWords(std::llround(effort), options_.effort == Effort::Evaluations ? "evaluation" : "iteration"));
}

QString ComparisonPlot::valueText(std::optional<double> value) const {
    return value ? toQt(comparison_.valueText(*value)) : tr("no plan");
}

void ComparisonPlot::mouseMoveEvent(QMouseEvent* event) {
    Plot::mouseMoveEvent(event);
    zoomed_ |= event->buttons() == Qt::LeftButton;
    const bool pointing = event->buttons() == Qt::NoButton && axisRect()->rect().contains(event->pos());
    QString text = pointing ? describe(event->position()) : QString();
    if (!text.isEmpty())
        text = "<p style='white-space:pre'>" + text.toHtmlEscaped() + "</p>";
    QToolTip::showText(event->globalPosition().toPoint(), text, this);
}

void ComparisonPlot::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    zoomed_ = false;
    rebuild();
}

void ComparisonPlot::wheelEvent(QWheelEvent* event) {
    zoomed_ = true;
    Plot::wheelEvent(event);
}

} // namespace gridwright
