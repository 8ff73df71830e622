#include "ui/diagram/fragment.h"

#include "engine/model/edits.h"
#include "engine/model/text.h"
#include "ui/diagram/drawing_edits.h"
#include "ui/diagram/selections.h"
#include <span>

namespace gridwright::diagram {
namespace {

bool holds(const std::vector<int>& rows, int row) {
    return std::ranges::binary_search(rows, row);
}

template <class Row, class Test>
void keepRows(std::vector<Row>& rows, const std::vector<int>& chosen, Test comesAlong) {
    std::vector<int> doomed;
    for (int row = 0; row < countOf(rows); ++row) {
        if (!holds(chosen, row) && !comesAlong(rows[row]))
            doomed.push_back(row);
    }
    removeRows(rows, doomed);
}

/// Stages and scenarios that the fragment lacks repeat its last.
void fitProfile(Profile& profile, const Case& fragment, const Case& network) {
    if (profile.empty())
        return;
    Profile fitted;
    for (int stage = 0; stage < countOf(network.stages); ++stage) {
        for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario) {
            fitted.push_back(profile[fragment.condition(std::min(stage, countOf(fragment.stages) - 1),
                                                        std::min(scenario, countOf(fragment.scenarios) - 1))]);
        }
    }
    profile = std::move(fitted);
}

/// Returns where each of the fragment's buses is in the case. A copy keeps its label if that is free.
std::vector<int> pasteBuses(Case& network, const Case& fragment, Selection& pasted) {
    const bool hasReference = std::ranges::any_of(network.buses, &Bus::reference);
    std::vector<int> places;
    std::vector<int> renamed;
    for (Bus bus : fragment.buses) {
        const std::optional<int> namesake = network.findBus(bus.label);
        if (namesake && !positionOf(bus)) {
            places.push_back(*namesake);
            continue;
        }
        places.push_back(countOf(network.buses));
        pasted.buses.push_back(places.back());
        if (namesake)
            renamed.push_back(places.back());
        bus.reference = bus.reference && !hasReference;
        network.buses.push_back(std::move(bus));
    }
    int number = countOf(network.buses) - countOf(renamed);
    for (const int bus : renamed) {
        while (network.findBus(std::to_string(++number))) {
        }
        network.buses[bus].label = std::to_string(number);
    }
    return places;
}

/// A copy must not become a part of its original.
std::string freeTransformerLabel(std::span<const Corridor> corridors, const std::string& label) {
    std::string free = label;
    for (int number = 2; !label.empty() && std::ranges::count(corridors, free, &Corridor::transformer) > 0; ++number)
        free = concat(label, " (", number, ")");
    return free;
}

} // namespace

Case copyFragment(const Case& network, const Selection& items) {
    Case fragment = network;
    const auto isOnCopiedBus = [&](const auto& row) { return holds(items.buses, row.bus); };
    const auto joinsCopiedBuses = [&](const auto& row) {
        return holds(items.buses, row.from) && holds(items.buses, row.to);
    };
    keepRows(fragment.loads, items.loads, isOnCopiedBus);
    keepRows(fragment.generators, items.generators, isOnCopiedBus);
    keepRows(fragment.storage, items.storage, isOnCopiedBus);
    keepRows(fragment.corridors, items.corridors, joinsCopiedBuses);
    keepRows(fragment.links, items.links, joinsCopiedBuses);
    fragment.contingencies.clear();
    for (Corridor& corridor : fragment.corridors) {
        if (!joinsCopiedBuses(corridor))
            corridor.bends.clear();
    }
    const std::vector<int> needed = busesTouched(network, items);
    std::vector<int> doomed;
    for (int bus = 0; bus < countOf(fragment.buses); ++bus) {
        if (!holds(needed, bus))
            doomed.push_back(bus);
        else if (!holds(items.buses, bus))
            fragment.buses[bus] = {.label = network.buses[bus].label};
        else
            setPosition(fragment.buses[bus], positionOf(network.buses[bus]).value_or(QPointF()));
    }
    removeBuses(fragment, doomed);
    return fragment;
}

std::optional<QRectF> extentOf(const Case& fragment) {
    QPolygonF points;
    for (const Bus& bus : fragment.buses) {
        if (const std::optional<QPointF> position = positionOf(bus))
            points.append(*position);
    }
    return points.empty() ? std::nullopt : std::optional(points.boundingRect());
}

Selection pasteFragment(Case& network, const Case& fragment, QPointF shift, const std::vector<int>& targets) {
    Selection pasted;
    const bool goesToTargets =
        !targets.empty() && !extentOf(fragment) && fragment.corridors.empty() && fragment.links.empty();
    const std::vector<int> places = goesToTargets ? std::vector<int>() : pasteBuses(network, fragment, pasted);
    const auto pasteRows = [&](auto table, std::vector<int>& added, auto... profiles) {
        for (auto row : fragment.*table) {
            (fitProfile(row.*profiles, fragment, network), ...);
            for (const int bus : goesToTargets ? targets : std::vector{places[row.bus]}) {
                row.bus = bus;
                added.push_back(countOf(network.*table));
                (network.*table).push_back(row);
            }
        }
    };
    pasteRows(&Case::loads, pasted.loads, &Load::mw, &Load::mvar);
    pasteRows(&Case::generators, pasted.generators, &Generator::scheduledMw, &Generator::maxMw, &Generator::minMw);
    pasteRows(&Case::storage, pasted.storage);

    // Per-unit impedances are proportional to the base power.
    const double rebase = network.baseMva > 0 && fragment.baseMva > 0 ? network.baseMva / fragment.baseMva : 1;
    const int firstPasted = countOf(network.corridors);
    for (Corridor corridor : fragment.corridors) {
        corridor.transformer =
            freeTransformerLabel(std::span(network.corridors).first(firstPasted), corridor.transformer);
        corridor.from = places[corridor.from];
        corridor.to = places[corridor.to];
        corridor.reactancePu *= rebase;
        corridor.resistancePu *= rebase;
        corridor.chargingPu /= rebase;
        pasted.corridors.push_back(countOf(network.corridors));
        network.corridors.push_back(std::move(corridor));
    }
    for (Link link : fragment.links) {
        link.from = places[link.from];
        link.to = places[link.to];
        fitProfile(link.scheduledMw, fragment, network);
        pasted.links.push_back(countOf(network.links));
        network.links.push_back(std::move(link));
    }
    moveBuses(network, pasted.buses, shift);
    return pasted;
}

} // namespace gridwright::diagram
