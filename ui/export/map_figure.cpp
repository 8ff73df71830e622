#include "ui/export/map_figure.h"

#include "ui/common/text.h"

#include <QObject>

#include <map>

namespace gridwright {
namespace {

/// The buses, the far ends of their corridors and links, and what joins those, without any positions. `places` gets the
/// place in it of each of those buses.
Case partWithFarEnds(const Case& network, const std::vector<int>& buses, std::map<int, int>& places) {
    Case part;
    const auto placeOf = [&](int bus) {
        const auto [entry, isNew] = places.try_emplace(bus, countOf(part.buses));
        if (isNew) {
            Bus& own = part.buses.emplace_back(network.buses[bus]);
            own.x = own.y = own.latitude = own.longitude = std::nullopt;
            own.pinned = false;
        }
        return entry->second;
    };
    std::ranges::for_each(buses, placeOf);
    const auto addTouching = [&](auto& kept, const auto& all) {
        for (const auto& branch : all) {
            if (!std::ranges::binary_search(buses, branch.from) && !std::ranges::binary_search(buses, branch.to))
                continue;
            auto& own = kept.emplace_back(branch);
            own.from = placeOf(branch.from);
            own.to = placeOf(branch.to);
        }
    };
    addTouching(part.corridors, network.corridors);
    addTouching(part.links, network.links);
    return part;
}

/// In the layout of a large grid, near buses may lie far apart or on top of each other. By themselves they get room.
std::shared_ptr<const Case> withPartLaidOut(const Case& network, const std::vector<int>& buses) {
    std::map<int, int> places;
    const auto part = diagram::withPositions(std::make_shared<const Case>(partWithFarEnds(network, buses, places)));
    auto whole = std::make_shared<Case>(network);
    for (Bus& bus : whole->buses) {
        bus.x = bus.y = 0;
        bus.latitude = bus.longitude = bus.barAngleDeg = bus.barLength = std::nullopt;
    }
    for (Corridor& corridor : whole->corridors)
        corridor.bends.clear();
    const auto extent = [&](std::optional<double> Bus::*axis) {
        const auto [low, high] = std::ranges::minmax_element(part->buses, {}, axis);
        return ((*high).*axis).value_or(0) - ((*low).*axis).value_or(0);
    };
    const bool turnsUpright = extent(&Bus::x) > 1.3 * extent(&Bus::y); // As the page is.
    for (const auto& [bus, place] : places) {
        const Bus& placed = part->buses[place];
        whole->buses[bus].x = turnsUpright ? placed.y : placed.x;
        whole->buses[bus].y = turnsUpright ? placed.x : placed.y;
    }
    return whole;
}

} // namespace

Figure mapFigure(diagram::Scene scene, const PlanMap& map) {
    // An area that has been drawn, or that has coordinates, keeps the shape by which its planners know it.
    const bool hasShape = map.isWholeArea && std::ranges::all_of(map.buses, [&](int row) {
                              const Bus& bus = scene.network->buses[row];
                              return diagram::positionOf(bus) || diagram::isLocated(bus);
                          });
    if (!hasShape)
        scene.network = withPartLaidOut(*scene.network, map.buses);
    scene.onlyBuses = map.buses;
    scene.partName = toQt(map.title);
    const QString condition = toQt(scene.network->conditionLabel(scene.stage, scene.scenario));
    scene.overlay.caption = (scene.overlay.simulated ? QObject::tr("means over the year, with the plan built")
                             : scene.overlay.flows   ? QObject::tr("flows with the plan built")
                                                     : QObject::tr("with the plan built")) +
                            (condition.isEmpty() ? "" : ", " + condition);
    scene.layers.candidates = false;
    return diagramFigure(scene, diagram::Picture::pageSize);
}

} // namespace gridwright
