#pragma once

#include "engine/model/basics.h"
#include "ui/diagram/geometry.h"

namespace gridwright::diagram {

/// A coarse raster of what has been drawn on a part of the page.
class Occupancy {
public:
    static constexpr std::uint8_t reserved = 1;
    static constexpr std::uint8_t faintLine = 2;
    static constexpr std::uint8_t line = 8;
    static constexpr std::uint8_t solid = 255;

    explicit Occupancy(const QRectF& area)
        : area_(area), cell_(std::max(2.0, std::sqrt(area.width() * area.height() / 4e6))),
          columns_(column(area.right()) + 1), cells_(columns_ * (row(area.bottom()) + 1)) {}

    void addBox(const QRectF& box, std::uint8_t value) {
        const QRectF inside = box & area_;
        if (inside.isEmpty())
            return;
        for (int y = row(inside.top()); y <= row(inside.bottom()); ++y) {
            for (int x = column(inside.left()); x <= column(inside.right()); ++x)
                cells_[y * columns_ + x] = std::max(cells_[y * columns_ + x], value);
        }
    }

    void addLine(QPointF from, QPointF to, double halfWidth, std::uint8_t value) {
        // Only the stretch that can reach the area is walked, however long the line is at this zoom.
        const QPointF direction = unitOf(to - from);
        const double nearest = dot(area_.center() - from, direction);
        const double reach = lengthOf(area_.bottomRight() - area_.center());
        const double start = std::max(0.0, nearest - reach);
        const double length = std::min(lengthOf(to - from), nearest + reach) - start;
        const int steps = length < 0 ? -1 : static_cast<int>(length / std::max(cell_, halfWidth)) + 1;
        for (int step = 0; step <= steps; ++step)
            addBox(squareAround(from + direction * (start + length * step / steps), halfWidth), value);
    }

    /// How much of lines the box would hide; infinite if it touches something solid or leaves the area.
    double cost(const QRectF& box) const {
        if (!area_.contains(box))
            return infinity;
        int sum = 0;
        for (int y = row(box.top()); y <= row(box.bottom()); ++y) {
            for (int x = column(box.left()); x <= column(box.right()); ++x) {
                if (cells_[y * columns_ + x] == solid)
                    return infinity;
                sum += cells_[y * columns_ + x];
            }
        }
        return static_cast<double>(sum) / faintLine;
    }

    void dropReservations() { std::ranges::replace(cells_, reserved, 0); }

private:
    int column(double x) const { return static_cast<int>((x - area_.left()) / cell_); }
    int row(double y) const { return static_cast<int>((y - area_.top()) / cell_); }

    QRectF area_;
    double cell_;
    int columns_;
    std::vector<std::uint8_t> cells_;
};

/// A label may stand `distance` from `anchor` in a direction.
struct Spot {
    QPointF anchor;
    QPointF direction;
    double distance = 0;
    double penalty = 0;
    bool isCorner = false; ///< The label's corner comes to the spot. Otherwise it keeps clear of a line through it.

    static Spot atCorner(QPointF anchor, QPointF diagonal, double distance, double penalty) {
        return {anchor, unitOf(diagonal), distance, penalty, true};
    }

    QRectF box(QSizeF size) const {
        if (isCorner)
            return boxAround(
                anchor + direction * distance +
                    QPointF(std::copysign(size.width(), direction.x()), std::copysign(size.height(), direction.y())) /
                        2,
                size);
        const double half = (std::abs(direction.x()) * size.width() + std::abs(direction.y()) * size.height()) / 2;
        return boxAround(anchor + direction * (distance + half), size);
    }
};

/// Eight spots about a point, of which those to its sides are best.
inline std::vector<Spot> spotsAround(QPointF anchor, double distance, double penalty = 0) {
    std::vector<Spot> spots;
    for (const QPointF way : {QPointF(1, 0), QPointF(0, 1), unitOf({1, -1}), unitOf({1, 1})}) {
        for (const int side : {1, -1})
            spots.push_back({anchor, way * side, distance, penalty + countOf(spots), way.x() * way.y() != 0});
    }
    return spots;
}

} // namespace gridwright::diagram
