#include "ui/diagram/drawing_edits.h"

namespace gridwright::diagram {

void placeMissing(Case& network, const std::vector<QPointF>& positions) {
    for (int bus = 0; bus < countOf(network.buses); ++bus) {
        if (!positionOf(network.buses[bus]))
            setPosition(network.buses[bus], positions[bus]);
    }
}

void applyArrangement(Case& network, const std::vector<QPointF>& positions) {
    for (int row = 0; row < countOf(network.buses); ++row) {
        Bus& bus = network.buses[row];
        if (bus.pinned && positionOf(bus))
            continue;
        setPosition(bus, positions[row]);
        bus.barAngleDeg.reset();
        bus.barLength.reset();
    }
    for (Corridor& corridor : network.corridors) {
        if (!network.buses[corridor.from].pinned || !network.buses[corridor.to].pinned)
            corridor.bends.clear();
    }
}

void moveBuses(Case& network, const std::vector<int>& buses, QPointF shift) {
    if (shift.isNull())
        return;
    for (const int bus : buses) {
        if (const std::optional<QPointF> position = positionOf(network.buses[bus]))
            setPosition(network.buses[bus], *position + shift);
    }
    for (Corridor& corridor : network.corridors) {
        if (!std::ranges::binary_search(buses, corridor.from) || !std::ranges::binary_search(buses, corridor.to))
            continue;
        if (const std::optional<QPolygonF> bends = bendsOf(corridor))
            setBends(corridor, bends->translated(shift));
    }
}

void alignBuses(Case& network, const std::vector<int>& buses, Alignment alignment, double gridStep) {
    struct Placed {
        int bus;
        QPointF point;
    };
    std::vector<Placed> placed;
    QPointF sum;
    for (const int bus : buses) {
        if (const std::optional<QPointF> position = positionOf(network.buses[bus])) {
            placed.push_back({bus, *position});
            sum += *position;
        }
    }
    const QPointF axis =
        alignment == Alignment::Column || alignment == Alignment::EvenlyAcross ? QPointF(1, 0) : QPointF(0, 1);
    std::ranges::stable_sort(placed, {}, [&](const Placed& each) { return dot(each.point, axis); });
    for (int rank = 0; rank < countOf(placed); ++rank) {
        const auto [bus, point] = placed[rank];
        QPointF goal = snapped(sum / countOf(placed), gridStep);
        if (alignment == Alignment::EvenlyAcross || alignment == Alignment::EvenlyDown)
            goal = placed.front().point +
                   (placed.back().point - placed.front().point) * rank / std::max(1, countOf(placed) - 1);
        setPosition(network.buses[bus],
                    alignment == Alignment::Grid ? snapped(point, gridStep) : point + axis * dot(goal - point, axis));
    }
}

} // namespace gridwright::diagram
