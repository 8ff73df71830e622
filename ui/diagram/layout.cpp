#include "ui/diagram/layout.h"

#include <complex>
#include <map>
#include <set>

namespace gridwright::diagram {
namespace {

/// Smaller grids fill the page better without unfolding.
constexpr int leastBusesToUnfold = 500;

/// Enlarges the points about the origin until most have a square of the lattice to themselves.
void spreadOut(std::vector<QPointF>& points) {
    const auto distinct = [&](double step) {
        std::set<std::pair<double, double>> squares;
        for (const QPointF point : points)
            squares.emplace(std::floor(point.x() / step), std::floor(point.y() / step));
        return countOf(squares);
    };
    const double wanted = 0.75 * distinct(1e-3);
    for (int round = 0; round < 30 && distinct(2 * latticeStep) < wanted; ++round) {
        for (QPointF& point : points)
            point *= 1.1;
    }
}

/// Turns the points so that their longest axis is level, and widens them a little, to suit a screen.
void layLevel(std::vector<QPointF>& points) {
    QPointF mean;
    for (const QPointF point : points)
        mean += point / countOf(points);
    double xxLessYy = 0;
    double xy = 0;
    for (QPointF& point : points) {
        point -= mean;
        xxLessYy += point.x() * point.x() - point.y() * point.y();
        xy += point.x() * point.y();
    }
    const double angle = std::atan2(2 * xy, xxLessYy) / 2;
    const QPointF axis(std::cos(angle), std::sin(angle));
    for (QPointF& point : points)
        point = {1.2 * dot(point, axis), 0.9 * dot(point, turned(axis))};
}

/// Lays a free layout over the draft's fixed buses: shifted, turned, mirrored and up to twice enlarged, for the least
/// squares of the distances to them.
void fitToFixed(const std::vector<QPointF>& free, Draft& draft) {
    using Point = std::complex<double>;
    const auto asComplex = [](QPointF point) { return Point(point.x(), point.y()); };
    const auto count = static_cast<double>(std::ranges::count(draft.fixed, true));
    Point freeMean;
    Point fixedMean;
    for (int bus = 0; bus < countOf(free); ++bus) {
        if (draft.fixed[bus]) {
            freeMean += asComplex(free[bus]) / count;
            fixedMean += asComplex(draft.points[bus]) / count;
        }
    }
    Point direct;
    Point mirrored;
    double squares = 0;
    for (int bus = 0; bus < countOf(free); ++bus) {
        if (draft.fixed[bus]) {
            const Point from = asComplex(free[bus]) - freeMean;
            const Point to = asComplex(draft.points[bus]) - fixedMean;
            direct += to * std::conj(from);
            mirrored += to * from;
            squares += std::norm(from);
        }
    }
    const bool mirrors = std::abs(mirrored) > 1.01 * std::abs(direct);
    const Point fit = mirrors ? mirrored : direct;
    const Point factor = squares < 1 ? 1 : std::polar(std::clamp(std::abs(fit) / squares, 1.0, 2.0), std::arg(fit));
    for (int bus = 0; bus < countOf(free); ++bus) {
        const Point from = asComplex(free[bus]) - freeMean;
        const Point to = fixedMean + factor * (mirrors ? std::conj(from) : from);
        if (!draft.fixed[bus])
            draft.points[bus] = {to.real(), to.imag()};
    }
}

/// Fixes the free buses that have coordinates on an equirectangular map, with north up.
void placeOnMap(const Case& network, Draft& draft) {
    std::vector<int> located;
    QPolygonF points;
    for (int bus = 0; bus < countOf(network.buses); ++bus) {
        if (!draft.fixed[bus] && isLocated(network.buses[bus])) {
            located.push_back(bus);
            // Longitudes count from the first bus, so that a grid across the date line stays in one piece.
            const double east = *network.buses[bus].longitude - *network.buses[located.front()].longitude;
            points.append({std::remainder(east, 360), -*network.buses[bus].latitude});
        }
    }
    const QRectF extent = points.boundingRect();
    const double narrowing = std::cos(extent.center().y() * radiansPerDegree);
    const double scale =
        3 * latticeStep * std::sqrt(countOf(located)) / std::max({extent.width() * narrowing, extent.height(), 1e-9});
    std::vector<QPointF> onMap;
    for (const QPointF point : points)
        onMap.emplace_back((point.x() - extent.left()) * narrowing * scale, (point.y() - extent.top()) * scale);
    spreadOut(onMap);

    Draft map{onMap, std::vector<bool>(located.size())};
    for (int bus = 0; bus < countOf(draft.points); ++bus) {
        if (draft.fixed[bus]) {
            map.points.push_back(draft.points[bus]);
            map.fixed.push_back(true);
        }
    }
    settleOnLattice(map);
    for (int place = 0; place < countOf(located); ++place) {
        draft.points[located[place]] = map.points[place];
        draft.fixed[located[place]] = true;
    }
}

} // namespace

LayoutGraph::LayoutGraph(const Case& network) : linksAt(network.buses.size()) {
    std::map<std::pair<int, int>, double> weights;
    for (const Corridor& corridor : network.corridors) {
        if (corridor.from == corridor.to)
            continue;
        double& weight = weights[std::minmax(corridor.from, corridor.to)];
        weight = std::max(weight, corridor.existing > 0 ? 1 : 0.5);
    }
    for (const gridwright::Link& link : network.links) {
        if (link.from != link.to)
            weights.try_emplace(std::minmax(link.from, link.to), 0.5);
    }
    for (const auto& [ends, weight] : weights) {
        linksAt[ends.first].push_back(countOf(links));
        linksAt[ends.second].push_back(countOf(links));
        links.push_back({ends.first, ends.second, weight});
    }
}

QPointF freeSpotNear(const Sheet& sheet, QPointF wish) {
    Draft draft{{wish}, {false}};
    for (const Busbar& bar : sheet.bars) {
        draft.points.push_back(bar.centre);
        draft.fixed.push_back(true);
    }
    settleOnLattice(draft);
    return draft.points.front();
}

std::vector<QPointF> arrangeBuses(const Case& network, Arrangement arrangement, const std::stop_token& stop,
                                  std::atomic<int>& percent) {
    const double oldSpread = spreadOf(network);
    Draft draft;
    for (const Bus& bus : network.buses) {
        const std::optional<QPointF> position = positionOf(bus);
        draft.points.push_back(position.value_or(QPointF()) * oldSpread);
        draft.fixed.push_back(position && (bus.pinned || arrangement == Arrangement::Missing));
    }
    const auto isBlank = [&] { return std::ranges::count(draft.fixed, true) == 0; };
    const double spread = isBlank() ? 1 : oldSpread;
    if (arrangement == Arrangement::Geographic || (arrangement == Arrangement::Missing && isBlank()))
        placeOnMap(network, draft);

    const auto stepOf = [&](int firstPercent, int lastPercent) {
        return [&, firstPercent, lastPercent](double done) {
            percent = firstPercent + static_cast<int>(done * (lastPercent - firstPercent));
            return !stop.stop_requested();
        };
    };
    if (std::ranges::count(draft.fixed, false) > 0) {
        const LayoutGraph graph(network);
        const bool isLarge = graph.size() >= leastBusesToUnfold;
        // Unfolding moves every bus, so a large grid with a few pins is laid out without them, then fitted to them.
        const bool startsFree = isBlank() || (isLarge && arrangement == Arrangement::Automatic &&
                                              20 * std::ranges::count(draft.fixed, true) < graph.size());
        Draft rough = startsFree ? Draft{draft.points, std::vector<bool>(graph.size())} : draft;
        minimiseStress(graph, rough, stepOf(0, 10));
        if (startsFree && isLarge)
            unfoldRegions(graph, rough.points, stepOf(10, 20));
        if (stop.stop_requested())
            return {};
        if (startsFree) {
            layLevel(rough.points);
            spreadOut(rough.points);
        }
        if (startsFree && !isBlank())
            fitToFixed(rough.points, draft);
        else
            draft = std::move(rough);
        settleOnLattice(draft);
        untangle(graph, draft, stepOf(20, 100));
    }
    for (QPointF& point : draft.points)
        point /= spread;
    return stop.stop_requested() ? std::vector<QPointF>() : draft.points;
}

} // namespace gridwright::diagram
