#pragma once

#include "ui/diagram/look.h"
#include "ui/diagram/sheet.h"

#include <QCoreApplication>
#include <QPainter>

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

/// The caption above a diagram and the legend below it, which explains only what the scene has.
class Frame {
    Q_DECLARE_TR_FUNCTIONS(Frame)

public:
    Frame(const Scene& scene, const Sheet& sheet, const QPalette& palette, const QFont& font, QSizeF size);

    /// What is left for the network.
    QRectF content() const { return content_; }
    QStringList legendTexts() const;
    /// `note` is shown at the right of the caption.
    void paint(QPainter& painter, const QString& note = {}, double takenAtRight = 0) const;

private:
    enum class Sample { Generator, Load, Line, Arrow, Outage, Marked, None };
    struct Entry {
        QString text;
        Sample sample = Sample::Line;
        Stroke stroke = Stroke::Existing;
        QRectF box;
    };

    void addEntries(const Scene& scene, const Sheet& sheet);
    void paintSample(QPainter& painter, const Entry& entry) const;
    static double sampleWidth(const Entry& entry);

    Look look_;
    QFont captionFont_;
    QString caption_;
    QSizeF size_;
    QRectF content_;
    std::vector<Entry> entries_;
};

} // namespace gridwright::diagram
