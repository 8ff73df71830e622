#include "ui/diagram/drags.h"

namespace gridwright::diagram {

ReshapeDrag::ReshapeDrag(Document& document, QString text, Reshape reshape)
    : Drag(document), original_(seen_), text_(std::move(text)), reshape_(std::move(reshape)),
      gesture_(document.newGesture()) {}

void ReshapeDrag::moveTo(QPointF point, bool snaps) {
    editOriginal([&](Case& network) { reshape_(network, point, snaps); });
}

void ReshapeDrag::cancel() {
    editOriginal([](Case&) {});
}

void ReshapeDrag::editOriginal(const std::function<void(Case&)>& change) {
    document_.edit(
        text_,
        [&](Case& network) {
            network = *original_;
            change(network);
        },
        gesture_);
    seen_ = document_.snapshot();
}

void StretchDrag::paint(QPainter& painter, const Look& look, double pixels) const {
    if (shape_ == Shape::Line) {
        painter.setPen(QPen(look.accent, 1.5));
        painter.drawLine(start_ * pixels, end_ * pixels);
        return;
    }
    QColor wash = look.accent;
    wash.setAlpha(25);
    painter.setPen(QPen(look.accent, 1));
    painter.setBrush(wash);
    painter.drawRect(QRectF(start_ * pixels, end_ * pixels).normalized());
}

} // namespace gridwright::diagram
