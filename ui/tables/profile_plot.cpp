#include "ui/tables/profile_plot.h"

#include "ui/common/text.h"

namespace gridwright {

ProfilePlot::ProfilePlot() : Plot("profiles", tr("Each profile is drawn here.")), mark_(new QCPItemStraightLine(this)) {
    placeLegendAbove();
    xAxis->setLabel(tr("Row"));
    yAxis->setLabel(tr("Share"));
    setWholeTicks(*xAxis, true);
    xAxis->ticker()->setTickCount(8);
    setToolTip(
        tr("Select columns to see their profiles. Scroll to zoom, drag to move, and double-click to see all rows."));
    setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    axisRect()->setRangeDrag(Qt::Horizontal);
    axisRect()->setRangeZoom(Qt::Horizontal);
    mark_->setVisible(false);
    connect(xAxis, qOverload<const QCPRange&>(&QCPAxis::rangeChanged), this, [this](const QCPRange& range) {
        // Rounding may leave a bounded range a hair outside.
        if (const QCPRange all = allRows(); range.lower < all.lower - 1e-3 || range.upper > all.upper + 1e-3)
            xAxis->setRange(range.bounded(all.lower, all.upper));
    });
    connect(this, &QCustomPlot::mouseDoubleClick, this, [this] {
        xAxis->setRange(allRows());
        replot(rpQueuedReplot);
    });
    connect(this, &QCustomPlot::mousePress, this, [this](const QMouseEvent* event) { pressedAt_ = event->pos(); });
    connect(this, &QCustomPlot::mouseRelease, this, [this](const QMouseEvent* event) {
        if (!profiles_.empty() && (event->pos() - pressedAt_).manhattanLength() <= 3)
            emit rowClicked(std::clamp(qRound(xAxis->pixelToCoord(event->pos().x())), 1, network_->hours.count()) - 1);
    });
}

void ProfilePlot::showProfiles(std::shared_ptr<const Case> network, std::vector<int> profiles) {
    if (network == network_ && profiles == profiles_)
        return;
    const bool keepsRange = !profiles_.empty() && network->hours.count() == network_->hours.count();
    const QCPRange inView = xAxis->range();
    network_ = std::move(network);
    profiles_ = std::move(profiles);
    clearGraphs();
    for (const int position : profiles_) {
        const HourlyProfile& profile = network_->hours.profiles[position];
        // Each row is a level step, so that a single one shows too.
        QVector<QCPGraphData> points;
        points.reserve(countOf(profile.shares) + 1);
        for (const double share : profile.shares)
            points.emplace_back(countOf(points) + 0.5, share);
        points.emplace_back(countOf(points) + 0.5, profile.shares.empty() ? 0 : profile.shares.back());
        QCPGraph* series = addSeries(
            fontMetrics().elidedText(toQt(profile.name), Qt::ElideMiddle, 16 * fontMetrics().averageCharWidth()));
        series->setLineStyle(QCPGraph::lsStepLeft);
        series->data()->set(points, true);
    }
    restyle();
    fitAndRedraw();
    // Without it, the legend cuts off underscores.
    for (int item = 0; item < legend->itemCount(); ++item)
        legend->item(item)->setMargins({0, 0, 0, 3});
    xAxis->setRange(keepsRange ? inView : allRows());
    yAxis->setRange(std::min(yAxis->range().lower, 0.0), std::max(yAxis->range().upper, 1.05));
}

void ProfilePlot::markRow(int row) {
    mark_->setVisible(row >= 0);
    mark_->point1->setCoords(row + 1, 0);
    mark_->point2->setCoords(row + 1, 1);
    if (isVisible())
        replot(rpQueuedReplot);
}

void ProfilePlot::restyle() {
    Plot::restyle();
    mark_->setPen(QPen(palette().color(QPalette::Text), 0, Qt::DashLine));
    for (int series = 0; series < graphCount(); ++series)
        graph(series)->setPen(seriesColor(series));
}

} // namespace gridwright
