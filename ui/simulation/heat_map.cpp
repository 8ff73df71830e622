#include "ui/simulation/heat_map.h"

#include "engine/model/text.h"
#include "ui/common/text.h"

namespace gridwright {
namespace {

/// Lightness rises steadily, or for a flow that turns, falls to either side of zero.
QCPColorGradient heatGradient(bool diverges) {
    const QList<QRgb> colours = diverges ? QList<QRgb>{0x1b4f8f, 0x74a9d4, 0xf2f0ea, 0xe8985a, 0x96301a}
                                         : QList<QRgb>{0x231151, 0x3a5a94, 0x22968b, 0x7ccd58, 0xfbe85a};
    QCPColorGradient gradient;
    for (int stop = 0; stop < colours.size(); ++stop)
        gradient.setColorStopAt(stop / (static_cast<double>(colours.size()) - 1), colours[stop]);
    gradient.setNanHandling(QCPColorGradient::nhTransparent);
    return gradient;
}

} // namespace

HeatMap::HeatMap(ShownYear& shown) : SimulationPlot("heat map", shown), scale_(new QCPColorScale(this)) {
    allowZoom(Qt::Horizontal);
    plotLayout()->addElement(0, 1, scale_);
    // Above the mask that an export lays over the margins.
    scale_->setLayer("axes");
    scale_->setBarWidth(14);
    scale_->setRangeDrag(false);
    scale_->setRangeZoom(false);
    scale_->axis()->setSubTicks(false);
    scale_->axis()->setNumberPrecision(9);
    auto* alike = new QCPMarginGroup(this);
    axisRect()->setMarginGroup(QCP::msTop | QCP::msBottom, alike);
    scale_->setMarginGroup(QCP::msTop | QCP::msBottom, alike);
    const auto times = QSharedPointer<QCPAxisTickerText>::create();
    for (int hour = 0; hour <= hoursInDay; hour += 6)
        times->addTick(hour, QString::asprintf("%02d:00", hour));
    yAxis->setTicker(times);
    yAxis->setRange(0, hoursInDay);
    yAxis->setLabel(tr("Time of day"));
    for (QCPAxis* axis : {xAxis, yAxis}) {
        axis->grid()->setVisible(false);
        axis->setTickLength(0, 3);
    }
    connect(this, &SimulationPlot::zoomChanged, this, [this] {
        if (isDrawn())
            labelDays();
    });
}

void HeatMap::showSeries(const HourlySeries& series) {
    series_ = series;
    refresh();
}

double HeatMap::offsetOf(int hour) const {
    const Timeline& timeline = shown().timeline();
    const auto period = std::ranges::upper_bound(timeline.periods(), hour, {}, &Timeline::Period::end);
    return hoursInDay * firstDays_[period - timeline.periods().begin()] + timeline.start(hour) -
           timeline.start(period->first);
}

QString HeatMap::draw() {
    constexpr int mostDays = 50'000;
    const Timeline& timeline = shown().timeline();
    values_ = series_.valuesIn(shown().year());
    if (std::ranges::all_of(values_, [](double value) { return std::isnan(value); }))
        return tr("There are no hourly values of this to plot.");
    firstDays_ = {0};
    for (const Timeline::Period& period : timeline.periods()) {
        const double length = timeline.end(period.end - 1) - timeline.start(period.first);
        firstDays_.push_back(firstDays_.back() + std::max(1.0, std::ceil(length / hoursInDay - 1e-6)));
    }
    if (firstDays_.back() > mostDays)
        return tr("The hours span too many days for a heat map.");
    const auto days = static_cast<int>(firstDays_.back());
    auto* map = new QCPColorMap(xAxis, yAxis);
    map->setInterpolate(false);
    map->data()->setSize(days, hoursInDay);
    // The range is that of the cells' middles, except that a single column fills its range.
    const double inset = days > 1 ? 0 : 0.5;
    map->data()->setRange({1 - inset, days + inset}, {0.5, hoursInDay - 0.5});
    fillCells(*map->data());
    colour(*map);
    marker_ = new QCPItemRect(this);
    marker_->setPen(QPen(QColor(0xff2d55), 2));
    setExtent(*xAxis, {0.5, days + 0.5});
    labelDays();
    return {};
}

/// A cell is the mean of the rows that overlap it, which may be shorter or longer than an hour.
void HeatMap::fillCells(QCPColorMapData& cells) const {
    std::vector<double> sums(static_cast<std::size_t>(cells.keySize()) * hoursInDay);
    std::vector<double> covered(sums.size());
    for (int hour = 0; hour < countOf(values_); ++hour) {
        const double start = offsetOf(hour);
        const double end = start + shown().timeline().duration(hour);
        for (auto cell = static_cast<int>(start + 1e-6); cell < end - 1e-6 && cell < countOf(sums); ++cell) {
            const double share = std::min<double>(end, cell + 1) - std::max<double>(start, cell);
            sums[cell] += share * values_[hour];
            covered[cell] += share;
        }
    }
    for (int cell = 0; cell < countOf(sums); ++cell)
        cells.setCell(cell / hoursInDay, cell % hoursInDay, covered[cell] > 0 ? sums[cell] / covered[cell] : qQNaN());
}

void HeatMap::colour(QCPColorMap& map) {
    const std::vector<DurationPoint> curve = durationCurve(values_, shown().network().hours);
    QCPRange range(curve.back().value, curve.front().value);
    // A few hours of scarcity would leave all the others in one colour.
    const double usual = curve[curve.size() / 50].value;
    const bool isCut = usual - range.lower > 1e-3 && range.size() > 4 * (usual - range.lower);
    if (isCut)
        range.upper = usual;
    const bool isFlow =
        series_.quantity->of == HourlyQuantity::Of::Corridor || series_.quantity->of == HourlyQuantity::Of::Link;
    const bool diverges = isFlow && range.lower < -1e-3 && range.upper > 1e-3;
    if (diverges) {
        range.upper = std::max(-range.lower, range.upper);
        range.lower = -range.upper;
    }
    if (range.size() < 1e-3)
        range.upper = range.lower + 1;
    map.setColorScale(scale_);
    scale_->setGradient(heatGradient(diverges));
    scale_->setDataRange(range);
    const QString title = series_.title(shown().network());
    scale_->setLabel(isCut ? tr("%1\nPeaks reach %2").arg(title, toQt(formatNumber(curve.front().value, 0))) : title);
    scale_->axis()->setLabelColor(ink());
    scale_->axis()->setTickLabelColor(yAxis->tickLabelColor());
    scale_->axis()->setBasePen(yAxis->basePen());
    scale_->axis()->setTickPen(yAxis->tickPen());
}

void HeatMap::labelDays() {
    const std::span<const Timeline::Period> periods = shown().timeline().periods();
    xAxis->setLabel(periods.size() > 1 ? shown().timeline().periodNoun() : tr("Day"));
    if (periods.size() == 1) {
        setWholeTicks(*xAxis, true);
        return xAxis->ticker()->setTickCount(8);
    }
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    const auto periodAt = [this](double x) {
        return static_cast<int>(std::upper_bound(firstDays_.begin() + 1, firstDays_.end() - 1, x - 0.5) -
                                firstDays_.begin()) -
               1;
    };
    const int first = periodAt(xAxis->range().lower);
    const int last = periodAt(xAxis->range().upper);
    for (int place = first; place <= last; place += (last - first) / 12 + 1)
        ticker->addTick((firstDays_[place] + firstDays_[place + 1] + 1) / 2, periods[place].label.left(12));
    xAxis->setTicker(ticker);
}

void HeatMap::markHour() {
    const std::optional<int> hour = shown().hour();
    marker_->setVisible(hour.has_value());
    if (!hour)
        return;
    const double offset = offsetOf(*hour);
    const double day = std::floor(offset / hoursInDay);
    marker_->topLeft->setCoords(day + 0.5, offset - day * hoursInDay + shown().timeline().duration(*hour));
    marker_->bottomRight->setCoords(day + 1.5, offset - day * hoursInDay);
}

std::optional<int> HeatMap::hourAt(QPointF coordinates) const {
    const Timeline& timeline = shown().timeline();
    const double day = std::clamp(std::round(coordinates.x()) - 1, 0.0, firstDays_.back() - 1);
    const auto place = std::ranges::upper_bound(firstDays_, day) - firstDays_.begin() - 1;
    const Timeline::Period& period = timeline.periods()[place];
    const double position = timeline.start(period.first) + (day - firstDays_[place]) * hoursInDay + coordinates.y();
    return position < timeline.end(period.end - 1) ? std::optional(timeline.hourAt(position)) : std::nullopt;
}

QStringList HeatMap::figuresAt(int hour) const {
    return {std::isnan(values_[hour])
                ? tr("No dispatch was found.")
                : QString("%1: %2").arg(series_.title(shown().network()), toQt(formatNumber(values_[hour], 1)))};
}

} // namespace gridwright
