#pragma once

#include "ui/diagram/sheet.h"

#include <QFont>
#include <QPainter>

namespace gridwright::diagram {

/// The case itself if all its buses have positions, or else a copy that is laid out, which may take seconds.
std::shared_ptr<const Case> withPositions(std::shared_ptr<const Case> network);

/// A whole diagram with its caption and legend, for images, PDF and print. It needs no widget, and may be made and
/// painted on any thread.
class Picture {
public:
    static constexpr QSize posterSize{4000, 4000};
    static constexpr QSize pageSize{920, 1150}; ///< Its labels can still be read across an A4 page.

    /// Lays out buses that have no position, which takes seconds for thousands of them.
    explicit Picture(Scene scene, QSize largest = posterSize);

    /// The size in pixels at which every detail shows, up to the largest.
    QSizeF naturalSize() const;
    /// Paints the picture at its natural size, scaled to fit the middle of `target`. It is on white.
    void paint(QPainter& painter, const QRectF& target) const;

private:
    Scene scene_;
    QSize largest_;
    Sheet sheet_;
    QFont font_;
};

} // namespace gridwright::diagram
