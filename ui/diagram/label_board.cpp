#include "ui/diagram/label_board.h"

#include "ui/common/text.h"
#include "ui/diagram/overview.h"

#include <QFontMetricsF>

#include <map>
#include <numeric>

namespace gridwright::diagram {

LabelBoard::LabelBoard(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area)
    : scene_(scene), sheet_(sheet), look_(look), occupancy_(area),
      visible_(area.topLeft() / look.zoom, area.size() / look.zoom) {}

QString LabelBoard::shortened(const QString& text, int lineHeights) const {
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
           look_.zoom >= sheet_.levelZooms[sheet_.levels.ofBus[bus]];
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

void LabelBoard::placeNodeLabels() {
    constexpr int mostNodes = 110;
    constexpr double paperPerName = 16'000;
    std::vector<int> nodes;
    for (int bus = 0; bus < countOf(sheet_.bars); ++bus) {
        if (isNodeInSight(bus) && !sheet_.bars[bus].isStar)
            nodes.push_back(bus);
    }
    const bool areMany = countOf(nodes) > mostNodes;
    if (areMany)
        std::erase_if(nodes, [&](int bus) { return scene_.network->buses[bus].name.empty(); });
    std::ranges::stable_sort(nodes, {}, [&](int bus) {
        return std::tuple(sheet_.bars[bus].isOutside, sheet_.levels.ofBus[bus], -sheet_.bars[bus].length);
    });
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
