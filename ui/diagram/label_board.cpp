#include "ui/diagram/label_board.h"

#include "ui/common/text.h"
#include "ui/diagram/label_texts.h"
#include "ui/diagram/overview.h"

#include <QFontMetricsF>

#include <map>
#include <numeric>
#include <set>

namespace gridwright::diagram {

LabelBoard::LabelBoard(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area)
    : scene_(scene), sheet_(sheet), look_(look), occupancy_(area),
      visible_(area.topLeft() / look.zoom, area.size() / look.zoom) {}

QString LabelBoard::shortened(const QString& text, int lineHeights) const {
    // Measuring is slow, and so few letters always fit.
    if (text.size() <= lineHeights / 2)
        return text.simplified();
    const QFontMetricsF metrics(look_.boldFont);
    return metrics.elidedText(text.simplified(), Qt::ElideRight, lineHeights * metrics.height());
}

bool LabelBoard::place(Label label, const std::vector<Spot>& spots, double mostCost) {
    const QSizeF size = labelSize(label, look_);
    double leastCost = mostCost;
    for (const Spot& spot : spots) {
        const double cost = spot.penalty < leastCost ? spot.penalty + occupancy_.cost(spot.box(size)) : infinity;
        if (cost < leastCost) {
            leastCost = cost;
            label.box = spot.box(size);
        }
    }
    if (label.box.isNull())
        return false;
    occupancy_.addBox(label.box.adjusted(-1, 0, 1, 0), Occupancy::solid);
    labels_.push_back(std::move(label));
    return true;
}

bool LabelBoard::isNodeInSight(int bus) const {
    return sheet_.bars[bus].folded > 0 && visible_.contains(sheet_.bars[bus].centre) &&
           look_.zoom >= sheet_.bars[bus].fadeZoom;
}

void LabelBoard::addNodeObstacles() {
    for (int bus = 0; bus < countOf(sheet_.bars); ++bus) {
        if (isNodeInSight(bus))
            occupancy_.addBox(squareAround(onPage(sheet_.bars[bus].centre), look_.nodeRadius(1)), 2 * Occupancy::line);
    }
}

void LabelBoard::placeRegionNames() {
    const ColourKey& key = sheet_.key;
    std::map<int, QPolygonF> regions;
    for (int bus = 0; bus < countOf(key.ofBus); ++bus) {
        const Busbar& bar = sheet_.bars[bus];
        if (key.swatches[key.ofBus[bus]].shape && bar.shown && visible_.contains(bar.centre))
            regions[key.ofBus[bus]].append(bar.centre);
    }
    for (const auto& [swatch, points] : regions) {
        // The mean itself may lie in another region.
        const QPointF mean = std::accumulate(points.begin(), points.end(), QPointF()) / countOf(points);
        const QPointF middle = std::ranges::min(points, {}, [&](QPointF point) { return lengthOf(point - mean); });
        place({Label::Kind::Region, swatch, shortened(key.title + ' ' + key.swatches[swatch].text)},
              spotsAround(onPage(middle), 4));
    }
}

std::vector<Spot> LabelBoard::spotsAlongTie(const Route& tie, bool leavesAtEnd) const {
    constexpr int steps = 60;
    const QPolygonF& line = look_.showsSymbols() ? tie.path : tie.span;
    std::vector<PathPoint> inSight;
    for (int step = 1; step < steps; ++step) {
        const double share = static_cast<double>(step) / steps;
        if (const PathPoint place = alongPath(line, leavesAtEnd ? 1 - share : share); visible_.contains(place.point))
            inSight.push_back(place);
    }
    // The area's rim may lie outside the view, as a margin for panning.
    const int best = visible_.contains(leavesAtEnd ? line.back() : line.front()) ? 0 : 2 * countOf(inSight) / 3;
    const double clear = tie.halfWidth() * look_.zoom + 4;
    std::vector<Spot> spots;
    for (int step = 0; step < countOf(inSight); ++step) {
        for (const int side : {-1, 1})
            spots.push_back(Spot::atCorner(onPage(inSight[step].point), turned(inSight[step].direction) * side, clear,
                                           2 * std::abs(step - best)));
    }
    return spots;
}

void LabelBoard::placeTieNames() {
    constexpr int mostNames = 16;
    constexpr double mostCost = 120;
    std::vector<const Route*> ties;
    for (const Route& route : sheet_.routes) {
        if (route.leadsOutside && route.existing + route.added > 0 && route.reach.intersects(visible_))
            ties.push_back(&route);
    }
    std::ranges::stable_sort(ties, {}, [&](const Route* tie) { return sheet_.levels.ofCorridor[tie->corridor]; });
    std::set<int> named;
    for (const Route* tie : ties) {
        const Corridor& corridor = scene_.network->corridors[tie->corridor];
        const int far = sheet_.bars[corridor.to].isOutside ? corridor.to : corridor.from;
        const bool hasOwnLabel = look_.showsSymbols() && visible_.contains(sheet_.bars[far].centre);
        if (hasOwnLabel || named.contains(far) || countOf(named) == mostNames)
            continue;
        const QString text = QObject::tr("to %1").arg(shortened(labelWithName(scene_.network->buses[far])));
        if (place({Label::Kind::Flow, tie->corridor, text}, spotsAlongTie(*tie, far == corridor.to), mostCost))
            named.insert(far);
    }
}

void LabelBoard::placeNodeLabels() {
    constexpr int mostNodes = 110;
    constexpr double paperPerName = 16'000;
    std::vector<int> nodes;
    for (int bus = 0; bus < countOf(sheet_.bars); ++bus) {
        if (isNodeInSight(bus) && !sheet_.bars[bus].isStar && !sheet_.bars[bus].isOutside)
            nodes.push_back(bus);
    }
    const bool areMany = countOf(nodes) > mostNodes;
    if (areMany)
        std::erase_if(nodes, [&](int bus) { return scene_.network->buses[bus].name.empty(); });
    std::ranges::stable_sort(nodes, {},
                             [&](int bus) { return std::pair(sheet_.levels.ofBus[bus], -sheet_.bars[bus].length); });
    QPolygonF named;
    for (const int bus : nodes) {
        const QPointF centre = onPage(sheet_.bars[bus].centre);
        if (areMany && std::ranges::any_of(named, [&](QPointF other) {
                return dot(other - centre, other - centre) < paperPerName / 2;
            }))
            continue;
        const std::vector<Spot> spots = spotsAround(centre, 1.3 * look_.nodeRadius(sheet_.heftOfBus(bus)) + 1.5);
        const QString name = shortened(nodeName(sheet_, *scene_.network, bus));
        named.append(centre);
        if ((name.isEmpty() || !place({Label::Kind::Bus, bus, name}, spots)) && !areMany)
            place({Label::Kind::Bus, bus, shortened(toQt(scene_.network->buses[bus].label))}, spots);
    }
}

} // namespace gridwright::diagram
