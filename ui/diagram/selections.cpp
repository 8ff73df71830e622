#include "ui/diagram/selections.h"

#include <array>

namespace gridwright::diagram {
namespace {

constexpr std::array rowLists{&Selection::buses,     &Selection::loads, &Selection::generators,
                              &Selection::corridors, &Selection::links, &Selection::storage};

void sortWithoutRepeats(std::vector<int>& rows) {
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
}

void append(Selection& whole, const Selection& part) {
    for (const auto rows : rowLists)
        (whole.*rows).insert((whole.*rows).end(), (part.*rows).begin(), (part.*rows).end());
}

} // namespace

bool includes(const Selection& whole, const Selection& part) {
    return std::ranges::all_of(rowLists, [&](auto rows) { return std::ranges::includes(whole.*rows, part.*rows); });
}

Selection united(Selection a, const Selection& b) {
    append(a, b);
    for (const auto rows : rowLists)
        sortWithoutRepeats(a.*rows);
    return a;
}

Selection toggled(Selection whole, const Selection& part) {
    if (!includes(whole, part))
        return united(std::move(whole), part);
    for (const auto rows : rowLists)
        std::erase_if(whole.*rows, [&](int row) { return std::ranges::binary_search(part.*rows, row); });
    return whole;
}

Selection rowsOf(const Symbol& symbol) {
    if (symbol.kind == Symbol::Kind::Store)
        return {.storage = symbol.rows};
    return symbol.kind == Symbol::Kind::Load ? Selection{.loads = symbol.rows} : Selection{.generators = symbol.rows};
}

Selection itemsWithin(const Sheet& sheet, const QRectF& box) {
    Selection items;
    for (int bus = 0; bus < countOf(sheet.bars); ++bus) {
        if (sheet.bars[bus].shown && box.contains(sheet.bars[bus].centre))
            items.buses.push_back(bus);
    }
    for (const Symbol& symbol : sheet.symbols) {
        if (box.contains(symbol.head()))
            append(items, rowsOf(symbol));
    }
    for (const Route& route : sheet.routes) {
        if (box.contains(route.bounds))
            items.corridors.push_back(route.corridor);
    }
    for (const Route& link : sheet.links) {
        if (box.contains(link.bounds))
            items.links.push_back(link.corridor);
    }
    return united({}, items);
}

QRectF boundsOf(const Sheet& sheet, const Selection& items) {
    QRectF bounds;
    for (const int bus : items.buses) {
        if (sheet.bars[bus].shown)
            bounds |= squareAround(sheet.bars[bus].centre, shortestBar / 2);
    }
    for (const Symbol& symbol : sheet.symbols) {
        if (symbol.isAmong(items))
            bounds |= squareAround(symbol.head(), generatorRadius);
    }
    for (const int corridor : items.corridors) {
        if (const Route* route = sheet.routeOf(corridor))
            bounds |= route->bounds;
    }
    for (const Route& link : sheet.links) {
        if (std::ranges::binary_search(items.links, link.corridor))
            bounds |= link.bounds;
    }
    return bounds;
}

std::vector<int> busesTouched(const Case& network, const Selection& items) {
    std::vector<int> buses = items.buses;
    for (const int load : items.loads)
        buses.push_back(network.loads[load].bus);
    for (const int generator : items.generators)
        buses.push_back(network.generators[generator].bus);
    for (const int store : items.storage)
        buses.push_back(network.storage[store].bus);
    for (const int corridor : items.corridors)
        buses.insert(buses.end(), {network.corridors[corridor].from, network.corridors[corridor].to});
    for (const int link : items.links)
        buses.insert(buses.end(), {network.links[link].from, network.links[link].to});
    sortWithoutRepeats(buses);
    return buses;
}

std::optional<int> busTowards(const Sheet& sheet, QPointF from, QPointF direction) {
    std::optional<int> found;
    double least = infinity;
    for (int bus = 0; bus < countOf(sheet.bars); ++bus) {
        const QPointF span = sheet.bars[bus].centre - from;
        const double detour = lengthOf(span) + 2 * std::abs(dot(span, turned(direction)));
        if (sheet.bars[bus].shown && (direction.isNull() || dot(span, direction) > 0) && detour < least) {
            least = detour;
            found = bus;
        }
    }
    return found;
}

std::vector<Selection> itemsOfBus(const Case& network, const Sheet& sheet, int bus) {
    std::vector<Selection> items{{.buses = {bus}}};
    for (const Symbol& symbol : sheet.symbols) {
        if (symbol.bus == bus)
            items.push_back(rowsOf(symbol));
    }
    for (const Route& route : sheet.routes) {
        if (network.corridors[route.corridor].from == bus || network.corridors[route.corridor].to == bus)
            items.push_back({.corridors = {route.corridor}});
    }
    return items;
}

} // namespace gridwright::diagram
