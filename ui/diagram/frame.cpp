#include "ui/diagram/frame.h"

#include "ui/common/text.h"

#include <QFontMetricsF>

namespace gridwright::diagram {
namespace {

constexpr double framePadding = 8;

QString captionOf(const Scene& scene) {
    QStringList parts{capitalised(scene.partName), scene.overlay.caption};
    parts.removeAll(QString());
    return parts.join(" · ").simplified();
}

} // namespace

Camera Camera::fitting(const QRectF& bounds, const QRectF& view) {
    if (bounds.isEmpty())
        return centredOn({}, 1, view);
    constexpr double closest = 1.6;
    const double zoom = std::min(std::max(view.width() - 44, 20.0) / bounds.width(),
                                 std::max(view.height() - 20, 20.0) / bounds.height());
    return centredOn(bounds.center(), std::min(zoom, closest), view);
}

Frame::Frame(const Scene& scene, const Sheet& sheet, const QPalette& palette, const QFont& font, QSizeF size,
             double besideLegend)
    : look_(palette, font, 1), captionFont_(look_.boldFont), caption_(captionOf(scene)), size_(size),
      near_(scene, sheet, look_, Legend::Distance::Near, size.width() - 1.5 * framePadding - besideLegend),
      far_(scene, sheet, look_, Legend::Distance::Far, size.width() - 1.5 * framePadding - besideLegend) {
    captionFont_.setPixelSize(QFontInfo(font).pixelSize());
    const double oneRow = QFontMetricsF(look_.font).height() + 4;
    const double legendTop = std::floor(size.height() - std::max({near_.height(), far_.height(), oneRow}) - 4);
    const double captionHeight = captionFont_.pixelSize() + 8;
    content_ = QRectF(0, captionHeight, size.width(), std::max(1.0, legendTop - captionHeight));
}

void Frame::paint(QPainter& painter, const Look& look, const QString& note, double takenAtRight) const {
    const QRectF top(0, 0, size_.width(), content_.top());
    painter.fillRect(top, look_.paper);
    painter.fillRect(QRectF(content_.bottomLeft(), QPointF(size_.width(), size_.height())), look_.paper);

    QRectF room = top.adjusted(framePadding, 2, -framePadding - takenAtRight, 0);
    const auto write = [&](const QString& text, const QFont& font, const QColor& colour, Qt::Alignment side) {
        const QFontMetricsF metrics(font);
        const QString fitted = metrics.elidedText(text, Qt::ElideRight, room.width());
        painter.setFont(font);
        painter.setPen(colour);
        painter.drawText(room, static_cast<int>(side | Qt::AlignVCenter) | Qt::TextSingleLine, fitted);
        return metrics.horizontalAdvance(fitted);
    };
    if (!note.isEmpty())
        room.setRight(room.right() - write(note, look_.font, look_.accent, Qt::AlignRight) - framePadding);
    write(caption_, captionFont_, look_.ink, Qt::AlignLeft);
    (look.showsSymbols() ? near_ : far_).paint(painter, content_.bottomLeft() + QPointF(framePadding, 2), look.zoom);
}

} // namespace gridwright::diagram
