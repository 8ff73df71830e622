#include "ui/diagram/diagram_view.h"

#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/diagram/overview.h"
#include "ui/diagram/painting.h"
#include "ui/diagram/picking.h"

#include <QMouseEvent>
#include <QToolTip>

namespace gridwright::diagram {
namespace {

constexpr double closestZoom = 6;

} // namespace

DiagramView::DiagramView(QWidget* parent)
    : QWidget(parent), frame_(drawn_.scene, drawn_.sheet, palette(), font(), size()) {
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setAccessibleName(tr("One-line diagram"));
    progressTimer_.setInterval(100);
    connect(&progressTimer_, &QTimer::timeout, this, qOverload<>(&QWidget::update));
}

void DiagramView::setCaptionWidget(QWidget* widget) {
    captionWidget_ = widget;
    widget->setParent(this);
    widget->hide();
    reframe();
}

void DiagramView::setLegendWidget(QWidget* widget) {
    legendWidget_ = widget;
    widget->setParent(this);
    widget->hide();
}

Look DiagramView::look() const {
    return {palette(), font(), camera_.zoom, openingZoomOf(drawn_.scene, drawn_.sheet)};
}

void DiagramView::reframe() {
    const int besideLegend = legendWidget_ && !legendWidget_->isHidden() ? legendWidget_->sizeHint().width() : 0;
    frame_ = Frame(drawn_.scene, drawn_.sheet, palette(), font(), size(), besideLegend);
    if (besideLegend > 0) {
        const int high = std::min(legendWidget_->sizeHint().height(), height() - qRound(frame_.content().bottom()));
        legendWidget_->setGeometry(width() - besideLegend, height() - high, besideLegend, high);
    }
    if (captionWidget_) {
        const int taken = captionWidget_->sizeHint().width();
        captionWidget_->setGeometry(width() - taken - 2, 1, taken, qRound(frame_.content().top()));
    }
    labelledArea_ = {};
    if (fitted_)
        fit();
    update();
}

void DiagramView::setCamera(Camera camera, bool fitted) {
    if (camera.zoom != camera_.zoom || fitted != fitted_ || fitted)
        labelledArea_ = {};
    camera_ = camera;
    fitted_ = fitted;
    update();
    emit cameraChanged();
}

void DiagramView::fit() {
    setCamera(Camera::fitting(drawn_.sheet.bounds, frame_.content()), true);
}

void DiagramView::zoomBy(double factor, std::optional<QPointF> fixedPoint) {
    const double farthest = std::min(0.3, Camera::fitting(drawn_.sheet.bounds, frame_.content()).zoom / 2);
    const double zoom = std::clamp(camera_.zoom * factor, std::min(farthest, camera_.zoom), closestZoom);
    const QPointF inView = fixedPoint.value_or(frame_.content().center());
    setCamera({zoom, inView - camera_.toSheet(inView) * zoom});
}

void DiagramView::panBy(QPointF pixels) {
    setCamera({camera_.zoom, camera_.offset + pixels});
}

void DiagramView::linkWith(DiagramView& other) {
    const auto follow = [](DiagramView* leader, DiagramView* follower) {
        connect(leader, &DiagramView::cameraChanged, follower, [leader, follower] {
            const QSignalBlocker silent(follower);
            const QPointF middle = leader->camera_.toSheet(leader->frame_.content().center());
            if (leader->fitted_)
                follower->fit();
            else
                follower->setCamera(Camera::centredOn(middle, leader->camera_.zoom, follower->frame_.content()));
        });
    };
    follow(this, &other);
    follow(&other, this);
    emit cameraChanged();
}

const std::vector<Label>& DiagramView::labels() {
    const QRectF area = frame_.content().translated(-camera_.offset);
    if (!labelledArea_.contains(area)) {
        // While the user pans, a margin spares placing them for every frame, and keeps them from jumping.
        labelledArea_ = fitted_ ? area : grown(area, isPanning() ? 300 : 60);
        labels_ = placeLabels(drawn_.scene, drawn_.sheet, look(), labelledArea_);
    }
    return labels_;
}

Selection DiagramView::itemAt(QPointF inView) {
    if (outline_ || !frame_.content().contains(inView))
        return {};
    return itemOnSheet(drawn_.sheet, look(), labels(), camera_.toSheet(inView));
}

void DiagramView::paintEvent(QPaintEvent* /*event*/) {
    const Look style = look();
    const QRectF area = frame_.content().translated(-camera_.offset);
    QPainter painter(this);
    painter.fillRect(rect(), style.paper);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(camera_.offset);
    paintUnder(painter, style, area);
    paintSheet(painter, drawn_.scene, drawn_.sheet, style, area, labels());
    paintOver(painter, style);
    painter.resetTransform();

    const QString status = isArranging() ? tr("Arranging the buses… %1 %").arg(arrangedPercent_->load()) : failure_;
    const bool isBlank = drawn_.sheet.bounds.isEmpty();
    frame_.paint(painter, style, status.isEmpty() || isBlank ? note() : status,
                 captionWidget_ && captionWidget_->isVisible() ? captionWidget_->width() : 0);
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
        painter.setPen(QPen(style.selection, 3));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(rect());
    }
    painter.end();
    if (isBlank)
        paintPlaceholder(*this, status.isEmpty() ? emptyText() : status);
}

bool DiagramView::event(QEvent* event) {
    switch (event->type()) {
    case QEvent::Resize:
    case QEvent::PaletteChange:
    case QEvent::FontChange:
        reframe();
        break;
    case QEvent::ToolTip: {
        const auto* help = static_cast<QHelpEvent*>(event);
        QToolTip::showText(help->globalPos(), asRichText(describeItem(scene_, itemAt(help->pos()))), this,
                           squareAround(help->pos(), 6).toRect());
        return true;
    }
    case QEvent::NativeGesture:
        if (const auto* gesture = static_cast<QNativeGestureEvent*>(event);
            gesture->gestureType() == Qt::ZoomNativeGesture) {
            zoomBy(1 + gesture->value(), gesture->position());
            return true;
        }
        break;
    default:
        break;
    }
    return QWidget::event(event);
}

void DiagramView::wheelEvent(QWheelEvent* event) {
    const QPointF notches = QPointF(event->angleDelta()) / QWheelEvent::DefaultDeltasPerStep;
    if (std::abs(notches.x()) > std::abs(notches.y()))
        panBy({notches.x() * 40, 0});
    else
        zoomBy(std::pow(1.2, notches.y()), event->position());
}

void DiagramView::startPanning(const QMouseEvent& event) {
    if (!isPanning())
        cursorBeforePanning_ = cursor();
    panPoint_ = event.position();
    setCursor(Qt::ClosedHandCursor);
}

void DiagramView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton || event->button() == Qt::MiddleButton)
        startPanning(*event);
}

void DiagramView::mouseMoveEvent(QMouseEvent* event) {
    if (isPanning())
        panBy(event->position() - *std::exchange(panPoint_, event->position()));
}

void DiagramView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (std::exchange(panPoint_, std::nullopt))
        setCursor(cursorBeforePanning_);
}

void DiagramView::keyPressEvent(QKeyEvent* event) {
    if (const std::optional<QPointF> direction = arrowDirection(event->key()))
        panBy(*direction * -60);
    else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Equal)
        zoomBy(zoomStep);
    else if (event->key() == Qt::Key_Minus)
        zoomBy(1 / zoomStep);
    else if (event->key() == Qt::Key_0 || event->key() == Qt::Key_Home)
        fit();
    else
        QWidget::keyPressEvent(event);
}

std::optional<QPointF> arrowDirection(int key) {
    switch (key) {
    case Qt::Key_Left:
        return QPointF(-1, 0);
    case Qt::Key_Right:
        return QPointF(1, 0);
    case Qt::Key_Up:
        return QPointF(0, -1);
    case Qt::Key_Down:
        return QPointF(0, 1);
    default:
        return std::nullopt;
    }
}

} // namespace gridwright::diagram
