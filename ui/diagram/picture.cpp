#include "ui/diagram/picture.h"

#include "ui/common/theme.h"
#include "ui/diagram/drawing_edits.h"
#include "ui/diagram/frame.h"
#include "ui/diagram/layout.h"
#include "ui/diagram/overview.h"
#include "ui/diagram/painting.h"

namespace gridwright::diagram {

std::shared_ptr<const Case> withPositions(std::shared_ptr<const Case> network) {
    if (!lacksPositions(*network))
        return network;
    std::atomic<int> percent;
    Case placed = *network;
    placeMissing(placed, arrangeBuses(placed, Arrangement::Missing, {}, percent));
    return std::make_shared<const Case>(std::move(placed));
}

Picture::Picture(Scene scene, QSize largest) : scene_(std::move(scene)), largest_(largest) {
    scene_.network = withPositions(scene_.network);
    sheet_ = buildSheet(scene_);
    font_.setPixelSize(12);
}

QSizeF Picture::naturalSize() const {
    const QSizeF margins(110, 110);
    const QSizeF largest = QSizeF(largest_) - margins;
    QSizeF size = sheet_.bounds.size() * 1.3;
    if (size.boundedTo(largest) != size)
        size.scale(largest, Qt::KeepAspectRatio);
    return (size + margins).expandedTo({760, 240}).toSize();
}

void Picture::paint(QPainter& painter, const QRectF& target) const {
    const QPalette palette = paperPalette();
    const QSizeF size = naturalSize();
    const Frame frame(scene_, sheet_, palette, font_, size);
    const Camera camera = Camera::fitting(sheet_.bounds, frame.content().adjusted(30, 10, -30, -10));
    const Look look(palette, font_, camera.zoom, openingZoomOf(scene_, sheet_));
    const QRectF area = frame.content().translated(-camera.offset);
    const QRectF fitted = boxAround(target.center(), size.scaled(target.size(), Qt::KeepAspectRatio));

    painter.save();
    painter.fillRect(target, look.paper);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(fitted.topLeft());
    painter.scale(fitted.width() / size.width(), fitted.height() / size.height());
    painter.setClipRect(QRectF(QPointF(), size), painter.hasClipping() ? Qt::IntersectClip : Qt::ReplaceClip);
    painter.translate(camera.offset);
    paintSheet(painter, scene_, sheet_, look, area, placeLabels(scene_, sheet_, look, area));
    // Last, to cover the ties that leave the picture. Qt's SVG writer ignores clipping.
    painter.translate(-camera.offset);
    frame.paint(painter, look);
    painter.restore();
}

} // namespace gridwright::diagram
