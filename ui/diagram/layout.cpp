#include "ui/diagram/layout.h"

#include <complex>
#include <map>

namespace gridwright::diagram {
namespace {

/// Smaller grids fill the page better without unfolding.
constexpr int leastBusesToUnfold = 500;

constexpr double withinSubstation = 0.5;
constexpr double shortestLine = 0.8;
constexpr double longestLine = 8;

/// By corridor. A line's reactance in ohms grows with its length, whatever its voltage, so a large grid unfolds into
/// something like its map. The root gives short lines the room that their buses need.
std::vector<double> lengthsOnPaper(const Case& network) {
    std::vector<double> lengths(network.corridors.size(), 1);
    if (countOf(network.buses) < leastBusesToUnfold)
        return lengths;
    const auto ohmsOf = [&](int row) {
        const double kv = network.buses[network.corridors[row].from].baseKv.value_or(0);
        const double ohms = std::abs(network.corridors[row].reactancePu) * kv * kv;
        return network.corridorKind(row) == CorridorKind::Line && std::isfinite(ohms) ? ohms : 0;
    };
    std::vector<double> known;
    for (int row = 0; row < countOf(lengths); ++row) {
        if (ohmsOf(row) > 0)
            known.push_back(ohmsOf(row));
    }
    std::ranges::sort(known);
    for (int row = 0; row < countOf(lengths); ++row) {
        if (ohmsOf(row) > 0)
            lengths[row] = std::clamp(std::sqrt(ohmsOf(row) / known[known.size() / 2]), shortestLine, longestLine);
        else if (network.corridorKind(row) != CorridorKind::Line)
            lengths[row] = withinSubstation;
    }
    return lengths;
}

/// Small grids get many moves for each bus and may melt; large ones are only polished.
int movesPerBus(const Draft& draft) {
    const auto free = static_cast<int>(std::ranges::count(draft.fixed, false));
    return std::clamp(120'000 / free, 12, 3000);
}

/// Enlarges the points about the origin until most have a square of the lattice to themselves.
void spreadOut(std::vector<QPointF>& points) {
    const auto distinct = [&](double step) {
        std::vector<std::pair<double, double>> squares;
        squares.reserve(points.size());
        for (const QPointF point : points)
            squares.emplace_back(std::floor(point.x() / step), std::floor(point.y() / step));
        std::ranges::sort(squares);
        return static_cast<int>(std::unique(squares.begin(), squares.end()) - squares.begin());
    };
    const double wanted = 0.75 * distinct(1e-3);
    for (int round = 0; round < 30 && distinct(2 * latticeStep) < wanted; ++round) {
        for (QPointF& point : points)
            point *= 1.1;
    }
}

/// Scales the points about the origin until the typical one has just room: it shares a block of the sheet with so few
/// others that all can settle on the lattice nearby.
void scaleToRoom(std::vector<QPointF>& points) {
    constexpr double block = 10 * latticeStep;
    constexpr double usualCrowd = 10;
    for (int round = 0; round < 8; ++round) {
        std::map<std::pair<double, double>, int> counts;
        for (const QPointF point : points)
            ++counts[{std::floor(point.x() / block), std::floor(point.y() / block)}];
        double crowd = 0;
        for (const auto& [square, count] : counts)
            crowd += static_cast<double>(count) * count / countOf(points);
        for (QPointF& point : points)
            point *= std::sqrt(crowd / usualCrowd);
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
    const std::vector<double> lengths = lengthsOnPaper(network);
    std::map<std::pair<int, int>, Link> between;
    const auto join = [&](const Link& link) {
        if (link.from == link.to)
            return;
        Link& kept = between.try_emplace({link.from, link.to}, link).first->second;
        kept = link.weight > kept.weight ? link : kept;
    };
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        const auto [from, to] = std::minmax(corridor.from, corridor.to);
        join({from, to, corridor.existing > 0 ? 1 : 0.5, lengths[row],
              corridor.existing > 0 && network.corridorKind(row) != CorridorKind::Line});
    }
    for (const gridwright::Link& link : network.links)
        join({std::min(link.from, link.to), std::max(link.from, link.to), 0.5,
              size() < leastBusesToUnfold ? 1 : longestLine});
    for (const auto& [ends, link] : between) {
        linksAt[link.from].push_back(countOf(links));
        linksAt[link.to].push_back(countOf(links));
        links.push_back(link);
    }
}

std::vector<QPointF> arrangeClosely(const Case& network, const std::vector<bool>& hiddenBuses) {
    Case part;
    std::vector<int> places(network.buses.size(), -1);
    for (int bus = 0; bus < countOf(places); ++bus) {
        if (!hiddenBuses[bus]) {
            places[bus] = countOf(part.buses);
            part.buses.push_back(network.buses[bus]);
        }
    }
    const auto keep = [&](const auto& rows, auto& kept) {
        for (const auto& row : rows) {
            if (places[row.from] >= 0 && places[row.to] >= 0) {
                kept.push_back(row);
                std::tie(kept.back().from, kept.back().to) = std::pair(places[row.from], places[row.to]);
            }
        }
    };
    keep(network.corridors, part.corridors);
    keep(network.links, part.links);

    const LayoutGraph graph(part);
    Draft draft{std::vector<QPointF>(graph.size()), std::vector<bool>(graph.size())};
    const auto always = [](double) { return true; };
    minimiseStress(graph, draft, always);
    layLevel(draft.points);
    settleOnLattice(draft);
    constexpr int moves = 6000;
    untangle(graph, draft, moves / std::max(1, graph.size()), always);
    std::vector<QPointF> positions(places.size());
    for (int bus = 0; bus < countOf(places); ++bus) {
        // Wider than the lattice, to leave room for names.
        if (places[bus] >= 0)
            positions[bus] = {1.75 * draft.points[places[bus]].x(), 1.25 * draft.points[places[bus]].y()};
    }
    return positions;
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
        minimiseStress(graph, rough, stepOf(0, 25));
        if (startsFree && isLarge)
            unfoldRegions(graph, rough.points, stepOf(25, 50));
        if (stop.stop_requested())
            return {};
        if (startsFree) {
            layLevel(rough.points);
            if (isLarge) {
                evenOutDensity(rough.points);
                scaleToRoom(rough.points);
            } else {
                spreadOut(rough.points);
            }
        }
        if (startsFree && !isBlank())
            fitToFixed(rough.points, draft);
        else
            draft = std::move(rough);
        settleOnLattice(draft);
        untangle(graph, draft, movesPerBus(draft), stepOf(50, 100));
    }
    for (QPointF& point : draft.points)
        point /= spread;
    return stop.stop_requested() ? std::vector<QPointF>() : draft.points;
}

} // namespace gridwright::diagram
