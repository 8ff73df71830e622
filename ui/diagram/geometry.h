#pragma once

#include <QLineF>
#include <QPolygonF>
#include <QRectF>

#include <algorithm>
#include <cmath>

namespace gridwright::diagram {

inline double dot(QPointF a, QPointF b) {
    return QPointF::dotProduct(a, b);
}

inline double lengthOf(QPointF vector) {
    return std::sqrt(dot(vector, vector));
}

/// A quarter turn clockwise on the screen.
inline QPointF turned(QPointF vector) {
    return {-vector.y(), vector.x()};
}

inline QPointF unitOf(QPointF vector) {
    const double length = lengthOf(vector);
    return length > 1e-9 ? vector / length : QPointF(1, 0);
}

inline QPointF snapped(QPointF point, double step) {
    return {std::round(point.x() / step) * step + 0.0, std::round(point.y() / step) * step + 0.0}; // + 0.0 clears −0
}

inline double distanceToSegment(QPointF point, QPointF from, QPointF to) {
    const QPointF span = to - from;
    const double share = std::clamp(dot(point - from, span) / std::max(dot(span, span), 1e-18), 0.0, 1.0);
    return lengthOf(point - from - span * share);
}

inline double distanceToBox(QPointF point, const QRectF& box) {
    return lengthOf(point - QPointF(std::clamp(point.x(), box.left(), box.right()),
                                    std::clamp(point.y(), box.top(), box.bottom())));
}

/// Whether two segments cross at a point inside both.
inline bool segmentsCross(QPointF a, QPointF b, QPointF c, QPointF d) {
    const QPointF first = turned(b - a);
    const QPointF second = turned(d - c);
    return dot(first, c - a) * dot(first, d - a) < 0 && dot(second, a - c) * dot(second, b - c) < 0;
}

inline QRectF grown(const QRectF& box, double margin) {
    return box.adjusted(-margin, -margin, margin, margin);
}

inline QRectF boxAround(QPointF centre, QSizeF size) {
    return {centre - QPointF(size.width(), size.height()) / 2, size};
}

inline QRectF squareAround(QPointF centre, double radius) {
    return boxAround(centre, {2 * radius, 2 * radius});
}

inline double pathLength(const QPolygonF& path) {
    double length = 0;
    for (int point = 1; point < path.size(); ++point)
        length += lengthOf(path[point] - path[point - 1]);
    return length;
}

struct PathPoint {
    QPointF point;
    QPointF direction;
};

/// The place at `share` of the length of a path, which has two points or more.
inline PathPoint alongPath(const QPolygonF& path, double share) {
    double left = pathLength(path) * share;
    for (int point = 1;; ++point) {
        const QPointF span = path[point] - path[point - 1];
        if (left <= lengthOf(span) || point + 1 == path.size())
            return {path[point - 1] + unitOf(span) * left, unitOf(span)};
        left -= lengthOf(span);
    }
}

} // namespace gridwright::diagram
