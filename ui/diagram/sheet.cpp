#include "ui/diagram/sheet.h"

#include "ui/diagram/added_assets.h"
#include "ui/diagram/overview.h"
#include "ui/diagram/routing.h"
#include "ui/diagram/selections.h"

#include <QTransform>

namespace gridwright::diagram {
namespace {

constexpr int mostLinesOfAKind = 6;
constexpr double longestBar = 5000;

/// A busbar stands upright when its corridors run more sideways than up and down.
std::vector<double> sidewaysPull(const Case& network, const std::vector<Busbar>& bars, bool onlyShown) {
    std::vector<double> pull(bars.size());
    for (const Corridor& corridor : network.corridors) {
        if (onlyShown && !(bars[corridor.from].shown && bars[corridor.to].shown))
            continue;
        const QPointF span = bars[corridor.to].centre - bars[corridor.from].centre;
        const QPointF direction = unitOf(span);
        const double level = direction.x() * direction.x();
        const double weight = corridor.existing > 0 ? 1 : 0.6;
        for (const int bus : {corridor.from, corridor.to})
            pull[bus] += weight * (level * level - 1.3 * (1 - level) * (1 - level));
    }
    return pull;
}

std::vector<Busbar> makeBars(const Scene& scene, double spread) {
    const Case& network = *scene.network;
    std::vector<Busbar> bars(network.buses.size());
    const std::vector<bool> stars = network.starBuses();
    const bool isCloser = !scene.closerPositions.empty();
    for (int bus = 0; bus < countOf(bars); ++bus) {
        bars[bus].isStar = stars[bus];
        bars[bus].node = bus;
        const std::optional<QPointF> position = isCloser ? scene.closerPositions[bus] : positionOf(network.buses[bus]);
        bars[bus].shown = position && !(bus < countOf(scene.hiddenBuses) && scene.hiddenBuses[bus]);
        bars[bus].centre = position.value_or(QPointF()) * spread;
        bars[bus].length = std::clamp(network.buses[bus].barLength.value_or(0), shortestBar, longestBar);
    }
    const std::vector<double> pull = sidewaysPull(network, bars, isCloser);
    for (int bus = 0; bus < countOf(bars); ++bus) {
        const double angleDeg = std::fmod(network.buses[bus].barAngleDeg.value_or(pull[bus] > 0 ? 90 : 0), 180);
        bars[bus].angleDeg = angleDeg < 0 ? angleDeg + 180 : angleDeg;
        const double angle = bars[bus].angleDeg * radiansPerDegree;
        bars[bus].along = snapped({std::cos(angle), std::sin(angle)}, 1e-9);
    }
    return bars;
}

/// Hides the buses outside the part, but for those at the far end of its lines, links, overloads and additions.
void keepToPart(std::vector<Busbar>& bars, const Scene& scene) {
    const Case& network = *scene.network;
    for (Busbar& bar : bars)
        bar.isOutside = true;
    for (const int bus : *scene.onlyBuses)
        bars[bus].isOutside = false;
    std::vector<bool> reached(bars.size());
    const auto reach = [&](const auto& branch) {
        if (!bars[branch.from].isOutside || !bars[branch.to].isOutside)
            reached[branch.from] = reached[branch.to] = true;
    };
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        if (scene.added(row) > 0 || scene.isOverloaded(row) ||
            (corridor.existing > 0 && network.corridorKind(row) != CorridorKind::Transformer))
            reach(corridor);
    }
    std::ranges::for_each(network.links, reach);
    for (int bus = 0; bus < countOf(bars); ++bus)
        bars[bus].shown = bars[bus].shown && (!bars[bus].isOutside || reached[bus]);
}

/// Whether a branch between the two is drawn. If one is hidden, the other leads on.
bool joinBars(Busbar& from, Busbar& to, const Scene& scene) {
    from.leadsOn |= !scene.hiddenBuses.empty() && !to.shown;
    to.leadsOn |= !scene.hiddenBuses.empty() && !from.shown;
    return &from != &to && from.shown && to.shown && !(from.isOutside && to.isOutside);
}

/// `powerMw` gives that of one unit of a row.
template <class Row, class Power>
void addSymbols(Sheet& sheet, const Scene& scene, const AddedAssets& assets, const std::vector<Row>& rows,
                Symbol::Kind kind, Power powerMw) {
    std::vector<int> symbolAt(sheet.bars.size(), -1);
    for (int row = 0; row < countOf(rows); ++row) {
        const int bus = rows[row].bus;
        int units = 1;
        int added = 0;
        bool isCandidate = false;
        if constexpr (!std::is_same_v<Row, Load>) {
            added = assets.count(kind == Symbol::Kind::Store ? ProjectKind::Storage : ProjectKind::Generator, row);
            units = rows[row].existing + added;
            isCandidate = units == 0 && rows[row].maxNew > 0;
        }
        if (!sheet.bars[bus].shown || sheet.bars[bus].isOutside || (isCandidate && !scene.layers.candidates))
            continue;
        if (symbolAt[bus] < 0) {
            symbolAt[bus] = countOf(sheet.symbols);
            sheet.symbols.push_back({.kind = kind, .bus = bus});
        }
        Symbol& symbol = sheet.symbols[symbolAt[bus]];
        symbol.rows.push_back(row);
        if (rows[row].inService && scene.network->buses[bus].inService) {
            symbol.inService = symbol.inService || units > 0;
            symbol.isCandidate = !symbol.inService && (symbol.isCandidate || isCandidate);
            symbol.added += added;
            symbol.mw += units * powerMw(row);
        }
    }
}

void addBusEquipment(Sheet& sheet, const Scene& scene, const AddedAssets& assets) {
    const Case& network = *scene.network;
    const int condition = scene.condition();
    const bool showsMaximum = scene.dispatch == Dispatch::Reschedule || !network.hasSchedule();
    addSymbols(sheet, scene, assets, network.generators, Symbol::Kind::Generator, [&](int row) {
        const Generator& generator = network.generators[row];
        return valueAt(showsMaximum && !generator.maxMw.empty() ? generator.maxMw : generator.scheduledMw, condition);
    });
    for (Symbol& symbol : sheet.symbols) {
        symbol.isMaximum = showsMaximum && !scene.flows();
        if (scene.flows())
            symbol.mw = scene.flows()->generationMw[symbol.bus];
    }
    addSymbols(sheet, scene, assets, network.loads, Symbol::Kind::Load, [&](int load) { return scene.loadMw(load); });
    addSymbols(sheet, scene, assets, network.storage, Symbol::Kind::Store,
               [&](int row) { return network.storage[row].powerMw; });
}

void addRoutes(Sheet& sheet, const Scene& scene, const AddedAssets& assets) {
    sheet.routes.reserve(scene.network->corridors.size());
    for (int row = 0; row < countOf(scene.network->corridors); ++row) {
        const Corridor& corridor = scene.network->corridors[row];
        Route route{.corridor = row,
                    .existing = std::clamp(corridor.existing, 0, mostLinesOfAKind),
                    .added = std::clamp(scene.added(row), 0, mostLinesOfAKind)};
        const bool isCandidate = route.existing + route.added == 0;
        const bool isWanted = !isCandidate || scene.layers.candidates || std::ranges::count(scene.marked, row) > 0;
        if (!joinBars(sheet.bars[corridor.from], sheet.bars[corridor.to], scene) || !isWanted)
            continue;
        route.kind = scene.network->corridorKind(row);
        route.isOverloaded = scene.isOverloaded(row);
        route.isUprated = assets.count(ProjectKind::Uprating, row) > 0;
        route.leadsOutside = sheet.bars[corridor.from].isOutside || sheet.bars[corridor.to].isOutside;
        if (!corridor.bends.empty() && scene.closerPositions.empty())
            route.bends =
                QTransform::fromScale(sheet.spread, sheet.spread).map(bendsOf(corridor).value_or(QPolygonF()));
        sheet.routes.push_back(std::move(route));
    }
}

void addLinks(Sheet& sheet, const Scene& scene, const AddedAssets& assets) {
    for (int row = 0; row < countOf(scene.network->links); ++row) {
        const Link& link = scene.network->links[row];
        const int added = assets.count(ProjectKind::Link, row);
        const bool isWanted = link.existing + added > 0 || scene.layers.candidates;
        if (joinBars(sheet.bars[link.from], sheet.bars[link.to], scene) && isWanted)
            sheet.links.push_back({.corridor = row,
                                   .existing = std::clamp(link.existing, 0, mostLinesOfAKind),
                                   .added = std::clamp(added, 0, mostLinesOfAKind)});
    }
}

void markOutage(Sheet& sheet, const Contingency& lost) {
    sheet.lost = {.buses = lost.buses, .generators = lost.generators, .links = lost.links};
    for (const Contingency::LostCircuits& circuits : lost.circuits)
        sheet.lost.corridors.push_back(circuits.corridor);
    sheet.lost = united({}, sheet.lost);
    const auto mark = [&](Route& route, int count) {
        route.lost = std::min(count, route.existing + route.added);
        for (int line = 0; line < route.lost; ++line)
            sheet.outageMarks.push_back(alongPath(route.circuit(line), outageShare).point);
    };
    for (Route& route : sheet.routes)
        mark(route, lost.lostIn(route.corridor));
    for (Route& link : sheet.links)
        mark(link, static_cast<int>(std::ranges::count(lost.links, link.corridor)));
    for (const Symbol& symbol : sheet.symbols) {
        if (symbol.kind == Symbol::Kind::Generator &&
            std::ranges::find_first_of(symbol.rows, lost.generators) != symbol.rows.end())
            sheet.outageMarks.push_back(symbol.head());
    }
    for (const int bus : lost.buses) {
        if (sheet.bars[bus].shown)
            sheet.outageMarks.push_back(sheet.bars[bus].centre);
    }
}

void findTwins(Sheet& sheet, const Scene& scene) {
    using Likeness = std::tuple<std::pair<int, int>, CorridorKind, bool, double, double>;
    std::vector<std::pair<Likeness, Route*>> plain;
    for (Route& route : sheet.routes) {
        const Corridor& corridor = scene.network->corridors[route.corridor];
        const CorridorFlow* flow = scene.flow(route.corridor);
        if (route.existing == 1 && !route.isPlanned() && route.lost == 0 && route.bends.empty() &&
            scene.network->isLive(corridor))
            plain.emplace_back(Likeness(std::minmax(corridor.from, corridor.to), route.kind, route.isOverloaded,
                                        flow ? std::round(10 * std::abs(flow->flowMw)) : 0,
                                        flow ? std::round(100 * flow->loading.value_or(-1)) : 0),
                               &route);
    }
    std::ranges::sort(plain);
    for (int first = 0, last = 0; first < countOf(plain); first = last) {
        for (; last < countOf(plain) && plain[last].first == plain[first].first; ++last)
            plain[last].second->twins = 0;
        plain[(first + last) / 2].second->twins = last - first;
    }
}

QRectF boundsBeforeRouting(const Sheet& sheet, const Case& network) {
    QRectF bounds;
    for (const Busbar& bar : sheet.bars) {
        if (bar.shown && !bar.isOutside)
            bounds |= squareAround(bar.centre, symbolReach + 4) |
                      grown(QRectF(bar.line().p1(), bar.line().p2()).normalized(), 4);
    }
    for (const Route& route : sheet.routes) {
        for (const QPointF bend : route.bends)
            bounds |= squareAround(bend, 8);
        // The sign of an overloaded or added tie is at its middle.
        if (const Corridor& tie = network.corridors[route.corridor]; route.leadsOutside && route.isNotable())
            bounds |= squareAround((sheet.bars[tie.from].centre + sheet.bars[tie.to].centre) / 2, symbolReach);
    }
    return bounds;
}

} // namespace

bool Symbol::isAmong(const Selection& items) const {
    const std::vector<int>& chosen = kind == Kind::Load    ? items.loads
                                     : kind == Kind::Store ? items.storage
                                                           : items.generators;
    return std::ranges::any_of(rows, [&](int row) { return std::ranges::binary_search(chosen, row); });
}

QPolygonF Route::circuit(int line) const {
    const double offset = line * circuitPitch - halfWidth();
    if (offset == 0)
        return path;
    QPolygonF parallel;
    const int last = countOf(path) - 1;
    for (int point = 0; point <= last; ++point) {
        const int next = std::min(point + 1, last);
        const int previous = std::max(point - 1, 0);
        const QPointF before = turned(unitOf(path[previous + 1] - path[previous]));
        const QPointF after = turned(unitOf(path[next] - path[next - 1]));
        // The mitre keeps the lines a pitch apart on both legs; it is limited at sharp turns.
        parallel.append(path[point] + (before + after) * offset / std::max(1 + dot(before, after), 0.4));
    }
    return parallel;
}

const Route* Sheet::routeOf(int corridor) const {
    const auto found = std::ranges::lower_bound(routes, corridor, {}, &Route::corridor);
    return found != routes.end() && found->corridor == corridor ? &*found : nullptr;
}

double spreadOf(const Case& network) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (const Bus& bus : network.buses) {
        if (const std::optional<QPointF> position = positionOf(bus)) {
            xs.push_back(position->x());
            ys.push_back(position->y());
        }
    }
    // The outer tenths are left out, so that one stray bus does not decide.
    const auto extent = [](std::vector<double>& values) {
        if (values.empty())
            return 0.0;
        const auto ranked = [&](int rank) {
            std::ranges::nth_element(values, values.begin() + rank);
            return values[rank];
        };
        const int tenth = countOf(values) / 10;
        const double highest = ranked(countOf(values) - 1 - tenth);
        return highest - ranked(tenth);
    };
    const double spacing = std::max(extent(xs), extent(ys)) / std::sqrt(std::max(1, countOf(xs)));
    const bool isUsual = spacing < 1e-6 || (spacing > 20 && spacing < 1500);
    return isUsual ? 1 : std::exp2(std::round(std::log2(150 / spacing)));
}

Sheet buildOutline(const Scene& scene) {
    Sheet sheet{.spread = scene.closerPositions.empty() ? spreadOf(*scene.network) : 1};
    sheet.bars = makeBars(scene, sheet.spread);
    if (scene.onlyBuses)
        keepToPart(sheet.bars, scene);
    return sheet;
}

Sheet buildSheet(const Scene& scene) {
    const Case& network = *scene.network;
    Sheet sheet = buildOutline(scene);
    sheet.levels = VoltageLevels(network);
    sheet.key = colouringOf(scene).apply(scene, sheet.levels);
    const auto wanted =
        std::ranges::count_if(sheet.bars, [](const Busbar& bar) { return bar.shown && !bar.isOutside; });
    sheet.isSmallPart = wanted <= fewBuses && wanted < countOf(sheet.bars);
    const AddedAssets assets(scene);
    addBusEquipment(sheet, scene, assets);
    addRoutes(sheet, scene, assets);
    addLinks(sheet, scene, assets);
    sheet.bounds = boundsBeforeRouting(sheet, network);
    connectToBars(sheet, network);
    markOutage(sheet, scene.lost());
    findTwins(sheet, scene);
    prepareOverview(sheet, network);
    return sheet;
}

} // namespace gridwright::diagram
