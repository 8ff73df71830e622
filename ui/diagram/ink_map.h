#pragma once

#include "engine/model/basics.h"
#include "ui/diagram/geometry.h"

namespace gridwright::diagram {

/// How much line there is to a unit of area, from place to place on a sheet.
class InkMap {
public:
    explicit InkMap(const QRectF& bounds)
        : cell_(std::max({smallestCell, bounds.width() / mostAcross, bounds.height() / mostAcross})),
          area_(grown(bounds, cell_)), lengths_(stride * stride) {}

    void add(const QPolygonF& path, double weight) {
        for (int end = 1; end < path.size(); ++end) {
            const QPointF span = path[end] - path[end - 1];
            const int pieces = 1 + static_cast<int>(std::min<double>(2 * lengthOf(span) / cell_, 4 * mostAcross));
            for (int piece = 0; piece < pieces; ++piece) {
                if (const QPointF point = path[end - 1] + span * (piece + 0.5) / pieces; area_.contains(point))
                    lengths_[cellOf(point)] += weight * lengthOf(span) / pieces;
            }
        }
    }

    /// The mean over the point's cell and the eight around it.
    double densityAt(QPointF point) const {
        if (!area_.contains(point))
            return 0;
        double length = 0;
        for (const int middle : {cellOf(point) - stride, cellOf(point), cellOf(point) + stride})
            length += lengths_[middle - 1] + lengths_[middle] + lengths_[middle + 1];
        return length / (9 * cell_ * cell_);
    }

private:
    static constexpr double smallestCell = 250;
    static constexpr int mostAcross = 120;
    static constexpr int stride = mostAcross + 5; ///< With a margin, so that every cell in use has all its neighbours.

    int cellOf(QPointF point) const {
        const QPointF inCells = (point - area_.topLeft()) / cell_;
        return (1 + static_cast<int>(inCells.y())) * stride + 1 + static_cast<int>(inCells.x());
    }

    double cell_;
    QRectF area_;
    std::vector<double> lengths_;
};

} // namespace gridwright::diagram
