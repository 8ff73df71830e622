#pragma once

#include "ui/diagram/legend.h"

namespace gridwright::diagram {

inline constexpr double zoomStep = 1.3;

/// Maps the sheet to a widget or a page of paper.
struct Camera {
    double zoom = 1;
    QPointF offset;

    QPointF toView(QPointF onSheet) const { return onSheet * zoom + offset; }
    QPointF toSheet(QPointF inView) const { return (inView - offset) / zoom; }

    static Camera centredOn(QPointF onSheet, double zoom, const QRectF& view) {
        return {zoom, view.center() - onSheet * zoom};
    }
    /// Shows all of `bounds` in `view`, with room for the outermost labels.
    static Camera fitting(const QRectF& bounds, const QRectF& view);
};

/// The caption above a diagram and the legend below it.
class Frame {
public:
    /// The legend leaves `besideLegend` pixels free at its right.
    Frame(const Scene& scene, const Sheet& sheet, const QPalette& palette, const QFont& font, QSizeF size,
          double besideLegend = 0);

    /// What is left for the network. It is the same at every zoom.
    QRectF content() const { return content_; }
    QStringList legendTexts() const { return near_.texts(); }
    /// The legend is that of a network drawn with `look`. `note` is shown at the right of the caption.
    void paint(QPainter& painter, const Look& look, const QString& note = {}, double takenAtRight = 0) const;

private:
    Look look_;
    QFont captionFont_;
    QString caption_;
    QSizeF size_;
    QRectF content_;
    Legend near_;
    Legend far_;
};

} // namespace gridwright::diagram
