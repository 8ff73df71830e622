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

} // namespace gridwright::diagram
