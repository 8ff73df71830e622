#include "ui/diagram/painting.h"

#include "ui/diagram/network_painter.h"
#include "ui/document/project_places.h"

namespace gridwright::diagram {
namespace {

QColor labelColour(const Label& label, const Sheet& sheet, const Look& look) {
    switch (label.kind) {
    case Label::Kind::Added:
    case Label::Kind::AddedUnits:
    case Label::Kind::AddedLink:
        return look.accent;
    case Label::Kind::Link:
        return look.link;
    case Label::Kind::Overload:
    case Label::Kind::Unserved:
        return look.alarm;
    case Label::Kind::Bus:
        return sheet.bars[label.row].isOutside ? look.faded(look.ink, 0.45F) : look.ink;
    case Label::Kind::Outage:
    case Label::Kind::Spotlight:
    case Label::Kind::Region:
        return look.ink;
    default:
        return look.muted;
    }
}

void paintLabel(QPainter& painter, const Label& label, const QColor& colour, const Look& look) {
    if (label.isFramed()) {
        painter.setPen(QPen(colour, 1));
        painter.setBrush(label.kind == Label::Kind::Spotlight ? look.spotlight : look.paper);
        painter.drawRoundedRect(grown(label.box, -0.5), 3, 3);
    } else if (label.isBadge()) {
        const double radius = label.isAddition() ? label.box.height() / 2 : 2;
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
    const QPointF start = label.box.topLeft() + QPointF(label.padding().width(), label.padding().height()) / 2;
    painter.drawText(start + QPointF(0, 0.87 * font.pixelSize()), label.text);
    if (!label.detail.isEmpty()) {
        painter.setFont(look.font);
        painter.setPen(label.isFramed() ? colour : look.muted);
        painter.drawText(start + QPointF(0, (0.87 + Label::linePitch) * font.pixelSize()), label.detail);
    }
}

} // namespace

RouteStrokes strokesOf(const Scene& scene, const Route& route) {
    const Corridor& corridor = scene.network->corridors[route.corridor];
    const bool inService = scene.network->isLive(corridor);
    const Stroke built = route.isOverloaded ? Stroke::Overloaded : route.isUprated ? Stroke::Added : Stroke::Existing;
    const Stroke unbuilt = inService && corridor.maxNew > 0 ? Stroke::Candidate : Stroke::Idle;
    return {inService ? built : Stroke::Idle, route.added > 0 ? Stroke::Added : unbuilt};
}

void paintSheet(QPainter& painter, const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area,
                const std::vector<Label>& labels) {
    paintHalo(painter, sheet, look, area, placeOfProjects(*scene.network, scene.marked), look.marker);
    // The outline sets the spotlight off where its colour cannot be seen.
    paintHalo(painter, sheet, look, area, scene.spotlight, look.ink, spotlightMargin);
    paintHalo(painter, sheet, look, area, scene.spotlight, look.spotlight, spotlightMargin - 1.2);
    NetworkPainter network(painter, scene, sheet, look, area);
    if (look.showsSymbols())
        network.paintInDetail();
    else
        network.paintOverview();
    for (const Label& label : labels) {
        if (label.box.intersects(area))
            paintLabel(painter, label, labelColour(label, sheet, look), look);
    }
}

void paintHalo(QPainter& painter, const Sheet& sheet, const Look& look, const QRectF& area, const Selection& items,
               const QColor& colour, double extra) {
    const double halo = look.haloWidth() + extra;
    const QTransform toPage = QTransform::fromScale(look.zoom, look.zoom);
    const auto paintAround = [&](const QPolygonF& onSheet, double radius) {
        const QPolygonF path = toPage.map(onSheet);
        if (!grown(path.boundingRect(), radius).intersects(area))
            return;
        if (pathLength(path) > 0) {
            painter.setPen(QPen(colour, 2 * radius, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
            return painter.drawPolyline(path);
        }
        painter.setPen(Qt::NoPen);
        painter.setBrush(colour);
        painter.drawEllipse(squareAround(path.front(), radius + extra / 2));
    };
    const auto paintAlong = [&](const Route& route) {
        paintAround(look.showsSymbols() ? route.path : route.span, route.halfWidth() * look.zoom + halo);
    };
    for (const int corridor : items.corridors) {
        if (const Route* route = sheet.routeOf(corridor))
            paintAlong(*route);
    }
    for (const Route& link : sheet.links) {
        if (std::ranges::binary_search(items.links, link.corridor))
            paintAlong(link);
    }
    for (const int bus : items.buses) {
        if (bus >= countOf(sheet.bars) || !sheet.bars[bus].shown)
            continue;
        const QLineF bar = sheet.bars[bus].line();
        paintAround(look.showsSymbols() ? QPolygonF{bar.p1(), bar.p2()} : QPolygonF{sheet.nodeCentre(bus)},
                    (sheet.bars[bus].isStar ? 1.6 * windingRadius * look.zoom : look.barWidth() / 2) + halo);
    }
    for (const Symbol& symbol : sheet.symbols) {
        if (symbol.isAmong(items))
            paintAround(QPolygonF{look.showsSymbols() ? symbol.head() : sheet.nodeCentre(symbol.bus)},
                        generatorRadius * look.zoom + halo);
    }
}

} // namespace gridwright::diagram
