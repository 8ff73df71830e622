#include "ui/simulation/generation_plot.h"

#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/diagram/scene.h"

#include <array>
#include <numeric>

namespace gridwright {
namespace {

/// Rows of the hours that are drawn as one step.
struct RowSpan {
    int first = 0;
    int end = 0;
    bool endsStretch = false;
};

/// Its entry in the legend is a full square, where a graph's is a thin strip.
class StackedArea : public QCPGraph {
public:
    using QCPGraph::QCPGraph;

protected:
    void drawLegendIcon(QCPPainter* painter, const QRectF& rect) const override {
        painter->fillRect(rect.adjusted(2, 1, -2, -1), brush());
    }
};

double chargingMwIn(const SystemHour& hour) {
    return std::max(0.0, -hour.storageMw);
}

int rowsInStep(const Timeline& timeline, int rowsInView) {
    constexpr int mostSteps = 1100;
    if (rowsInView <= mostSteps)
        return 1;
    int rows = static_cast<int>(std::clamp(std::round(hoursInDay / timeline.duration(0)), 2.0, 1e6));
    while (rowsInView / rows > mostSteps)
        rows *= 7;
    return rows;
}

/// The steps count from the start of their period, so that they hold still while the view moves.
std::vector<RowSpan> stepsOver(const Timeline& timeline, int first, int last, int rows) {
    const Timeline::Period whole{.end = timeline.count()};
    std::vector<RowSpan> steps;
    for (const Timeline::Period& period : timeline.hasGaps() ? timeline.periods() : std::span(&whole, 1)) {
        for (int row = period.first + std::max(0, first - period.first) / rows * rows; row < period.end && row <= last;
             row += rows)
            steps.push_back({row, std::min(row + rows, period.end), row + rows >= period.end || row + rows > last});
    }
    return steps;
}

double meanOver(const RowSpan& step, const std::vector<double>& values, const Timeline& timeline) {
    double sum = 0;
    double length = 0;
    for (int hour = step.first; hour < step.end; ++hour) {
        sum += values[hour] * timeline.duration(hour);
        length += timeline.duration(hour);
    }
    return sum / length;
}

void setSteps(QCPGraph& graph, const std::vector<RowSpan>& steps, const std::vector<double>& values,
              const Timeline& timeline) {
    QVector<QCPGraphData> points;
    for (int place = 0; const RowSpan& step : steps) {
        const double value = values[place++];
        points << QCPGraphData(timeline.start(step.first), value) << QCPGraphData(timeline.end(step.end - 1), value);
        if (step.endsStretch)
            points << QCPGraphData(timeline.end(step.end - 1), qQNaN());
    }
    graph.data()->set(points, true);
}

} // namespace

GenerationPlot::GenerationPlot(ShownYear& shown) : SimulationPlot("generation by fuel", shown) {
    placeLegendBeside();
    allowZoom(Qt::Horizontal);
    xAxis->grid()->setVisible(false);
    xAxis->setTickLength(0, 3);
    connect(this, &SimulationPlot::zoomChanged, this, [this] {
        if (isDrawn())
            fillView();
    });
}

QString GenerationPlot::draw() {
    const SimulatedYear& year = shown().year();
    if (year.prices.empty())
        return tr("The generators' hourly outputs were too many to keep.");
    layers_ = fuelStack(shown().network(), year);
    demandMw_.resize(year.hours.size());
    std::ranges::transform(year.hours, demandMw_.begin(), &SystemHour::demandMw);
    // Each layer is filled down to zero, and the lower ones cover it, so no seam shows between them.
    for (int place = countOf(layers_) - 1; place >= 0; --place) {
        const StackLayer& layer = layers_[place];
        auto* area = new StackedArea(xAxis, yAxis);
        area->setName(layer.name);
        area->setPen(Qt::NoPen);
        area->setBrush(isDark() ? layer.onDark : layer.onLight);
        area->setAntialiasedFill(false);
        area->setAdaptiveSampling(false);
    }
    QCPGraph* demand = addSeries(tr("Demand"));
    demand->setPen(ink());
    demand->setAdaptiveSampling(false);
    if (std::ranges::any_of(year.hours,
                            [](const SystemHour& own) { return chargingMwIn(own) >= diagram::leastShownMw; })) {
        QCPGraph* charging = addSeries(tr("Demand and charging"));
        charging->setPen(QPen(ink(), 1, Qt::DotLine));
        charging->setAdaptiveSampling(false);
    }
    marker_ = new QCPItemStraightLine(this);
    marker_->setPen(QPen(ink(), 1.5, Qt::DashLine));
    setExtent(*xAxis, {0, shown().timeline().end(shown().timeline().count() - 1)});
    fillView();
    return {};
}

void GenerationPlot::fillView() {
    const Timeline& timeline = shown().timeline();
    const int first = timeline.hourAt(xAxis->range().lower);
    const int last = timeline.hourAt(xAxis->range().upper);
    const int rows = rowsInStep(timeline, last - first + 1);
    const std::vector<RowSpan> steps = stepsOver(timeline, first, last, rows);
    std::vector<double> tops(steps.size());
    std::vector<double> demands;
    double highest = 1;
    for (int layer = 0; layer < countOf(layers_); ++layer) {
        for (int place = 0; place < countOf(steps); ++place)
            highest = std::max(highest, tops[place] += meanOver(steps[place], layers_[layer].mw, timeline));
        setSteps(*graph(countOf(layers_) - 1 - layer), steps, tops, timeline);
    }
    for (const RowSpan& step : steps)
        highest = std::max(highest, demands.emplace_back(meanOver(step, demandMw_, timeline)));
    setSteps(*graph(countOf(layers_)), steps, demands, timeline);
    if (graphCount() > countOf(layers_) + 1) {
        std::vector<double> chargingMw(demandMw_.size());
        std::ranges::transform(shown().year().hours, chargingMw.begin(), chargingMwIn);
        for (int place = 0; place < countOf(steps); ++place)
            demands[place] += meanOver(steps[place], chargingMw, timeline);
        setSteps(*graph(countOf(layers_) + 1), steps, demands, timeline);
    }
    const double length = rows * timeline.duration(0);
    yAxis->setLabel(rows == 1              ? tr("Power (MW)")
                    : length == hoursInDay ? tr("Power (MW), daily means")
                                           : tr("Power (MW), means over %1 h").arg(editableNumber(length)));
    yAxis->setRange(0, 1.05 * highest);
    labelTimes();
}

void GenerationPlot::labelTimes() {
    constexpr int mostTicks = 6;
    const Timeline& timeline = shown().timeline();
    const QCPRange view = xAxis->range();
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    std::vector<Timeline::Period> inView;
    for (const Timeline::Period& period : timeline.periods()) {
        if (timeline.end(period.end - 1) > view.lower && timeline.start(period.first) < view.upper)
            inView.push_back(period);
    }
    const bool areWeighted =
        std::ranges::any_of(inView, [](const auto& own) { return std::abs(own.repeats - 1) > 0.05; });
    // Within a day or two, the times say more than the periods' names.
    const bool namesPeriods = inView.size() > (timeline.hasGaps() ? 1 : 3);
    if (namesPeriods) {
        for (int place = 0; place < countOf(inView); place += (countOf(inView) + 11) / 12) {
            const Timeline::Period& period = inView[place];
            const double middle = std::midpoint(std::max(view.lower, timeline.start(period.first)),
                                                std::min(view.upper, timeline.end(period.end - 1)));
            const QString repeats = areWeighted ? "\n×" + toQt(formatNumber(period.repeats, 1)) : QString();
            ticker->addTick(middle, period.label.left(12) + repeats);
        }
    } else if (!inView.empty()) {
        constexpr std::array<double, 10> lengths{1, 3, 6, 12, 24, 48, 96, 168, 336, 720};
        const auto fitting = std::ranges::lower_bound(lengths, view.size() / mostTicks);
        const double length = fitting != lengths.end() ? *fitting : 720 * std::ceil(view.size() / mostTicks / 720);
        const double origin = timeline.start(inView.front().first);
        for (int tick = 0; tick <= mostTicks; ++tick) {
            const int hour =
                timeline.hourAt(origin + length * (tick + std::ceil((view.lower - origin) / length)) + 1e-9);
            if (hour + 1 < timeline.count() || hour == 0)
                ticker->addTick(timeline.start(hour),
                                timeline.inWords(hour).remove(length >= hoursInDay ? ", 00:00" : ""));
        }
    }
    xAxis->setLabel(!namesPeriods ? QString()
                    : areWeighted ? tr("%1, and how often it counts in a year").arg(timeline.periodNoun())
                                  : timeline.periodNoun());
    xAxis->setTicker(ticker);
}

void GenerationPlot::markHour() {
    const std::optional<int> hour = shown().hour();
    marker_->setVisible(hour.has_value());
    if (!hour)
        return;
    const double middle = std::midpoint(shown().timeline().start(*hour), shown().timeline().end(*hour));
    marker_->point1->setCoords(middle, 0);
    marker_->point2->setCoords(middle, 1);
    if (!xAxis->range().contains(middle))
        xAxis->setRange(middle, xAxis->range().size(), Qt::AlignCenter);
}

std::optional<int> GenerationPlot::hourAt(QPointF coordinates) const {
    return shown().timeline().hourAt(coordinates.x());
}

QStringList GenerationPlot::figuresAt(int hour) const {
    QStringList lines{tr("Demand: %1").arg(diagram::megawattText(demandMw_[hour]))};
    if (const double mw = chargingMwIn(shown().year().hours[hour]); mw >= diagram::leastShownMw)
        lines << tr("Into storage: %1").arg(diagram::megawattText(mw));
    for (int place = countOf(layers_) - 1; place >= 0; --place) {
        const StackLayer& layer = layers_[place];
        if (layer.mw[hour] >= diagram::leastShownMw)
            lines << QString("%1: %2").arg(layer.name, diagram::megawattText(layer.mw[hour]));
    }
    return lines;
}

} // namespace gridwright
