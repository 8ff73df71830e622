// Gives crowded regions more of the paper, as a cartogram does. The density of buses diffuses like heat on a coarse
// mesh, and each bus drifts with the flow, at a speed of −∇density / density. Neighbours stay neighbours.
#include "ui/diagram/layout.h"

namespace gridwright::diagram {
namespace {

class DensityMesh {
public:
    /// Empty country is given some density, or the grid would swell into a featureless disc.
    explicit DensityMesh(const std::vector<QPointF>& points) {
        const QRectF box = QPolygonF(QList<QPointF>(points.begin(), points.end())).boundingRect();
        cell_ = std::max({box.width(), box.height(), 1.0}) / (side - 2 * margin);
        corner_ = box.center() - QPointF(side, side) * cell_ / 2;
        for (const QPointF point : points) {
            const Place place = placeOf(point);
            density_[place.cell] += (1 - place.x) * (1 - place.y);
            density_[place.cell + 1] += place.x * (1 - place.y);
            density_[place.cell + side] += (1 - place.x) * place.y;
            density_[place.cell + side + 1] += place.x * place.y;
        }
        const auto occupied = std::ranges::count_if(density_, [](double own) { return own > 0; });
        for (double& own : density_)
            own += 0.5 * countOf(points) / static_cast<double>(occupied);
    }

    void diffuse() {
        const std::vector<double> before = density_;
        for (int cell = side; cell < side * (side - 1); ++cell)
            density_[cell] += rate * (before[cell - 1] + before[cell + 1] + before[cell - side] + before[cell + side] -
                                      4 * before[cell]);
    }

    QPointF driftAt(QPointF point) const {
        const Place place = placeOf(point);
        const auto around = [&](int shift) {
            const double* own = &density_[place.cell + shift];
            return (own[0] * (1 - place.x) + own[1] * place.x) * (1 - place.y) +
                   (own[side] * (1 - place.x) + own[side + 1] * place.x) * place.y;
        };
        return QPointF(around(-1) - around(1), around(-side) - around(side)) * (rate * cell_ / 2 / around(0));
    }

private:
    static constexpr int side = 100;
    static constexpr int margin = 10;
    static constexpr double rate = 0.2; ///< Stable up to 0.25.

    struct Place {
        int cell;
        double x; ///< Within the cell, from 0 to 1.
        double y;
    };

    Place placeOf(QPointF point) const {
        const double x = std::clamp((point.x() - corner_.x()) / cell_, 1.0, side - 3.0);
        const double y = std::clamp((point.y() - corner_.y()) / cell_, 1.0, side - 3.0);
        return {static_cast<int>(y) * side + static_cast<int>(x), x - static_cast<int>(x), y - static_cast<int>(y)};
    }

    double cell_;
    QPointF corner_;
    std::vector<double> density_ = std::vector<double>(std::size_t{side} * side);
};

} // namespace

void evenOutDensity(std::vector<QPointF>& points) {
    constexpr int passes = 4;
    constexpr int steps = 40;
    for (int pass = 0; pass < passes; ++pass) {
        DensityMesh mesh(points);
        for (int step = 0; step < steps; ++step) {
            for (QPointF& point : points)
                point += mesh.driftAt(point);
            mesh.diffuse();
        }
    }
}

} // namespace gridwright::diagram
