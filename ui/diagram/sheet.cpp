#include "ui/diagram/sheet.h"

#include "ui/diagram/routing.h"

#include <QTransform>

namespace gridwright::diagram {
namespace {

constexpr int mostLinesOfAKind = 6;
constexpr double longestBar = 5000;

/// A busbar stands upright when its corridors run more sideways than up and down.
std::vector<double> sidewaysPull(const Case& network, const std::vector<Busbar>& bars) {
    std::vector<double> pull(bars.size());
    for (const Corridor& corridor : network.corridors) {
        const QPointF span = bars[corridor.to].centre - bars[corridor.from].centre;
        const QPointF direction = unitOf(span);
        const double weight = corridor.existing > 0 ? 1 : 0.6;
        for (const int bus : {corridor.from, corridor.to})
            pull[bus] += weight * (std::pow(direction.x(), 4) - 1.3 * std::pow(direction.y(), 4));
    }
    return pull;
}

std::vector<Busbar> makeBars(const Scene& scene, double spread) {
    const Case& network = *scene.network;
    std::vector<Busbar> bars(network.buses.size());
    const std::vector<bool> stars = network.starBuses();
    for (int bus = 0; bus < countOf(bars); ++bus) {
        bars[bus].isStar = stars[bus];
        const std::optional<QPointF> position = positionOf(network.buses[bus]);
        bars[bus].shown = position && !(bus < countOf(scene.hiddenBuses) && scene.hiddenBuses[bus]);
        bars[bus].centre = position.value_or(QPointF()) * spread;
        bars[bus].length = std::clamp(network.buses[bus].barLength.value_or(0), shortestBar, longestBar);
    }
    const std::vector<double> pull = sidewaysPull(network, bars);
    for (int bus = 0; bus < countOf(bars); ++bus) {
        const double angleDeg = std::fmod(network.buses[bus].barAngleDeg.value_or(pull[bus] > 0 ? 90 : 0), 180);
        bars[bus].angleDeg = angleDeg < 0 ? angleDeg + 180 : angleDeg;
        const double angle = bars[bus].angleDeg * radiansPerDegree;
        bars[bus].along = snapped({std::cos(angle), std::sin(angle)}, 1e-9);
    }
    return bars;
}

template <class Row, class Power>
void addSymbols(Sheet& sheet, const Case& network, const std::vector<Row>& rows, Symbol::Kind kind, Power powerMw) {
    std::vector<int> symbolAt(sheet.bars.size(), -1);
    for (int row = 0; row < countOf(rows); ++row) {
        const int bus = rows[row].bus;
        if (!sheet.bars[bus].shown)
            continue;
        if (symbolAt[bus] < 0) {
            symbolAt[bus] = countOf(sheet.symbols);
            sheet.symbols.push_back({.kind = kind, .bus = bus});
        }
        Symbol& symbol = sheet.symbols[symbolAt[bus]];
        symbol.rows.push_back(row);
        if (network.isLive(rows[row])) {
            symbol.inService = true;
            symbol.mw += powerMw(rows[row]);
        }
    }
}

void addGeneratorsAndLoads(Sheet& sheet, const Scene& scene) {
    const Case& network = *scene.network;
    const int condition = scene.condition();
    const bool showsMaximum = scene.dispatch == Dispatch::Reschedule || !network.hasSchedule();
    addSymbols(sheet, network, network.generators, Symbol::Kind::Generator, [&](const Generator& generator) {
        return valueAt(showsMaximum && !generator.maxMw.empty() ? generator.maxMw : generator.scheduledMw, condition);
    });
    for (Symbol& symbol : sheet.symbols) {
        symbol.isMaximum = showsMaximum && !scene.flows();
        if (scene.flows())
            symbol.mw = scene.flows()->generationMw[symbol.bus];
    }
    addSymbols(sheet, network, network.loads, Symbol::Kind::Load,
               [&](const Load& load) { return valueAt(load.mw, condition); });
}

void addRoutes(Sheet& sheet, const Scene& scene) {
    for (int row = 0; row < countOf(scene.network->corridors); ++row) {
        const Corridor& corridor = scene.network->corridors[row];
        Route route{.corridor = row,
                    .existing = std::clamp(corridor.existing, 0, mostLinesOfAKind),
                    .added = std::clamp(scene.added(row), 0, mostLinesOfAKind)};
        if (!scene.hiddenBuses.empty()) {
            sheet.bars[corridor.from].leadsOn |= !sheet.bars[corridor.to].shown;
            sheet.bars[corridor.to].leadsOn |= !sheet.bars[corridor.from].shown;
        }
        const bool isCandidate = route.existing + route.added == 0;
        const bool isWanted = !isCandidate || scene.layers.candidates || std::ranges::count(scene.marked, row) > 0;
        if (!isWanted || corridor.from == corridor.to || !sheet.bars[corridor.from].shown ||
            !sheet.bars[corridor.to].shown)
            continue;
        if (!corridor.bends.empty())
            route.bends =
                QTransform::fromScale(sheet.spread, sheet.spread).map(bendsOf(corridor).value_or(QPolygonF()));
        sheet.routes.push_back(std::move(route));
    }
}

void addLinks(Sheet& sheet, const Scene& scene) {
    for (int row = 0; row < countOf(scene.network->links); ++row) {
        const Link& link = scene.network->links[row];
        Busbar& from = sheet.bars[link.from];
        Busbar& to = sheet.bars[link.to];
        from.leadsOn |= !scene.hiddenBuses.empty() && !to.shown;
        to.leadsOn |= !scene.hiddenBuses.empty() && !from.shown;
        if (link.from != link.to && from.shown && to.shown)
            sheet.links.push_back({.corridor = row, .existing = std::clamp(link.existing, 0, mostLinesOfAKind)});
    }
}

void markOutage(Sheet& sheet, const Contingency& lost) {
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

QRectF boundsBeforeRouting(const Sheet& sheet) {
    QRectF bounds;
    for (const Busbar& bar : sheet.bars) {
        if (bar.shown)
            bounds |= squareAround(bar.centre, symbolReach + 4) |
                      grown(QRectF(bar.line().p1(), bar.line().p2()).normalized(), 4);
    }
    for (const Route& route : sheet.routes) {
        for (const QPointF bend : route.bends)
            bounds |= squareAround(bend, 8);
    }
    return bounds;
}

} // namespace

bool Symbol::isAmong(const Selection& items) const {
    const std::vector<int>& chosen = kind == Kind::Load ? items.loads : items.generators;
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
        std::ranges::sort(values);
        return values.empty() ? 0 : values[values.size() - 1 - values.size() / 10] - values[values.size() / 10];
    };
    const double spacing = std::max(extent(xs), extent(ys)) / std::sqrt(std::max(1, countOf(xs)));
    const bool isUsual = spacing < 1e-6 || (spacing > 20 && spacing < 1500);
    return isUsual ? 1 : std::exp2(std::round(std::log2(150 / spacing)));
}

Sheet buildSheet(const Scene& scene) {
    Sheet sheet{.spread = spreadOf(*scene.network)};
    sheet.bars = makeBars(scene, sheet.spread);
    addGeneratorsAndLoads(sheet, scene);
    addRoutes(sheet, scene);
    addLinks(sheet, scene);
    sheet.bounds = boundsBeforeRouting(sheet);
    connectToBars(sheet, *scene.network);
    markOutage(sheet, scene.lost());
    return sheet;
}

} // namespace gridwright::diagram
