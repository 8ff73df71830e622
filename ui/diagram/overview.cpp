#include "ui/diagram/overview.h"

#include "ui/common/text.h"
#include "ui/diagram/look.h"

#include <numeric>

namespace gridwright::diagram {
namespace {

constexpr double widestSubstation = 330; ///< From its main bus, on the sheet.
constexpr double mostInk = 0.11;         ///< Pixels of line to a pixel of paper, beyond which lines are a tangle.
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
    std::vector<int> members;
    for (const int main : highestFirst) {
        if (sheet.bars[main].node >= 0)
            continue;
        sheet.bars[main].node = main;
        members = {main};
        for (int next = 0; next < countOf(members); ++next) {
            for (const int bus : joined[members[next]]) {
                Busbar& bar = sheet.bars[bus];
                if (bar.node < 0 && lengthOf(bar.centre - sheet.bars[main].centre) <= widestSubstation) {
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

} // namespace

void prepareOverview(Sheet& sheet, const Case& network) {
    foldSubstations(sheet, network);
    spanNodes(sheet, sheet.routes, network.corridors);
    spanNodes(sheet, sheet.links, network.links);
    findBackbones(sheet);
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
