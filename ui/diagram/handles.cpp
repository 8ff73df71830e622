#include "ui/diagram/handles.h"

namespace gridwright::diagram {
namespace {

/// The centre of the first bus, the bends, and the centre of the second, on the sheet.
QPolygonF waypoints(const Case& network, const Sheet& sheet, int corridor) {
    QPolygonF points = sheet.routeOf(corridor)->bends;
    points.prepend(sheet.bars[network.corridors[corridor].from].centre);
    points.append(sheet.bars[network.corridors[corridor].to].centre);
    return points;
}

std::unique_ptr<Drag> dragWaypoint(Document& document, double spread, int corridor, const QPolygonF& points,
                                   int moved) {
    return std::make_unique<ReshapeDrag>(
        document, QObject::tr("Bend corridor"), [=](Case& network, QPointF point, bool snaps) {
            QPolygonF bent = points;
            bent[moved] = snapped(point * spread, snaps ? gridPitch : 1);
            if (distanceToSegment(bent[moved], bent[moved - 1], bent[moved + 1]) < 0.7 * gridPitch)
                bent.remove(moved);
            setBends(network.corridors[corridor],
                     QTransform::fromScale(1 / spread, 1 / spread).map(QPolygonF(bent.mid(1, bent.size() - 2))));
        });
}

} // namespace

std::vector<Handle> handlesOf(const Sheet& sheet, const Selection& selection) {
    std::vector<Handle> handles;
    if (selection.buses.size() == 1 && selection.corridors.empty()) {
        const int bus = selection.buses.front();
        for (const int end : {-1, 1}) {
            if (sheet.bars[bus].shown && !sheet.bars[bus].isStar)
                handles.push_back(
                    {Handle::Kind::BarEnd, bus, end, sheet.bars[bus].at(end * sheet.bars[bus].length / 2)});
        }
    } else if (selection.corridors.size() == 1 && selection.buses.empty()) {
        const Route* route = sheet.routeOf(selection.corridors.front());
        for (int bend = 0; route && bend < route->bends.size(); ++bend)
            handles.push_back({Handle::Kind::Bend, route->corridor, bend, route->bends[bend]});
    }
    return handles;
}

std::unique_ptr<Drag> dragHandle(Document& document, const Sheet& sheet, const Handle& handle) {
    if (handle.kind == Handle::Kind::Bend)
        return dragWaypoint(document, sheet.spread, handle.row, waypoints(document.network(), sheet, handle.row),
                            handle.index + 1);
    return std::make_unique<ReshapeDrag>(
        document, QObject::tr("Resize busbar"),
        [bar = sheet.bars[handle.row], spread = sheet.spread, handle](Case& network, QPointF point, bool snaps) {
            // The centre moves half as far as the end, and should stay on the grid.
            const double step = snaps ? 2 * gridPitch : 2;
            const double pull = dot(point * spread - handle.point, bar.along) * handle.index;
            const double growth =
                step * std::max(std::round(pull / step), std::ceil((shortestBar - bar.length) / step));
            if (growth == 0)
                return;
            Bus& bus = network.buses[handle.row];
            setPosition(bus, bar.at(handle.index * growth / 2) / spread);
            bus.barLength = bar.length + growth;
            bus.barAngleDeg = bar.angleDeg;
        });
}

std::unique_ptr<Drag> dragNewBend(Document& document, const Sheet& sheet, int corridor, QPointF from) {
    QPolygonF points = waypoints(document.network(), sheet, corridor);
    const auto distance = [&](int leg) { return distanceToSegment(from, points[leg - 1], points[leg]); };
    int nearest = 1;
    for (int leg = 2; leg < points.size(); ++leg)
        nearest = distance(leg) < distance(nearest) ? leg : nearest;
    points.insert(nearest, from);
    return dragWaypoint(document, sheet.spread, corridor, points, nearest);
}

} // namespace gridwright::diagram
