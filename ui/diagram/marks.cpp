#include "ui/diagram/marks.h"

#include "ui/diagram/geometry.h"

#include <QPaintEngine>
#include <QPainterPath>

#include <array>

namespace gridwright::diagram {
namespace {

QPolygonF triangleAround(QPointF centre, double radius) {
    return {centre + QPointF(0, -1.3) * radius, centre + QPointF(1.25, 0.9) * radius,
            centre + QPointF(-1.25, 0.9) * radius};
}

/// Qt's raster engine draws lines of one pixel tens of times as fast as wider ones, so it gets several side by side.
void paintAsHairlines(QPainter& painter, const std::vector<QPolygonF>& paths, const QPen& pen) {
    const double pixel = 1 / std::sqrt(std::abs(painter.deviceTransform().determinant()));
    const double breadth = std::max(0.0, pen.widthF() - pixel);
    const int gaps = breadth < 0.15 * pixel ? 0 : static_cast<int>(std::ceil(breadth / (0.75 * pixel)));
    QList<QLineF> lines;
    for (const QPolygonF& path : paths) {
        for (int end = 1; end < path.size(); ++end) {
            const QLineF middle(path[end - 1], path[end]);
            const QPointF across = gaps == 0 ? QPointF() : turned(unitOf(middle.p2() - middle.p1())) * breadth / gaps;
            for (int hair = 0; hair <= gaps; ++hair)
                lines.append(middle.translated(across * (hair - gaps / 2.0)));
        }
    }
    QPen hair(pen.color(), 0, Qt::SolidLine, Qt::FlatCap);
    if (QList<qreal> dashes = pen.dashPattern(); !dashes.empty()) {
        for (qreal& dash : dashes)
            dash *= pen.widthF() / pixel;
        hair.setDashPattern(dashes);
    }
    painter.setPen(hair);
    painter.drawLines(lines);
}

} // namespace

void paintGenerator(QPainter& painter, QPointF centre, double radius, const QPen& pen, const QColor& fill) {
    painter.setPen(pen);
    painter.setBrush(fill);
    painter.drawEllipse(centre, radius, radius);
    if (radius < 4)
        return;
    QPainterPath wave(centre + QPointF(-0.58, 0) * radius);
    wave.cubicTo(centre + QPointF(-0.15, -1) * radius, centre + QPointF(0.15, 1) * radius,
                 centre + QPointF(0.58, 0) * radius);
    painter.strokePath(wave, pen);
}

void paintStore(QPainter& painter, QPointF centre, double radius, const QPen& pen, const QColor& fill) {
    painter.setPen(pen);
    painter.setBrush(fill);
    painter.drawRect(QRectF(centre - QPointF(0.9, 0.9) * radius, centre + QPointF(0.9, 0.9) * radius));
    if (radius < 4)
        return;
    painter.drawLine(centre + QPointF(-0.58, -0.22) * radius, centre + QPointF(0.58, -0.22) * radius);
    painter.drawLine(centre + QPointF(-0.3, 0.25) * radius, centre + QPointF(0.3, 0.25) * radius);
}

void paintArrowHead(QPainter& painter, QPointF centre, QPointF direction, double size, const QColor& colour) {
    const QPointF back = centre - direction * size * 0.9;
    const QPointF wing = turned(direction) * size * 0.8;
    const std::array corners{centre + direction * size * 1.1, back + wing, back - wing};
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawConvexPolygon(corners.data(), countOf(corners));
}

void paintOutageMark(QPainter& painter, QPointF centre, const Look& look) {
    const QRectF box = squareAround(centre, std::max(3.5, 1.1 * look.arrowSize()));
    for (const QPen& pen : {QPen(look.paper, 5), QPen(look.ink, 2.2)}) {
        painter.setPen(pen);
        painter.drawLine(box.topLeft(), box.bottomRight());
        painter.drawLine(box.topRight(), box.bottomLeft());
    }
}

void paintTransformer(QPainter& painter, QPointF centre, QPointF direction, double radius,
                      std::span<const QColor> windings, const Look& look) {
    const auto ringOf = [&](int winding) {
        const double angle = 360 * radiansPerDegree * winding / countOf(windings);
        return squareAround(
            centre - (direction * std::cos(angle) + turned(direction) * std::sin(angle)) * 0.62 * radius, radius);
    };
    painter.setPen(Qt::NoPen);
    painter.setBrush(look.paper);
    for (int winding = 0; winding < countOf(windings); ++winding)
        painter.drawEllipse(ringOf(winding));
    painter.setBrush(Qt::NoBrush);
    for (int winding = 0; winding < countOf(windings); ++winding) {
        painter.setPen(QPen(windings[winding], radius < 4 ? 1 : 1.3 * look.weight()));
        painter.drawEllipse(ringOf(winding));
    }
}

void paintConverter(QPainter& painter, QPointF centre, double radius, const QColor& colour, const Look& look) {
    const QRectF box = squareAround(centre, radius);
    painter.setPen(QPen(colour, 1.2, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin));
    painter.setBrush(look.paper);
    painter.drawRect(box);
    painter.drawLine(box.bottomLeft(), box.topRight());
}

void paintNode(QPainter& painter, QPointF centre, double radius, NodeShape shape, bool isHollow, const QColor& colour,
               const Look& look) {
    // No shape can be made out at this size, and a square is by far the quickest.
    if (radius < 1.6)
        return painter.fillRect(squareAround(centre, std::max(0.7, 0.9 * radius)), colour);
    const auto fill = [&](double size, const QColor& with) {
        painter.setBrush(with);
        switch (shape) {
        case NodeShape::Circle:
            return painter.drawEllipse(centre, size, size);
        case NodeShape::Square:
            return painter.fillRect(squareAround(centre, 0.9 * size), with);
        case NodeShape::Triangle:
            return painter.drawConvexPolygon(triangleAround(centre, size));
        case NodeShape::Diamond:
            const QPointF right(1.3 * size, 0);
            return painter.drawConvexPolygon(
                QPolygonF{centre + right, centre + turned(right), centre - right, centre - turned(right)});
        }
    };
    painter.setPen(Qt::NoPen);
    fill(isHollow ? 1.3 * radius : radius, colour);
    if (isHollow)
        fill(0.7 * radius, look.paper);
}

void paintOverloadSign(QPainter& painter, QPointF centre, double radius, const Look& look) {
    painter.setPen(QPen(look.paper, 1));
    painter.setBrush(look.alarm);
    painter.drawConvexPolygon(triangleAround(centre, 1.1 * radius));
    painter.fillRect(boxAround(centre - QPointF(0, 0.2 * radius), {0.26 * radius, 0.75 * radius}), look.paper);
    painter.fillRect(squareAround(centre + QPointF(0, 0.52 * radius), 0.13 * radius), look.paper);
}

void paintAdditionSign(QPainter& painter, QPointF centre, double radius, const Look& look) {
    const bool isTiny = radius < 3.5;
    painter.setPen(isTiny ? QPen(Qt::NoPen) : QPen(look.paper, 1));
    painter.setBrush(look.accent);
    painter.drawEllipse(centre, radius, radius);
    if (isTiny)
        return;
    const QSizeF arm(1.1 * radius, 0.28 * radius);
    painter.fillRect(boxAround(centre, arm), look.paper);
    painter.fillRect(boxAround(centre, arm.transposed()), look.paper);
}

void paintPaths(QPainter& painter, const std::vector<QPolygonF>& paths, const QPen& pen) {
    constexpr int mostInFull = 40;
    if (countOf(paths) > mostInFull && painter.paintEngine()->type() == QPaintEngine::Raster)
        return paintAsHairlines(painter, paths, pen);
    painter.setPen(pen);
    for (const QPolygonF& path : paths)
        painter.drawPolyline(path);
}

} // namespace gridwright::diagram
