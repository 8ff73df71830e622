#include "ui/common/plot.h"

#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <array>
#include <cmath>

namespace gridwright {
namespace {

void padRange(QCPAxis& axis, double share) {
    const QCPRange range = axis.range();
    axis.setRange(range.lower - share * range.size(), range.upper + share * range.size());
}

class WholeTicker : public QCPAxisTicker {
protected:
    double getTickStep(const QCPRange& range) override {
        return std::max(1.0, std::floor(QCPAxisTicker::getTickStep(range)));
    }
};

} // namespace

void setWholeTicks(QCPAxis& axis, bool whole) {
    axis.setTicker(QSharedPointer<QCPAxisTicker>(whole ? new WholeTicker : new QCPAxisTicker));
    axis.ticker()->setTickCount(4);
}

QColor seriesColor(int series, bool dark) {
    // After the palette of Okabe and Ito, with two of Tol's; lighter on a dark ground.
    constexpr std::array<QRgb, 9> onLight{0x0072b2, 0xd98a00, 0x009e73, 0xcc79a7, 0xd55e00,
                                          0x56b4e9, 0x555555, 0x882255, 0x332288};
    constexpr std::array<QRgb, 9> onDark{0x56b4e9, 0xe69f00, 0x2fc79b, 0xe09ac2, 0xf57c35,
                                         0xf0e442, 0xbbbbbb, 0xee6677, 0x9d8cf0};
    return (dark ? onDark : onLight)[series % onLight.size()];
}

Plot::Plot(const QString& name, const QString& placeholder) : placeholder_(placeholder) {
    setObjectName(name);
    setAccessibleName(capitalised(name));
    setPlottingHint(QCP::phFastPolylines);
    setLocale(QLocale::c());
    setFocusPolicy(Qt::NoFocus);
    setAttribute(Qt::WA_NoMousePropagation, false); // The workspace offers the context menu.
    setMinimumSize(200, 110);
    axisRect()->setMinimumMargins({8, 4, 14, 4});
    for (QCPAxis* axis : {xAxis, yAxis}) {
        axis->setSubTicks(false);
        axis->setNumberPrecision(9);
        axis->setLabelPadding(2);
        setWholeTicks(*axis, false);
    }
}

QCPGraph* Plot::addSeries(const QString& name) {
    QCPGraph* series = addGraph();
    series->setName(name);
    return series;
}

void Plot::placeLegendAbove() {
    auto* row = new QCPLayoutGrid;
    plotLayout()->insertRow(0);
    plotLayout()->addElement(0, 0, row);
    plotLayout()->setRowSpacing(0);
    plotLayout()->setRowStretchFactor(0, 0.001);
    row->addElement(0, 0, new QCPLayoutElement(this));
    row->addElement(0, 1, legend);
    row->setColumnStretchFactor(1, 0.001);
    legend->setFillOrder(QCPLayoutGrid::foColumnsFirst);
    legend->setMargins({0, 2, 12, 0});
    legend->setIconSize(18, 12);
    legend->setIconTextPadding(4);
    legend->setVisible(true);
}

void Plot::restyle() {
    const QColor ink = palette().color(QPalette::Text);
    QColor faint = palette().color(QPalette::Mid);
    faint.setAlpha(110);
    setBackground(palette().base());
    for (QCPAxis* axis : {xAxis, yAxis}) {
        axis->setBasePen(palette().color(QPalette::Mid));
        axis->setTickPen(palette().color(QPalette::Mid));
        axis->setTickLabelColor(palette().color(QPalette::PlaceholderText));
        axis->setLabelColor(ink);
        axis->grid()->setPen(faint);
        axis->grid()->setZeroLinePen(Qt::NoPen);
    }
    legend->setBrush(Qt::NoBrush);
    legend->setBorderPen(Qt::NoPen);
    legend->setTextColor(ink);
}

void Plot::fitAndRedraw() {
    empty_ = true;
    for (int index = 0; index < graphCount(); ++index) {
        const bool drawn = !graph(index)->data()->isEmpty();
        graph(index)->setVisible(drawn);
        graph(index)->removeFromLegend();
        if (drawn && !graph(index)->name().isEmpty())
            graph(index)->addToLegend();
        empty_ &= !drawn;
    }
    // A single value keeps the size of the range before it.
    xAxis->setRange(0, 2);
    yAxis->setRange(0, 2);
    rescaleAxes(true);
    padRange(*xAxis, 0.03);
    padRange(*yAxis, 0.08);
    if (isVisible())
        replot(rpQueuedReplot);
}

void Plot::sayInstead(const QString& text) {
    placeholder_ = text;
    empty_ = !text.isEmpty();
}

void Plot::changeEvent(QEvent* event) {
    QCustomPlot::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        restyle();
        replot(rpQueuedReplot);
    }
}

void Plot::showEvent(QShowEvent* event) {
    QCustomPlot::showEvent(event);
    restyle();
    replot();
}

void Plot::paintEvent(QPaintEvent* event) {
    if (!empty_)
        return QCustomPlot::paintEvent(event);
    QPainter(this).fillRect(rect(), palette().base());
    paintPlaceholder(*this, placeholder_);
}

} // namespace gridwright
