#include "ui/simulation/simulation_plot.h"

#include "ui/common/text.h"

#include <QToolTip>

namespace gridwright {

SimulationPlot::SimulationPlot(const QString& name, ShownYear& shown) : Plot(name, {}), shown_(shown) {
    yAxis->setLabelPadding(6);
    yAxis->ticker()->setTickCount(6);
    axisRect()->setMinimumMargins({8, 10, 18, 4});
    connect(&shown, &ShownYear::yearChanged, this, &SimulationPlot::refresh);
    connect(&shown, &ShownYear::hourChanged, this, [this] {
        if (!isVisible() || !drawn_)
            return;
        markHour();
        replot(rpQueuedReplot);
    });
}

void SimulationPlot::allowZoom(Qt::Orientations directions) {
    setFocusPolicy(Qt::StrongFocus);
    setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    axisRect()->setRangeDrag(directions);
    axisRect()->setRangeZoom(directions);
    axisRect()->setRangeZoomFactor(0.7);
}

void SimulationPlot::placeLegendBeside() {
    auto* column = new QCPLayoutGrid;
    plotLayout()->addElement(0, 1, column);
    plotLayout()->setColumnStretchFactor(1, 0.001);
    plotLayout()->setColumnSpacing(0);
    column->addElement(0, 0, legend);
    column->addElement(1, 0, new QCPLayoutElement(this));
    column->setRowStretchFactor(0, 0.001);
    legend->setMargins({0, 8, 10, 0});
    legend->setIconSize(18, fontMetrics().height());
    legend->setRowSpacing(1);
    legend->setVisible(true);
}

void SimulationPlot::setExtent(QCPAxis& axis, const QCPRange& whole) {
    if (!extents_.contains(&axis))
        connect(&axis, qOverload<const QCPRange&>(&QCPAxis::rangeChanged), this,
                [this, &axis] { keepWithinExtent(axis); });
    if (std::exchange(extents_[&axis], whole) != whole)
        axis.setRange(whole);
}

void SimulationPlot::keepWithinExtent(QCPAxis& axis) {
    constexpr double closestShare = 1e-5;
    const QCPRange whole = extents_[&axis];
    const double size = std::max(axis.range().size(), closestShare * whole.size());
    const double lower = std::max(whole.lower, std::min(axis.range().lower, whole.upper - size));
    {
        const QSignalBlocker silent(axis);
        axis.setRange(size >= whole.size() ? whole : QCPRange(lower, lower + size));
    }
    emit zoomChanged();
}

bool SimulationPlot::isZoomed() const {
    return std::ranges::any_of(extents_, [](const auto& own) { return own.first->range() != own.second; });
}

void SimulationPlot::showAll() {
    for (const auto& [axis, whole] : extents_)
        axis->setRange(whole);
    replot(rpQueuedReplot);
}

void SimulationPlot::refresh() {
    drawn_ = false;
    if (!isVisible())
        return;
    restyle();
    replot(rpQueuedReplot);
}

void SimulationPlot::restyle() {
    Plot::restyle();
    drawn_ = false;
    clearPlottables();
    clearItems();
    const QString whyNot = shown_.result() ? draw() : tr("Nothing has been simulated yet.");
    sayInstead(whyNot);
    drawn_ = whyNot.isEmpty();
    if (drawn_)
        markHour();
}

std::optional<int> SimulationPlot::hourUnder(QPoint pixel) const {
    if (!drawn_ || !axisRect()->rect().contains(pixel))
        return std::nullopt;
    return hourAt({xAxis->pixelToCoord(pixel.x()), yAxis->pixelToCoord(pixel.y())});
}

bool SimulationPlot::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return Plot::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    if (const std::optional<int> hour = hourUnder(help->pos())) {
        const QStringList lines = QStringList(shown_.timeline().inWords(*hour)) + figuresAt(*hour);
        QToolTip::showText(help->globalPos(), asRichText(lines.join('\n')), this);
    } else {
        QToolTip::hideText();
    }
    return true;
}

void SimulationPlot::mousePressEvent(QMouseEvent* event) {
    pressedAt_ = event->pos();
    Plot::mousePressEvent(event);
}

void SimulationPlot::mouseReleaseEvent(QMouseEvent* event) {
    Plot::mouseReleaseEvent(event);
    const bool isClick = event->button() == Qt::LeftButton && (event->pos() - pressedAt_).manhattanLength() < 4;
    if (const std::optional<int> hour = isClick ? hourUnder(event->pos()) : std::nullopt)
        shown_.showHour(hour);
}

void SimulationPlot::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    pressedAt_ = {};
    showAll();
}

void SimulationPlot::keyPressEvent(QKeyEvent* event) {
    const auto zoom = [this](double factor) {
        xAxis->scaleRange(factor);
        replot(rpQueuedReplot);
    };
    switch (event->key()) {
    case Qt::Key_Left:
    case Qt::Key_Right:
        xAxis->moveRange((event->key() == Qt::Key_Left ? -0.2 : 0.2) * xAxis->range().size());
        return replot(rpQueuedReplot);
    case Qt::Key_Plus:
    case Qt::Key_Equal:
        return zoom(0.5);
    case Qt::Key_Minus:
        return zoom(2);
    case Qt::Key_0:
    case Qt::Key_Home:
        return showAll();
    default:
        Plot::keyPressEvent(event);
    }
}

} // namespace gridwright
