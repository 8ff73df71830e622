#include "ui/diagram/painting.h"

#include <QPainterPath>

#include <array>

namespace gridwright::diagram {
namespace {

/// Maps shapes to the page, and skips those out of sight.
class SheetPainter {
public:
    SheetPainter(QPainter& painter, const Sheet& sheet, const Look& look, const QRectF& area)
        : painter_(painter), sheet_(sheet), look_(look), toPage_(QTransform::fromScale(look.zoom, look.zoom)),
          visible_(grown(QRectF(area.topLeft() / look.zoom, area.size() / look.zoom), symbolReach)) {}

    void paintNetwork(const Scene& scene) {
        std::array<std::vector<QPolygonF>, std::size(paintOrder)> lines;
        for (const Route& route : sheet_.routes) {
            if (isVisible(route))
                collectLines(scene, route, lines);
        }
        for (const Route& link : sheet_.links) {
            const bool isLive = scene.network->isLive(scene.network->links[link.corridor]);
            for (int line = 0; line < link.lines() && isVisible(link); ++line)
                lines[static_cast<int>(isLive && line >= link.lost ? Stroke::Link : Stroke::Idle)].push_back(
                    toPage_.map(link.circuit(line)));
        }
        for (const Stroke stroke : paintOrder) {
            painter_.setPen(look_.pen(stroke));
            for (const QPolygonF& line : lines[static_cast<int>(stroke)])
                painter_.drawPolyline(line);
        }
        if (look_.showsSymbols()) {
            for (const Route& route : sheet_.routes) {
                if (const CorridorFlow* flow = scene.flow(route.corridor); flow && isVisible(route))
                    paintFlowArrow(route, flow->flowMw, strokeOf(flow));
            }
            for (const Route& link : sheet_.links)
                paintFlowArrow(link, scene.linkFlowMw(link.corridor).value_or(0), Stroke::Link);
            for (const Symbol& symbol : sheet_.symbols) {
                if (visible_.contains(symbol.foot))
                    paintSymbol(symbol, scene);
            }
        }
        for (int bus = 0; bus < countOf(sheet_.bars); ++bus) {
            if (isVisible(sheet_.bars[bus]))
                paintBar(sheet_.bars[bus], scene.network->buses[bus].inService ? look_.ink : look_.faint, 0);
        }
        for (const QPointF mark : sheet_.outageMarks)
            paintOutageMark(painter_, toPage_.map(mark), look_);
    }

    void paintHalo(const Selection& items, const QColor& colour) {
        const double halo = 2 + 2.5 * look_.weight();
        const auto paintAlong = [&](const Route& route) {
            painter_.setPen(
                QPen(colour, 2 * (route.halfWidth() * look_.zoom + halo), Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
            painter_.drawPolyline(toPage_.map(route.path));
        };
        for (const int corridor : items.corridors) {
            if (const Route* route = sheet_.routeOf(corridor); route && isVisible(*route))
                paintAlong(*route);
        }
        for (const Route& link : sheet_.links) {
            if (std::ranges::binary_search(items.links, link.corridor))
                paintAlong(link);
        }
        for (const int bus : items.buses) {
            if (bus < countOf(sheet_.bars) && isVisible(sheet_.bars[bus]))
                paintBar(sheet_.bars[bus], colour, halo);
        }
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(colour);
        for (const Symbol& symbol : sheet_.symbols) {
            if (symbol.isAmong(items))
                painter_.drawEllipse(squareAround(toPage_.map(symbol.head()), generatorRadius * look_.zoom + halo));
        }
    }

private:
    static constexpr Stroke paintOrder[] = {Stroke::Candidate, Stroke::Idle, Stroke::Existing,   Stroke::Light,
                                            Stroke::Heavy,     Stroke::Link, Stroke::Overloaded, Stroke::Added};

    bool isVisible(const Route& route) const { return route.bounds.intersects(visible_); }
    bool isVisible(const Busbar& bar) const {
        return bar.shown && grown(visible_, bar.length / 2).contains(bar.centre);
    }

    void collectLines(const Scene& scene, const Route& route, std::span<std::vector<QPolygonF>> lines) const {
        const Corridor& corridor = scene.network->corridors[route.corridor];
        const RouteStrokes strokes = strokesOf(scene, route);
        const auto add = [&](Stroke stroke, const QPolygonF& line) {
            lines[static_cast<int>(stroke)].push_back(toPage_.map(line));
        };
        if (!look_.showsSymbols()) {
            const QPolygonF line =
                QPolygonF{sheet_.bars[corridor.from].centre} + route.bends + QPolygonF{sheet_.bars[corridor.to].centre};
            if (route.existing > 0 || strokes.existing == Stroke::Overloaded)
                add(strokes.existing, line);
            if (route.existing == 0 || route.added > 0)
                add(strokes.other, line);
            return;
        }
        for (int line = 0; line < route.lines(); ++line) {
            const bool isOut = line < route.lost;
            const Stroke stroke = line < route.existing ? strokes.existing : strokes.other;
            add(isOut ? Stroke::Idle : stroke, route.circuit(line));
        }
    }

    void paintFlowArrow(const Route& route, double flowMw, Stroke stroke) {
        if (std::abs(flowMw) < leastShownMw)
            return;
        const auto [point, direction] = alongPath(route.path, arrowShare);
        const double size = look_.arrowSize() + std::min(route.halfWidth(), 1.5 * circuitPitch) * 0.6 * look_.weight();
        const QPointF heading = flowMw > 0 ? direction : -direction;
        if (route.lines() > 1)
            paintArrowHead(painter_, toPage_.map(point) + heading * 0.6, heading, size + 1.6, look_.paper);
        paintArrowHead(painter_, toPage_.map(point), heading, size, look_.pen(stroke).color());
    }

    void paintSymbol(const Symbol& symbol, const Scene& scene) {
        const bool isLoad = symbol.kind == Symbol::Kind::Load;
        const bool isShort = isLoad && scene.flows() && scene.flows()->unservedMw[symbol.bus] >= leastShownMw;
        const QColor colour = !symbol.inService ? look_.faint : isShort ? look_.alarm : look_.ink;
        const QPen pen(colour, look_.pen(Stroke::Existing).widthF(), Qt::SolidLine, Qt::FlatCap);
        const QPointF head = toPage_.map(symbol.head());
        painter_.setPen(pen);
        painter_.drawLine(toPage_.map(symbol.foot), head);
        if (isLoad)
            paintArrowHead(painter_, head, symbol.mw < 0 ? -symbol.outward : symbol.outward, 4.5 * look_.zoom, colour);
        else
            paintGenerator(painter_, head, generatorRadius * look_.zoom, pen, look_.paper);
    }

    void paintBar(const Busbar& bar, const QColor& colour, double halo) {
        if (!look_.showsSymbols()) {
            painter_.fillRect(squareAround(toPage_.map(bar.centre), std::clamp(9 * look_.zoom, 1.0, 2.5) + halo / 2),
                              colour);
            return;
        }
        if (bar.isStar) {
            painter_.setPen(QPen(colour, 1.4 * look_.weight() + 2 * halo));
            painter_.setBrush(look_.paper);
            painter_.drawEllipse(squareAround(toPage_.map(bar.centre), look_.barWidth()));
            return;
        }
        const QLineF line = toPage_.map(bar.line());
        if (bar.along.x() * bar.along.y() == 0 && halo == 0) {
            const QPointF across = turned(bar.along) * look_.barWidth() / 2;
            painter_.fillRect(QRectF(line.p1() - across, line.p2() + across).normalized(), colour);
            return;
        }
        painter_.setPen(
            QPen(colour, look_.barWidth() + 2 * halo, Qt::SolidLine, halo > 0 ? Qt::RoundCap : Qt::FlatCap));
        painter_.drawLine(line);
    }

    QPainter& painter_;
    const Sheet& sheet_;
    const Look& look_;
    QTransform toPage_;
    QRectF visible_;
};

QColor labelColour(Label::Kind kind, const Look& look) {
    switch (kind) {
    case Label::Kind::Added:
        return look.accent;
    case Label::Kind::Link:
        return look.link;
    case Label::Kind::Overload:
    case Label::Kind::Unserved:
        return look.alarm;
    case Label::Kind::Outage:
    case Label::Kind::Bus:
        return look.ink;
    default:
        return look.muted;
    }
}

void paintLabel(QPainter& painter, const Label& label, const Look& look) {
    const QColor colour = labelColour(label.kind, look);
    if (label.isBadge()) {
        const double radius = label.kind == Label::Kind::Added ? label.box.height() / 2 : 2;
        painter.setPen(Qt::NoPen);
        painter.setBrush(colour);
        painter.drawRoundedRect(label.box, radius, radius);
    } else {
        QColor backing = look.paper;
        backing.setAlpha(215);
        painter.fillRect(label.box, backing);
    }
    QFont font = label.isBold() ? look.boldFont : look.font;
    font.setItalic(label.kind == Label::Kind::Flow);
    painter.setFont(font);
    painter.setPen(label.isBadge() ? look.paper : colour);
    const double baseline = label.box.center().y() + 0.37 * font.pixelSize();
    painter.drawText(QPointF(label.box.left() + (label.isBadge() ? 3.5 : 0), baseline), label.text);
}

} // namespace

RouteStrokes strokesOf(const Scene& scene, const Route& route) {
    const Case& network = *scene.network;
    const Corridor& corridor = network.corridors[route.corridor];
    const bool inService = network.isLive(corridor);
    const Stroke unbuilt = inService && corridor.maxNew > 0 ? Stroke::Candidate : Stroke::Idle;
    return {inService ? strokeOf(scene.flow(route.corridor)) : Stroke::Idle, route.added > 0 ? Stroke::Added : unbuilt};
}

void paintSheet(QPainter& painter, const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area,
                const std::vector<Label>& labels) {
    SheetPainter sheetPainter(painter, sheet, look, area);
    sheetPainter.paintHalo({.corridors = scene.marked}, look.marker);
    sheetPainter.paintNetwork(scene);
    for (const Label& label : labels) {
        if (label.box.intersects(area))
            paintLabel(painter, label, look);
    }
}

void paintHalo(QPainter& painter, const Sheet& sheet, const Look& look, const QRectF& area, const Selection& items,
               const QColor& colour) {
    SheetPainter(painter, sheet, look, area).paintHalo(items, colour);
}

void paintGenerator(QPainter& painter, QPointF centre, double radius, const QPen& pen, const QColor& fill) {
    painter.setPen(pen);
    painter.setBrush(fill);
    painter.drawEllipse(centre, radius, radius);
    if (radius < 4)
        return;
    QPainterPath wave(centre + QPointF(-0.58, 0) * radius);
    wave.cubicTo(centre + QPointF(-0.15, -1) * radius, centre + QPointF(0.15, 1) * radius,
                 centre + QPointF(0.58, 0) * radius);
    painter.strokePath(wave, pen);
}

void paintArrowHead(QPainter& painter, QPointF centre, QPointF direction, double size, const QColor& colour) {
    const QPointF back = centre - direction * size * 0.9;
    const QPointF wing = turned(direction) * size * 0.8;
    const std::array corners{centre + direction * size * 1.1, back + wing, back - wing};
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawConvexPolygon(corners.data(), countOf(corners));
}

void paintOutageMark(QPainter& painter, QPointF centre, const Look& look) {
    const QRectF box = squareAround(centre, std::max(3.5, 1.1 * look.arrowSize()));
    for (const QPen& pen : {QPen(look.paper, 5), QPen(look.ink, 2.2)}) {
        painter.setPen(pen);
        painter.drawLine(box.topLeft(), box.bottomRight());
        painter.drawLine(box.topRight(), box.bottomLeft());
    }
}

} // namespace gridwright::diagram
