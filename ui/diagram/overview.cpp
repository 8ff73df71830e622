#include "ui/diagram/overview.h"

#include "ui/common/text.h"
#include "ui/diagram/ink_map.h"
#include "ui/diagram/look.h"

#include <numeric>

namespace gridwright::diagram {
namespace {

constexpr double widestSubstation = 330; ///< From its main bus, on the sheet.
constexpr double mostInk = 0.11;         ///< Pixels of line to a pixel of paper, beyond which lines are a tangle.
constexpr double latestOpeningZoom = 0.7;
constexpr int mostBusesInFull = 150;

void foldSubstations(Sheet& sheet, const Case& network) {
    std::vector<std::vector<int>> joined(sheet.bars.size());
    for (const Route& route : sheet.routes) {
        const Corridor& corridor = network.corridors[route.corridor];
        if (route.kind != CorridorKind::Line && corridor.existing > 0) {
            joined[corridor.from].push_back(corridor.to);
            joined[corridor.to].push_back(corridor.from);
        }
    }
    std::vector<int> highestFirst(sheet.bars.size());
    std::iota(highestFirst.begin(), highestFirst.end(), 0);
    std::ranges::stable_sort(highestFirst, {},
                             [&](int bus) { return std::pair(sheet.bars[bus].isOutside, sheet.levels.ofBus[bus]); });
    std::vector<bool> isFolded(sheet.bars.size());
    std::vector<int> members;
    for (const int main : highestFirst) {
        if (isFolded[main])
            continue;
        isFolded[main] = true;
        members = {main};
        for (int next = 0; next < countOf(members); ++next) {
            for (const int bus : joined[members[next]]) {
                Busbar& bar = sheet.bars[bus];
                if (!isFolded[bus] && lengthOf(bar.centre - sheet.bars[main].centre) <= widestSubstation) {
                    isFolded[bus] = true;
                    bar.node = main;
                    members.push_back(bus);
                }
            }
        }
        sheet.bars[main].folded = sheet.bars[main].shown ? countOf(members) : 0;
    }
}

template <class Row>
void spanNodes(const Sheet& sheet, std::vector<Route>& routes, const std::vector<Row>& rows) {
    for (Route& route : routes) {
        route.span.reserve(route.bends.size() + 2);
        route.span << sheet.nodeCentre(rows[route.corridor].from) << route.bends
                   << sheet.nodeCentre(rows[route.corridor].to);
        route.reach = route.bounds | grown(route.span.boundingRect(), 1);
    }
}

void findBackbones(Sheet& sheet) {
    const int levels = countOf(sheet.levels.levels);
    sheet.levelZooms.assign(levels, 0);
    if (std::ranges::count(sheet.bars, true, &Busbar::shown) <= mostBusesInFull)
        return;
    sheet.isCrowded = true;
    std::vector<double> lengths(levels);
    std::vector<int> counts(levels);
    for (const Route& route : sheet.routes) {
        if (route.existing > 0) {
            lengths[sheet.levels.ofCorridor[route.corridor]] += pathLength(route.span);
            ++counts[sheet.levels.ofCorridor[route.corridor]];
        }
    }
    // A grid fills about half of the box around it.
    const double paper = sheet.bounds.width() * sheet.bounds.height() / 2;
    const int built = std::reduce(counts.begin(), counts.end());
    double length = 0;
    int above = 0;
    for (int level = 0; level < levels; ++level) {
        length += lengths[level];
        // A handful of lines at the very top is no backbone by itself.
        sheet.levelZooms[level] = 20 * above <= built ? 0 : std::min(symbolZoom, length / (paper * mostInk));
        above += counts[level];
    }
}

/// Where the lines of a level and those above it lie closer than on the whole sheet, the level fades for longer.
void fadeDensePlaces(Sheet& sheet) {
    InkMap ink(sheet.bounds);
    for (int level = 0; level < countOf(sheet.levelZooms); ++level) {
        const auto isOfLevel = [&](const Route& route) { return sheet.levels.ofCorridor[route.corridor] == level; };
        for (const Route& route : sheet.routes) {
            if (isOfLevel(route) && route.existing > 0 && route.twins > 0)
                ink.add(route.span, 1);
        }
        if (sheet.levelZooms[level] == 0)
            continue;
        const auto fadeZoomAt = [&](QPointF point) {
            return std::max(sheet.levelZooms[level], ink.densityAt(point) / mostInk);
        };
        for (Route& route : sheet.routes) {
            if (isOfLevel(route))
                route.fadeZoom = fadeZoomAt(alongPath(route.span, 0.5).point);
        }
        for (int bus = 0; bus < countOf(sheet.bars); ++bus) {
            if (sheet.levels.ofBus[bus] == level)
                sheet.bars[bus].fadeZoom = fadeZoomAt(sheet.bars[bus].centre);
        }
    }
}

/// The densest twentieth of the buses is left out, so that one knot does not decide.
double roomyZoomOf(const Sheet& sheet) {
    // Busbars, symbols and labels take about as much room again as the circuits.
    constexpr double inkPerCircuit = 2;
    InkMap ink(sheet.bounds);
    for (const Route& route : sheet.routes)
        ink.add(route.path, inkPerCircuit * route.existing);
    std::vector<double> densities;
    for (const Busbar& bar : sheet.bars) {
        if (bar.shown)
            densities.push_back(ink.densityAt(bar.centre));
    }
    const auto dense = densities.begin() + countOf(densities) / 20;
    std::ranges::nth_element(densities, dense, std::greater());
    return *dense / mostInk;
}

} // namespace

void prepareOverview(Sheet& sheet, const Case& network) {
    foldSubstations(sheet, network);
    spanNodes(sheet, sheet.routes, network.corridors);
    spanNodes(sheet, sheet.links, network.links);
    findBackbones(sheet);
    if (sheet.isCrowded) {
        fadeDensePlaces(sheet);
        sheet.roomyZoom = roomyZoomOf(sheet);
    }
}

double openingZoomOf(const Scene& scene, const Sheet& sheet) {
    return scene.spotlight.empty() ? std::clamp(sheet.roomyZoom, symbolZoom, latestOpeningZoom) : symbolZoom;
}

std::vector<int> busesOfNode(const Sheet& sheet, int bus) {
    std::vector<int> buses;
    for (int other = 0; other < countOf(sheet.bars); ++other) {
        if (sheet.bars[other].node == sheet.bars[bus].node)
            buses.push_back(other);
    }
    return buses;
}

QString nodeName(const Sheet& sheet, const Case& network, int bus) {
    const auto wordsOf = [&](int own) { return toQt(network.buses[own].name).simplified().split(' '); };
    const QStringList whole = wordsOf(sheet.bars[bus].node);
    QStringList shared = whole;
    for (const int member : busesOfNode(sheet, bus)) {
        const QStringList words = sheet.bars[member].isStar ? whole : wordsOf(member);
        shared.resize(std::ranges::mismatch(shared, words).in1 - shared.begin());
    }
    return (shared.empty() ? whole : shared).join(' ');
}

} // namespace gridwright::diagram
