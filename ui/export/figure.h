#pragma once

#include "ui/diagram/picture.h"

#include <QImage>
#include <QPicture>

class QCustomPlot;
class QPdfWriter;

namespace gridwright {

/// A recorded drawing. Any thread may turn it into a file.
struct Figure {
    QSize size;
    QPicture strokes = QPicture();

    /// Scaled to the frame.
    void paint(QPainter& painter, const QRectF& frame) const;
    /// Fine enough for print.
    QImage toImage() const;
    /// The suffix is png, svg or pdf.
    QByteArray toFile(const QString& suffix) const;
};

/// With the plot's present ranges and colours.
Figure plotFigure(QCustomPlot& plot, QSize size);

/// The whole network on white, with the detail that the size has room for. Any thread may call it.
Figure diagramFigure(const diagram::Scene& scene, QSize largest = diagram::Picture::posterSize);

/// Gives the writer the resolution that figures are recorded in.
void preparePdf(QPdfWriter& writer);

} // namespace gridwright
