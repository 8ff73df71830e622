// Simulated annealing on the lattice. A layout costs the length and slant of its links, their crossings, and each
// bus that a link passes too closely. Moves are short, so buckets of the plane find what a move can touch.
#include "ui/diagram/layout.h"

#include <random>

namespace gridwright::diagram {
namespace {

constexpr double leastApart = 2 * latticeStep - 1;
constexpr double linkClearance = 0.9 * latticeStep;
constexpr double crossingCost = 5;
constexpr double grazingCost = 12;
constexpr double substationPull = 4;
constexpr double longLink = 12 * latticeStep;

QRectF boxBetween(QPointF a, QPointF b) {
    return {QPointF(std::min(a.x(), b.x()), std::min(a.y(), b.y())),
            QPointF(std::max(a.x(), b.x()), std::max(a.y(), b.y()))};
}

/// Finds the items whose boxes may meet a box. What lies beyond the area counts as on its edge.
class Buckets {
public:
    Buckets(const std::vector<QPointF>& points, int items)
        : area_(QPolygonF(QList<QPointF>(points.begin(), points.end())).boundingRect()),
          side_(std::max(4 * latticeStep, std::max(area_.width(), area_.height()) / 200)),
          columns_(static_cast<int>(area_.width() / side_) + 1), rows_(static_cast<int>(area_.height() / side_) + 1),
          buckets_(columns_ * rows_), lastSearch_(items) {}

    void insert(int item, const QRectF& box) {
        forEachBucket(box, [&](std::vector<int>& bucket) { bucket.push_back(item); });
    }
    void erase(int item, const QRectF& box) {
        forEachBucket(box, [&](std::vector<int>& bucket) { std::erase(bucket, item); });
    }
    /// Visits each item once.
    template <class Visitor>
    void search(const QRectF& box, Visitor visit) {
        ++searches_;
        forEachBucket(box, [&](const std::vector<int>& bucket) {
            for (const int item : bucket) {
                if (std::exchange(lastSearch_[item], searches_) != searches_)
                    visit(item);
            }
        });
    }

private:
    template <class Visitor>
    void forEachBucket(const QRectF& box, Visitor visit) {
        const auto index = [&](double distance, int count) {
            return static_cast<int>(std::clamp(distance / side_, 0.0, count - 1.0));
        };
        const int left = index(box.left() - area_.left(), columns_);
        const int right = index(box.right() - area_.left(), columns_);
        const int bottom = index(box.bottom() - area_.top(), rows_);
        for (int row = index(box.top() - area_.top(), rows_); row <= bottom; ++row) {
            for (int column = left; column <= right; ++column)
                visit(buckets_[row * columns_ + column]);
        }
    }

    QRectF area_;
    double side_;
    int columns_;
    int rows_;
    std::vector<std::vector<int>> buckets_;
    std::vector<std::int64_t> lastSearch_;
    std::int64_t searches_ = 0;
};

/// Visits the buses that leave no room for another at `point`.
template <class Visitor>
void forEachInTheWay(Buckets& buses, const std::vector<QPointF>& points, QPointF point, Visitor visit) {
    buses.search(squareAround(point, leastApart), [&](int bus) {
        if (std::abs(points[bus].x() - point.x()) < leastApart && std::abs(points[bus].y() - point.y()) < leastApart)
            visit(bus);
    });
}

class Annealer {
public:
    Annealer(const LayoutGraph& graph, Draft& draft)
        : graph_(graph), points_(draft.points), fixed_(draft.fixed), buses_(points_, graph.size()),
          links_(points_, countOf(graph.links)) {
        for (int bus = 0; bus < graph.size(); ++bus) {
            buses_.insert(bus, boxBetween(points_[bus], points_[bus]));
            middle_ += points_[bus] / graph.size();
            if (!fixed_[bus])
                free_.push_back(bus);
        }
        for (int link = 0; link < countOf(graph.links); ++link) {
            const QRectF box = boxOf(link);
            isLong_.push_back(graph.size() > mostBusesInFullCare && box.width() + box.height() > longLink);
            if (!isLong_[link])
                links_.insert(link, box);
        }
    }

    void run(int movesPerBus, const KeepGoing& keepGoing) {
        const int moves = movesPerBus * countOf(free_);
        const double hottest = std::min(2.0, 0.5 + 0.001 * movesPerBus);
        constexpr double coldest = 0.05;
        double temperature = hottest;
        for (int move = 0; move < moves; ++move) {
            if (move % 64 == 0) {
                const double done = static_cast<double>(move) / moves;
                if (!keepGoing(done))
                    return;
                temperature = hottest * std::pow(coldest / hottest, done);
            }
            tryMove(free_[move % free_.size()], temperature);
        }
    }

private:
    QRectF boxOf(int link) const {
        return boxBetween(points_[graph_.links[link].from], points_[graph_.links[link].to]);
    }

    double grazing(int bus, const LayoutGraph::Link& link) const {
        if (bus == link.from || bus == link.to)
            return 0;
        const double distance = distanceToSegment(points_[bus], points_[link.from], points_[link.to]);
        return distance < linkClearance ? grazingCost * std::sqrt(link.weight) * (1.2 - distance / linkClearance) : 0;
    }

    double costOf(int index) {
        const LayoutGraph::Link& link = graph_.links[index];
        const QPointF from = points_[link.from];
        const QPointF to = points_[link.to];
        const QRectF box = boxBetween(from, to);
        const double length = lengthOf(to - from) / (2 * latticeStep);
        const double slant = box.width() > 1 && box.height() > 1 ? 0.35 : 0;
        const double pull = link.isInSubstation ? substationPull : link.weight;
        if (isLong_[index])
            return pull * length;
        double cost = pull * (length + 0.12 * length * length + slant);
        links_.search(box, [&](int crossed) {
            const LayoutGraph::Link& other = graph_.links[crossed];
            if (segmentsCross(from, to, points_[other.from], points_[other.to]))
                cost += crossingCost * link.weight * other.weight;
        });
        buses_.search(grown(box, linkClearance), [&](int bus) { cost += grazing(bus, link); });
        return cost;
    }

    /// All that depends on where the bus is, or enough of it to exceed `limit`.
    double costAround(int bus, double limit = infinity) {
        // A slight pull to the middle, stronger up and down, keeps the picture compact and wide.
        const QPointF away = (points_[bus] - middle_) / (2 * latticeStep);
        double cost = (0.1 * away.x() * away.x() + 4 * away.y() * away.y()) / (graph_.size() + 10);
        links_.search(squareAround(points_[bus], linkClearance),
                      [&](int link) { cost += grazing(bus, graph_.links[link]); });
        for (const int link : graph_.linksAt[bus]) {
            if (cost <= limit)
                cost += costOf(link);
        }
        return cost;
    }

    void moveTo(int bus, QPointF point) {
        buses_.erase(bus, boxBetween(points_[bus], points_[bus]));
        for (const int link : graph_.linksAt[bus]) {
            if (!isLong_[link])
                links_.erase(link, boxOf(link));
        }
        points_[bus] = point;
        buses_.insert(bus, boxBetween(point, point));
        for (const int link : graph_.linksAt[bus]) {
            if (!isLong_[link])
                links_.insert(link, boxOf(link));
        }
    }

    /// A lattice point near the bus, or near one of its neighbours.
    QPointF propose(int bus) {
        const std::vector<int>& links = graph_.linksAt[bus];
        const int link = !links.empty() && random_() % 3 == 0 ? links[random_() % links.size()] : -1;
        const bool jumps = link >= 0 && (!isLong_[link] || links.size() == 1);
        const QPointF base = points_[jumps ? graph_.across(link, bus) : bus];
        std::uniform_int_distribution<int> steps(jumps ? -3 : -2, jumps ? 3 : 2);
        return snapped(base + QPointF{steps(random_) * latticeStep, steps(random_) * latticeStep}, latticeStep);
    }

    void tryMove(int bus, double temperature) {
        const QPointF origin = points_[bus];
        const QPointF target = propose(bus);
        int inTheWay = 0;
        int other = bus;
        forEachInTheWay(buses_, points_, target, [&](int near) {
            if (near != bus) {
                ++inTheWay;
                other = near;
            }
        });
        if (inTheWay > 1 || fixed_[other] || target == origin)
            return;

        // With one bus in the way, the two change places.
        const bool swaps = other != bus;
        const QPointF destination = swaps ? points_[other] : target;
        const double allowance = -temperature * std::log(std::uniform_real_distribution<double>(1e-12, 1)(random_));
        double limit = costAround(bus) + (swaps ? costAround(other) : 0) + allowance;
        moveTo(bus, destination);
        if (swaps) {
            moveTo(other, origin);
            limit -= costAround(other, limit);
        }
        if (costAround(bus, limit) <= limit)
            return;
        moveTo(bus, origin);
        if (swaps)
            moveTo(other, destination);
    }

    const LayoutGraph& graph_;
    std::vector<QPointF>& points_;
    const std::vector<bool>& fixed_;
    Buckets buses_;
    Buckets links_;
    std::vector<bool>
        isLong_; ///< Such a link of a large grid crosses much wherever it lies, so only its length counts.
    std::vector<int> free_;
    QPointF middle_;
    std::mt19937 random_{1};
};

} // namespace

void settleOnLattice(Draft& draft) {
    std::vector<QPointF>& points = draft.points;
    Buckets settled(points, countOf(points));
    for (int bus = 0; bus < countOf(points); ++bus) {
        if (draft.fixed[bus])
            settled.insert(bus, boxBetween(points[bus], points[bus]));
    }
    for (int bus = 0; bus < countOf(points); ++bus) {
        if (draft.fixed[bus])
            continue;
        const QPointF wish = points[bus];
        double nearest = infinity;
        for (int ring = 0; nearest == infinity; ++ring) {
            for (int row = -ring; row <= ring; ++row) {
                for (int column = -ring; column <= ring; column += std::abs(row) == ring ? 1 : 2 * ring) {
                    const QPointF point = snapped(wish, latticeStep) + QPointF(column, row) * latticeStep;
                    bool isFree = lengthOf(point - wish) < nearest;
                    forEachInTheWay(settled, points, point, [&](int) { isFree = false; });
                    if (isFree) {
                        nearest = lengthOf(point - wish);
                        points[bus] = point;
                    }
                }
            }
        }
        settled.insert(bus, boxBetween(points[bus], points[bus]));
    }
}

void untangle(const LayoutGraph& graph, Draft& draft, int movesPerBus, const KeepGoing& keepGoing) {
    Annealer(graph, draft).run(movesPerBus, keepGoing);
}

} // namespace gridwright::diagram
