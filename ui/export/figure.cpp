#include "ui/export/figure.h"

#include <QBuffer>
#include <QPainterPath>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <qcustomplot.h>

namespace gridwright {
namespace {

int recordedDpi() {
    return QPicture().logicalDpiY();
}

void paintOn(QPaintDevice& device, const Figure& figure) {
    QPainter painter(&device);
    figure.paint(painter, {QPointF(), figure.size});
}

/// While it exists, it covers what the curves draw outside the axes. Qt's SVG writer ignores clipping.
class MarginMask : public QCPLayerable {
public:
    explicit MarginMask(QCustomPlot& plot) : QCPLayerable(&plot, "main") {}

protected:
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override { painter->setAntialiasing(false); }
    void draw(QCPPainter* painter) override {
        // QCustomPlot clips a pixel higher than the axes' rectangle.
        const QRect inside = parentPlot()->axisRect()->rect().translated(0, -1);
        QPainterPath margins;
        margins.addRect(parentPlot()->viewport());
        margins.addRect(inside);
        painter->fillPath(margins, parentPlot()->palette().base());
    }
};

} // namespace

void Figure::paint(QPainter& painter, const QRectF& frame) const {
    painter.save();
    painter.translate(frame.topLeft());
    painter.scale(frame.width() / size.width(), frame.height() / size.height());
    painter.drawPicture(0, 0, strokes);
    painter.restore();
}

QImage Figure::toImage() const {
    const double scale = std::clamp(4000.0 / std::max(size.width(), size.height()), 1.0, 3.0);
    QImage image(size * scale, QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    paint(painter, image.rect());
    painter.end();
    constexpr double inchesPerMetre = 39.37;
    image.setDotsPerMeterX(qRound(scale * recordedDpi() * inchesPerMetre));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

QByteArray Figure::toFile(const QString& suffix) const {
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    if (suffix == "svg") {
        QSvgGenerator svg;
        svg.setOutputDevice(&file);
        svg.setResolution(recordedDpi());
        svg.setSize(size);
        svg.setViewBox(QRect(QPoint(), size));
        svg.setTitle("Gridwright");
        paintOn(svg, *this);
    } else if (suffix == "pdf") {
        QPdfWriter pdf(&file);
        preparePdf(pdf);
        pdf.setPageSize(QPageSize(QSizeF(size) / recordedDpi(), QPageSize::Inch, {}, QPageSize::ExactMatch));
        paintOn(pdf, *this);
    } else {
        toImage().save(&file, "png");
    }
    return file.data();
}

Figure plotFigure(QCustomPlot& plot, QSize size) {
    Figure figure{size};
    QCPPainter painter(&figure.strokes);
    painter.setModes(QCPPainter::pmVectorized | QCPPainter::pmNoCaching | QCPPainter::pmNonCosmetic);
    // On screen, lines are drawn piece by piece for speed.
    const QCP::PlottingHints hints = plot.plottingHints();
    plot.setPlottingHint(QCP::phFastPolylines, false);
    MarginMask mask(plot);
    plot.toPainter(&painter, size.width(), size.height());
    plot.setPlottingHints(hints);
    painter.end();
    return figure;
}

Figure diagramFigure(const diagram::Scene& scene, QSize largest) {
    const diagram::Picture drawing(scene, largest);
    Figure figure{drawing.naturalSize().toSize()};
    QPainter painter(&figure.strokes);
    drawing.paint(painter, {QPointF(), figure.size});
    painter.end();
    return figure;
}

void preparePdf(QPdfWriter& writer) {
    writer.setCreator("Gridwright " GRIDWRIGHT_VERSION);
    writer.setResolution(recordedDpi());
    writer.setPageMargins({});
}

} // namespace gridwright
