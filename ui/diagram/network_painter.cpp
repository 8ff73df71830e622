#include "ui/diagram/network_painter.h"

#include "ui/diagram/marks.h"
#include "ui/diagram/selections.h"

#include <array>

namespace gridwright::diagram {

NetworkPainter::NetworkPainter(QPainter& painter, const Scene& scene, const Sheet& sheet, const Look& look,
                               const QRectF& area)
    : painter_(painter), scene_(scene), sheet_(sheet), look_(look), emphasis_(scene, sheet, look),
      toPage_(QTransform::fromScale(look.zoom, look.zoom)),
      visible_(grown(QRectF(area.topLeft() / look.zoom, area.size() / look.zoom), symbolReach)) {}

NetworkPainter::Ink NetworkPainter::inkOf(const Route& route, Stroke stroke) const {
    const int level = sheet_.levels.ofCorridor[route.corridor];
    if (stroke != Stroke::Existing)
        return {.stroke = stroke, .height = stroke == Stroke::Candidate ? 0 : -level};
    const int swatch = sheet_.key.ofCorridor[route.corridor];
    const bool standsOut = sheet_.key.swatches[swatch].standsOut;
    const bool mayFade = !standsOut && !route.isNotable();
    const Strength strength = mayFade && !look_.showsSymbols() && look_.zoom < route.fadeZoom ? Strength::Receded
                              : emphasis_.dims(route) || (mayFade && route.leadsOutside)      ? Strength::Pale
                                                                                              : Strength::Full;
    return {strength, stroke, standsOut, -level, swatch};
}

NetworkPainter::Ink NetworkPainter::inkOfLink(const Route& link, int line) const {
    const Case& network = *scene_.network;
    const Link& own = network.links[link.corridor];
    if (!own.inService || !network.buses[own.from].inService || !network.buses[own.to].inService || line < link.lost)
        return {.stroke = Stroke::Idle};
    return {.stroke = line < link.existing ? Stroke::Link
                      : link.added > 0     ? Stroke::Added
                      : own.maxNew > 0     ? Stroke::Candidate
                                           : Stroke::Idle};
}

QPen NetworkPainter::penOf(const Ink& ink) const {
    const double heft = sheet_.levels.levels[-ink.height].heft;
    if (ink.stroke != Stroke::Existing)
        return look_.pen(ink.stroke, heft);
    QPen pen = look_.pen(sheet_.key.swatches[ink.swatch], heft);
    if (ink.strength == Strength::Receded) {
        pen.setColor(look_.receded(pen.color()));
        pen.setWidthF(0.5);
    } else if (ink.strength == Strength::Pale) {
        pen.setColor(look_.faded(pen.color(), (emphasis_.isOn() ? 0.74F : 0.6F) - (look_.isDark() ? 0.1F : 0)));
    }
    return pen;
}

QColor NetworkPainter::colourOfBus(int bus) const {
    if (!scene_.network->buses[bus].inService)
        return look_.faint;
    const ColourKey& key = sheet_.key;
    const QColor colour = key.ofBus.empty() ? look_.ink : look_.colourOf(key.swatches[key.ofBus[bus]]);
    return sheet_.bars[bus].isOutside || emphasis_.dims(bus) ? look_.faded(colour) : colour;
}

void NetworkPainter::paintLines() {
    for (const auto& [ink, paths] : lines_)
        paintPaths(painter_, paths, penOf(ink));
}

void NetworkPainter::paintInDetail() {
    std::vector<const Route*> routes;
    for (const Route& route : sheet_.routes) {
        if (isVisible(route)) {
            routes.push_back(&route);
            addCircuits(route);
        }
    }
    for (const Route& link : sheet_.links) {
        for (int line = 0; line < link.lines() && isVisible(link); ++line)
            addLine(inkOfLink(link, line), link.circuit(line));
    }
    paintLines();
    for (const Route* route : routes)
        paintEquipment(*route);
    for (const Route& link : sheet_.links) {
        paintFlowArrow(link, scene_.linkFlowMw(link.corridor).value_or(0), look_.link);
        paintConverters(link, link.path);
    }
    for (const Symbol& symbol : sheet_.symbols) {
        if (visible_.contains(symbol.foot))
            paintSymbol(symbol);
    }
    for (int bus = 0; bus < countOf(sheet_.bars); ++bus) {
        if (isVisible(sheet_.bars[bus]))
            paintBar(bus);
    }
    for (const QPointF mark : sheet_.outageMarks)
        paintOutageMark(painter_, toPage_.map(mark), look_);
}

void NetworkPainter::addCircuits(const Route& route) {
    const RouteStrokes strokes = strokesOf(scene_, route);
    for (int line = 0; line < route.lines(); ++line) {
        const Stroke stroke = line < route.lost       ? Stroke::Idle
                              : line < route.existing ? strokes.existing
                                                      : strokes.other;
        addLine(inkOf(route, stroke), route.circuit(line));
    }
}

void NetworkPainter::paintEquipment(const Route& route) {
    const Corridor& corridor = scene_.network->corridors[route.corridor];
    if (route.twins == 0)
        return;
    const RouteStrokes strokes = strokesOf(scene_, route);
    const CorridorFlow* flow = scene_.flow(route.corridor);
    const bool hasRoom = look_.showsPower() || !sheet_.isCrowded || route.isNotable();
    if (flow && hasRoom && visible_.contains(alongPath(route.path, route.arrowShare()).point))
        paintFlowArrow(route, flow->flowMw, penOf(inkOf(route, strokes.existing)).color());
    if (route.kind != CorridorKind::Transformer || sheet_.bars[corridor.to].isStar)
        return;
    const Stroke stroke = route.existing > 0 ? strokes.existing : strokes.other;
    const QColor own = penOf(inkOf(route, stroke)).color();
    const bool likeBuses = stroke == Stroke::Existing && !sheet_.key.ofBus.empty();
    const std::array windings{likeBuses ? colourOfBus(corridor.from) : own, likeBuses ? colourOfBus(corridor.to) : own};
    const auto [point, direction] = alongPath(route.path, 0.5);
    paintTransformer(painter_, toPage_.map(point), direction, route.ringRadius() * look_.zoom, windings, look_);
}

void NetworkPainter::paintConverters(const Route& link, const QPolygonF& path) {
    const double radius = std::max(3.0, (windingRadius + link.halfWidth()) * look_.zoom);
    const double share = std::min(0.25, (symbolReach + 2 * radius / look_.zoom) / std::max(1.0, pathLength(path)));
    for (const double place : {share, 1 - share})
        paintConverter(painter_, toPage_.map(alongPath(path, place).point), radius,
                       penOf(inkOfLink(link, link.lines() - 1)).color(), look_);
}

void NetworkPainter::paintFlowArrow(const Route& route, double flowMw, const QColor& colour) {
    if (std::abs(flowMw) < leastShownMw)
        return;
    const auto [point, direction] = alongPath(route.path, route.arrowShare());
    const double size =
        look_.arrowSize() +
        std::min(route.halfWidth() + (route.twins - 1) * circuitPitch / 2, 1.5 * circuitPitch) * 0.6 * look_.weight();
    const QPointF heading = flowMw > 0 ? direction : -direction;
    if (route.lines() > 1 || route.twins > 1)
        paintArrowHead(painter_, toPage_.map(point) + heading * 0.6, heading, size + 1.6, look_.paper);
    paintArrowHead(painter_, toPage_.map(point), heading, size, colour);
}

void NetworkPainter::paintSymbol(const Symbol& symbol) {
    const bool isLoad = symbol.kind == Symbol::Kind::Load;
    const bool isShort = isLoad && scene_.flows() && scene_.flows()->unservedMw[symbol.bus] >= leastShownMw;
    const QColor colour = !symbol.inService            ? look_.faint
                          : symbol.added > 0           ? look_.accent
                          : isShort                    ? look_.alarm
                          : emphasis_.dims(symbol.bus) ? look_.faded(look_.ink)
                                                       : look_.ink;
    const double width = look_.pen(Stroke::Existing).widthF() * (symbol.added > 0 ? 1.3 : 1);
    const QPen pen =
        symbol.isCandidate ? look_.pen(Stroke::Candidate) : QPen(colour, width, Qt::SolidLine, Qt::FlatCap);
    const QPointF head = toPage_.map(symbol.head());
    painter_.setPen(pen);
    painter_.drawLine(toPage_.map(symbol.foot), head);
    if (isLoad)
        paintArrowHead(painter_, head, symbol.mw < 0 ? -symbol.outward : symbol.outward, 4.5 * look_.zoom, colour);
    else if (symbol.kind == Symbol::Kind::Store)
        paintStore(painter_, head, generatorRadius * look_.zoom, pen, look_.paper);
    else
        paintGenerator(painter_, head, generatorRadius * look_.zoom, pen, look_.paper);
}

void NetworkPainter::paintBar(int bus) {
    const Busbar& bar = sheet_.bars[bus];
    if (bar.isStar) {
        const QColor colour = scene_.network->buses[bus].inService ? look_.ink : look_.faint;
        return paintTransformer(painter_, toPage_.map(bar.centre), {0, 1}, windingRadius * look_.zoom,
                                std::array{colour, colour, colour}, look_);
    }
    const QLineF line = toPage_.map(bar.line());
    const double width = look_.barWidth(sheet_.heftOfBus(bus));
    if (bar.along.x() * bar.along.y() == 0) {
        const QPointF across = turned(bar.along) * width / 2;
        return painter_.fillRect(QRectF(line.p1() - across, line.p2() + across).normalized(), colourOfBus(bus));
    }
    painter_.setPen(QPen(colourOfBus(bus), width, Qt::SolidLine, Qt::FlatCap));
    painter_.drawLine(line);
}

void NetworkPainter::paintOverview() {
    for (const Route& route : sheet_.routes) {
        if (isVisible(route))
            addSpan(route);
    }
    for (const Route& link : sheet_.links)
        addLine(inkOfLink(link, link.lines() - 1), link.span);
    paintLines();
    for (const Route& link : sheet_.links)
        paintConverters(link, link.span);
    paintNodes();
    paintSigns();
    for (const Route& link : sheet_.links) {
        if (link.lost > 0)
            paintOutageMark(painter_, toPage_.map(alongPath(link.span, outageShare).point), look_);
    }
    const Selection plants{.buses = sheet_.lost.buses, .generators = sheet_.lost.generators};
    for (const int bus : busesTouched(*scene_.network, plants)) {
        if (sheet_.bars[bus].shown)
            paintOutageMark(painter_, toPage_.map(sheet_.nodeCentre(bus)), look_);
    }
}

void NetworkPainter::addSpan(const Route& route) {
    if (route.span.front() == route.span.back())
        return;
    const RouteStrokes strokes = strokesOf(scene_, route);
    if (route.existing > 0 || route.isOverloaded)
        addLine(inkOf(route, route.lost >= route.lines() ? Stroke::Idle : strokes.existing), route.span);
    if (route.added > 0 || (route.existing == 0 && !sheet_.isCrowded))
        addLine(inkOf(route, strokes.other), route.span);
}

void NetworkPainter::paintNodes() {
    const ColourKey& key = sheet_.key;
    for (int level = countOf(sheet_.levelZooms) - 1; level >= 0; --level) {
        const double radius = look_.nodeRadius(sheet_.levels.levels[level].heft);
        for (int bus = 0; bus < countOf(sheet_.bars) && look_.zoom >= sheet_.levelZooms[level]; ++bus) {
            const Busbar& bar = sheet_.bars[bus];
            if (bar.folded == 0 || sheet_.levels.ofBus[bus] != level || look_.zoom < bar.fadeZoom || !isVisible(bar))
                continue;
            const std::optional<NodeShape> shape =
                key.ofBus.empty() ? std::nullopt : key.swatches[key.ofBus[bus]].shape;
            paintNode(painter_, toPage_.map(bar.centre), radius, shape.value_or(NodeShape::Circle), bar.folded > 1,
                      colourOfBus(bus), look_);
        }
    }
}

void NetworkPainter::paintSigns() {
    std::vector<const Route*> notable;
    for (const Route& route : sheet_.routes) {
        if (route.isNotable() && route.twins > 0 && isVisible(route))
            notable.push_back(&route);
    }
    // A great many signs would hide the grid.
    const double radius = look_.signRadius() * (notable.size() > 100 ? 0.7 : 1);
    const auto placeOf = [&](const Route& route, int side) {
        return toPage_.map(alongPath(route.span, 0.5).point) +
               QPointF(route.isPlanned() && route.isOverloaded ? side * radius : 0, 0);
    };
    for (const Route* route : notable) {
        if (route->isPlanned())
            paintAdditionSign(painter_, placeOf(*route, -1), radius, look_);
    }
    for (const Route& link : sheet_.links) {
        if (link.added > 0)
            paintAdditionSign(painter_, placeOf(link, 0), radius, look_);
    }
    for (const Symbol& symbol : sheet_.symbols) {
        if (symbol.added > 0)
            paintAdditionSign(painter_, toPage_.map(sheet_.nodeCentre(symbol.bus)), radius, look_);
    }
    for (const Route* route : notable) {
        if (route->isOverloaded)
            paintOverloadSign(painter_, placeOf(*route, 1), std::max(radius, 3.8), look_);
        if (route->lost > 0)
            paintOutageMark(painter_, toPage_.map(alongPath(route->span, outageShare).point), look_);
    }
}

} // namespace gridwright::diagram
