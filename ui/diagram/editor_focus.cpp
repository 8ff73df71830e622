// Which part of the network the editor shows: the filter, a neighbourhood, and the spotlight.
#include "ui/diagram/diagram_editor.h"

#include "ui/common/text.h"
#include "ui/diagram/selections.h"

namespace gridwright::diagram {

void DiagramEditor::choosePart() {
    const std::vector<Bus>& buses = document_.network().buses;
    const std::vector<bool> hiddenBefore = std::exchange(shown_.hiddenBuses, {});
    shown_.onlyBuses.reset();
    shown_.partName.clear();
    if (!hiddenLabels_.empty()) {
        // Labels that no bus has any more are forgotten, or a new bus would be hidden from the start.
        std::set<std::string> before = std::exchange(hiddenLabels_, {});
        for (const Bus& bus : buses)
            shown_.hiddenBuses.push_back(hiddenLabels_.insert(before.extract(bus.label)).inserted);
    } else if (!document_.filter().isEmpty()) {
        shown_.partName = toQt(document_.filter().inWords());
        shown_.onlyBuses.emplace();
        for (int bus = 0; bus < countOf(buses); ++bus) {
            if (document_.filter().admits(buses[bus]) || revealedLabels_.contains(buses[bus].label))
                shown_.onlyBuses->push_back(bus);
        }
    }
    // The neighbours of a bus in a large grid may lie so far apart that no zoom shows them all in detail.
    const bool drawsCloser = countOf(buses) > fewBuses && !shown_.hiddenBuses.empty() &&
                             std::ranges::count(shown_.hiddenBuses, false) <= fewBuses;
    if (!drawsCloser)
        shown_.closerPositions.clear();
    else if (shown_.hiddenBuses != hiddenBefore)
        shown_.closerPositions = arrangeClosely(document_.network(), shown_.hiddenBuses);
}

bool DiagramEditor::refusesReshaping() {
    const bool refuses = !scene().closerPositions.empty();
    if (refuses)
        say(tr("These buses are drawn closer than they lie. Press A before you move any."));
    return refuses;
}

void DiagramEditor::followFilter() {
    hiddenLabels_.clear();
    revealedLabels_.clear();
    showNewPart();
}

void DiagramEditor::showNewPart() {
    message_.clear();
    refresh();
    whenDrawn([this] {
        // What is hidden must not stay selected, where Delete would take it unseen.
        if (!areShown(document_.selection()))
            choose({});
        fit();
    });
}

bool DiagramEditor::areShown(const Selection& items) const {
    const auto isOutside = [&](int bus) { return sheet().bars[bus].isOutside; };
    const auto liesOutside = [&](int row) {
        return isOutside(scene().network->corridors[row].from) && isOutside(scene().network->corridors[row].to);
    };
    return std::ranges::all_of(busesTouched(*scene().network, items),
                               [&](int bus) { return sheet().bars[bus].shown; }) &&
           std::ranges::none_of(items.corridors, liesOutside) &&
           std::ranges::none_of(
               busesTouched(*scene().network,
                            {.loads = items.loads, .generators = items.generators, .storage = items.storage}),
               isOutside);
}

void DiagramEditor::reveal(const Selection& items) {
    // A table may select a new row before the diagram has heard of it.
    if (scene().network != document_.snapshot())
        refresh();
    if (areShown(items) || (hiddenLabels_.empty() && !scene().onlyBuses))
        return;
    for (const int bus : busesTouched(document_.network(), items)) {
        hiddenLabels_.erase(document_.network().buses[bus].label);
        if (scene().onlyBuses)
            revealedLabels_.insert(document_.network().buses[bus].label);
    }
    refresh();
}

void DiagramEditor::bringSelectionIntoView() {
    const QRectF bounds = boundsOf(sheet(), document_.selection());
    if (!bounds.isEmpty() && !frame().content().contains(camera().toView(bounds.center())))
        setCamera(Camera::centredOn(bounds.center(), camera().zoom, frame().content()));
}

void DiagramEditor::goToBus(int bus) {
    choose({.buses = {bus}});
    setCamera(Camera::centredOn(sheet().bars[bus].centre, std::max(camera().zoom, 1.0), frame().content()));
}

Selection DiagramEditor::subject() const {
    return scene().spotlight.empty() ? document_.selection() : united(document_.selection(), sheet().lost);
}

void DiagramEditor::followSpotlight() {
    if (scene().spotlight.empty())
        return;
    if (!hiddenLabels_.empty())
        return showNeighbourhood(subject(), {});
    reveal(subject());
    whenDrawn([this] { frameSubject(); });
}

void DiagramEditor::frameSubject() {
    const QRectF bounds = boundsOf(sheet(), subject());
    const QRectF view = frame().content();
    const QRectF inView(camera().toView(bounds.topLeft()), camera().toView(bounds.bottomRight()));
    const bool isLegible = look().showsNames() || (countOf(sheet().bars) <= fewBuses && look().showsSymbols());
    if (bounds.isEmpty() || (isLegible && view.contains(inView)))
        return;
    const double zoom = Camera::fitting(bounds, grown(view, -0.08 * std::min(view.width(), view.height()))).zoom;
    setCamera(Camera::centredOn(bounds.center(), std::min(zoom, 1.0), view));
}

void DiagramEditor::showNeighbourhood(const Selection& items, const QString& otherwise) {
    if (items.empty())
        return say(otherwise);
    const Case& network = document_.network();
    const std::vector<int> core = busesTouched(network, items);
    std::vector<bool> isNear(network.buses.size());
    for (const int bus : core)
        isNear[bus] = true;
    const auto reach = [&](const auto& branch) {
        if (std::ranges::binary_search(core, branch.from) || std::ranges::binary_search(core, branch.to))
            isNear[branch.from] = isNear[branch.to] = true;
    };
    std::ranges::for_each(network.corridors, reach);
    std::ranges::for_each(network.links, reach);
    hiddenLabels_.clear();
    for (int bus = 0; bus < countOf(isNear); ++bus) {
        if (!isNear[bus])
            hiddenLabels_.insert(network.buses[bus].label);
    }
    showNewPart();
}

void DiagramEditor::showAllBuses() {
    if (hiddenLabels_.empty() && !document_.filter().isEmpty())
        document_.setFilter({});
    else
        followFilter();
}

QString DiagramEditor::partNote() const {
    const int all = countOf(sheet().bars);
    if (scene().onlyBuses)
        return tr("%1 of %2 buses. A shows all.").arg(scene().onlyBuses->size()).arg(all);
    if (const auto hidden = std::ranges::count(scene().hiddenBuses, true); hidden > 0)
        return (document_.filter().isEmpty() ? tr("%1 of %2 buses. W widens, A shows all.")
                                             : tr("%1 of %2 buses. W widens, A goes back to the filter."))
            .arg(all - hidden)
            .arg(all);
    return scene().spotlight.empty() || all <= fewBuses ? QString() : tr("N shows its neighbourhood. Esc ends.");
}

} // namespace gridwright::diagram
