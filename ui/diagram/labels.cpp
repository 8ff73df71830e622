#include "ui/diagram/labels.h"

#include "engine/model/projects.h"
#include "ui/common/text.h"
#include "ui/diagram/emphasis.h"
#include "ui/diagram/label_board.h"
#include "ui/diagram/label_texts.h"
#include "ui/diagram/selections.h"

#include <QCoreApplication>
#include <QFontMetricsF>

namespace gridwright::diagram {
namespace {

class LabelPlacer : LabelBoard {
    Q_DECLARE_TR_FUNCTIONS(LabelPlacer)

public:
    LabelPlacer(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area)
        : LabelBoard(scene, sheet, look, area), emphasis_(scene, sheet, look) {}

    std::vector<Label> run() {
        for (const Route& route : sheet_.routes) {
            if (route.reach.intersects(visible_) && (look_.showsSymbols() || route.isNotable()))
                routes_.push_back(&route);
        }
        if (look_.showsSymbols())
            addObstacles();
        else
            addOverviewObstacles();
        placeSpotlight();
        placeBadges();
        if (look_.showsSymbols())
            placeAssetBadges();
        if (scene_.layers.labels && !look_.showsSymbols()) {
            placeRegionNames();
            placeNodeLabels();
        } else if (scene_.layers.labels) {
            placeBusLabels();
        }
        if (scene_.layers.labels)
            placeTieNames();
        if (scene_.layers.labels && look_.showsSymbols() && (look_.showsPower() || showsFew())) {
            occupancy_.dropReservations();
            placeLinkFlows();
            placePowers();
            placeCorridorValues();
        }
        return std::move(labels_);
    }

private:
    bool isVisible(const Busbar& bar) const { return bar.shown && grown(visible_, bar.length).contains(bar.centre); }
    /// The few items that are not dimmed or hidden get all their labels at any zoom.
    bool showsFew() const { return sheet_.isSmallPart || emphasis_.isOn(); }
    const QPolygonF& lineOf(const Route& route) const { return look_.showsSymbols() ? route.path : route.span; }
    /// A transformer gets one badge for all its windings.
    bool standsForProject(const Route& route) const {
        return projectOf(*scene_.network, route.corridor) == route.corridor;
    }

    void addObstacles() {
        for (const Route& link : sheet_.links) {
            for (int point = 1; point < link.path.size(); ++point)
                occupancy_.addLine(onPage(link.path[point - 1]), onPage(link.path[point]),
                                   link.halfWidth() * look_.zoom + 1, Occupancy::line);
        }
        for (const Route* route : routes_) {
            const bool isBuilt = route->existing + route->added > 0;
            const double heft = sheet_.levels.levels[sheet_.levels.ofCorridor[route->corridor]].heft;
            for (int point = 1; point < route->path.size(); ++point) {
                occupancy_.addLine(onPage(route->path[point - 1]), onPage(route->path[point]),
                                   route->halfWidth() * look_.zoom + 0.5 * heft,
                                   isBuilt && !emphasis_.dims(*route) ? Occupancy::line : Occupancy::faintLine);
            }
            if (scene_.flow(route->corridor)) {
                occupancy_.addBox(
                    squareAround(onPage(alongPath(route->path, route->arrowShare()).point), 0.7 * look_.arrowSize()),
                    4 * Occupancy::line);
            }
            if (route->kind == CorridorKind::Transformer && route->twins > 0)
                occupancy_.addBox(
                    squareAround(onPage(alongPath(route->path, 0.5).point), 1.2 * route->ringRadius() * look_.zoom),
                    Occupancy::solid);
        }
        for (const Busbar& bar : sheet_.bars) {
            if (isVisible(bar))
                occupancy_.addLine(onPage(bar.line().p1()), onPage(bar.line().p2()), look_.barWidth() / 2 - 0.5,
                                   Occupancy::solid);
        }
        for (const Symbol& symbol : sheet_.symbols) {
            if (!isVisible(sheet_.bars[symbol.bus]))
                continue;
            occupancy_.addLine(onPage(symbol.foot), onPage(symbol.head()), 0.5, Occupancy::solid);
            occupancy_.addBox(squareAround(onPage(symbol.head()), symbolRadius(symbol) - 0.5), Occupancy::solid);
            if (look_.showsPower()) {
                // Labels that go first should leave the symbol's own its best spot.
                const Spot best{onPage(symbol.head()), symbol.outward, symbolRadius(symbol)};
                occupancy_.addBox(best.box(QSizeF(4.5, 1) * look_.font.pixelSize()), Occupancy::reserved);
            }
        }
    }

    void addOverviewObstacles() {
        addNodeObstacles();
        for (const Route* route : routes_) {
            occupancy_.addLine(onPage(route->span.front()), onPage(route->span.back()), 1, Occupancy::line);
            occupancy_.addBox(squareAround(onPage(alongPath(route->span, 0.5).point), look_.signRadius()),
                              Occupancy::solid);
        }
    }

    double symbolRadius(const Symbol& symbol) const {
        return (symbol.kind == Symbol::Kind::Load ? 4.5 : generatorRadius) * look_.zoom;
    }

    std::vector<Spot> spotsBeside(const Route& route, double bestShare = 0.5) const {
        const double markRadius = !look_.showsSymbols()                     ? look_.signRadius() + 1
                                  : route.kind == CorridorKind::Transformer ? 1.3 * route.ringRadius() * look_.zoom
                                                                            : look_.arrowSize();
        const bool isLit = std::ranges::binary_search(scene_.spotlight.corridors, route.corridor);
        const double halfWidth = (route.halfWidth() + std::max(0, route.twins - 1) * circuitPitch / 2) * look_.zoom +
                                 (isLit ? look_.haloWidth() + spotlightMargin : 0);
        std::vector<Spot> spots;
        for (const double shift : {0.0, -0.1, 0.1, -0.2, 0.2, -0.29, 0.29}) {
            const auto [point, direction] = alongPath(lineOf(route), bestShare + shift);
            const double clear = std::max(halfWidth + 3, shift == 0 ? markRadius + 2 : 0);
            for (const int side : {-1, 1})
                spots.push_back({onPage(point), turned(direction) * side, clear, std::abs(shift) * 30});
            spots.push_back({onPage(point), {}, 0, 25});
        }
        return spots;
    }

    void placeSpotlight() {
        const QRectF bounds = boundsOf(sheet_, scene_.spotlight);
        if (bounds.isEmpty())
            return;
        Label label = spotlightLabel(scene_);
        label.text = shortened(label.text, 24);
        label.detail = shortened(label.detail, 24);
        const Route* route =
            scene_.spotlight.corridors.empty() ? nullptr : sheet_.routeOf(scene_.spotlight.corridors.front());
        const double clear = look_.haloWidth() + spotlightMargin + 3;
        for (int end = 1; route && end < lineOf(*route).size(); ++end)
            occupancy_.addLine(onPage(lineOf(*route)[end - 1]), onPage(lineOf(*route)[end]), 3, 8 * Occupancy::line);
        const QPointF anchor = onPage(route ? alongPath(lineOf(*route), 0.5).point : bounds.center());
        std::vector<Spot> spots;
        for (const double further : {0, 12, 26, 44, 70})
            std::ranges::copy(spotsAround(anchor, clear + further, 6 * further), std::back_inserter(spots));
        place(label, spots);
    }

    void placeBadges() {
        for (const QPointF mark : sheet_.outageMarks)
            occupancy_.addBox(squareAround(onPage(mark), 1.5 * look_.arrowSize()), Occupancy::solid);
        std::vector<const Route*> added;
        std::vector<const Route*> overloaded;
        for (const Route* route : routes_) {
            if (route->lost > 0 && standsForProject(*route))
                place({Label::Kind::Outage, route->corridor, tr("out")}, spotsBeside(*route, outageShare));
            if (route->added > 0 && standsForProject(*route))
                added.push_back(route);
            if (route->isUprated && look_.showsSymbols())
                place({Label::Kind::Added, route->corridor, tr("uprated")}, spotsBeside(*route));
            if (route->isOverloaded && route->twins > 0)
                overloaded.push_back(route);
        }
        std::ranges::stable_sort(overloaded, std::greater(),
                                 [&](const Route* route) { return scene_.flow(route->corridor)->loading; });
        // An overview has a sign on each, and would vanish under their badges.
        constexpr int mostBadges = 20;
        if (!look_.showsSymbols()) {
            added.resize(countOf(added) > mostBadges ? 0 : added.size());
            overloaded.resize(countOf(overloaded) > mostBadges ? mostBadges / 2 : overloaded.size());
        }
        for (const Route* route : added) {
            for (const QString& text : addedTexts(scene_, route->corridor)) {
                if (place({Label::Kind::Added, route->corridor, text}, spotsBeside(*route)))
                    break;
            }
        }
        for (const Route* route : overloaded)
            place({Label::Kind::Overload, route->corridor, "! " + loadingText(*scene_.flow(route->corridor))},
                  spotsBeside(*route));
    }

    void placeAssetBadges() {
        for (int index = 0; index < countOf(sheet_.symbols); ++index) {
            const Symbol& symbol = sheet_.symbols[index];
            if (symbol.added > 0 && isVisible(sheet_.bars[symbol.bus]))
                placeAtSymbol({Label::Kind::AddedUnits, index, QString("+%1").arg(symbol.added)}, symbol, {});
        }
        for (const Route& link : sheet_.links) {
            if (link.added > 0)
                place({Label::Kind::AddedLink, link.corridor, tr("+%1 DC").arg(link.added)}, spotsBeside(link));
        }
    }

    void placeBusLabels() {
        for (int bus = 0; bus < countOf(sheet_.bars); ++bus) {
            const Busbar& bar = sheet_.bars[bus];
            if (!isVisible(bar) || bar.isStar || emphasis_.dims(bus))
                continue;
            std::vector<Spot> spots;
            const double clear = look_.barWidth(sheet_.heftOfBus(bus)) / 2 + 2;
            for (const int end : {-1, 1}) {
                const QPointF tip = onPage(bar.at(end * bar.length / 2));
                spots.push_back({tip, bar.along * end, clear, 0});
                for (const int side : {-1, 1}) {
                    spots.push_back(Spot::atCorner(tip, bar.along * end + turned(bar.along) * side, clear, 6));
                    spots.push_back({tip, turned(bar.along) * side, clear, 8});
                }
                spots.push_back({onPage(bar.centre), turned(bar.along) * end, clear, 10});
                if (showsFew())
                    std::ranges::copy(spotsAround(tip, clear + 12, 40), std::back_inserter(spots));
            }
            const Bus& data = scene_.network->buses[bus];
            const auto write = [&](const QString& text, const QString& detail, double mostCost) {
                return place({Label::Kind::Bus, bus, shortened(text) + (bar.leadsOn ? " ›" : ""), detail}, spots,
                             mostCost);
            };
            const bool showsName = look_.showsNames() || showsFew();
            const QString detail = showsName ? shortened(busDetail(scene_, sheet_, bus)) : QString();
            const QString name = labelWithName(data);
            const QString label = toQt(data.label);
            // The second line goes before it would cover a circuit. Among a few buses it goes only if that helps, and
            // if the colours tell the voltage.
            constexpr double grazing = 40;
            constexpr double crossing = 160;
            const auto writeName = [&] {
                if (!showsFew())
                    return (!detail.isEmpty() && write(name, detail, grazing)) || write(name, {}, crossing);
                return write(name, detail, 2 * grazing) ||
                       (sheet_.key.swatches.front().level && write(name, {}, grazing)) ||
                       write(name, detail, infinity) || write(label, detail, infinity);
            };
            if (!showsName || !writeName())
                write(label, {}, infinity);
        }
    }

    /// Only where it is plainly nearer to its own symbol than to the others on its bus.
    bool placeAtSymbol(const Label& label, const Symbol& symbol, std::span<const Symbol* const> onBus) {
        const QPointF head = onPage(symbol.head());
        const QPointF sideways = turned(symbol.outward);
        const double clear = symbolRadius(symbol) + 2.5;
        std::vector<Spot> spots{{head, symbol.outward, clear, 0}};
        for (const int side : {1, -1}) {
            for (const double slide : {0.0, 4.0, 9.0, 16.0}) {
                spots.push_back({head + symbol.outward * slide, sideways * side, clear, 3 + slide});
                spots.push_back({head + sideways * side * (slide + 3), symbol.outward, clear, 3 + slide});
            }
        }
        for (const Symbol* sibling : onBus) {
            if (sibling == &symbol)
                continue;
            const QSizeF size = labelSize(label, look_);
            const auto gap = [&](const Spot& spot, const Symbol& from) {
                return distanceToBox(onPage(from.head()), spot.box(size)) - symbolRadius(from);
            };
            std::erase_if(spots, [&](const Spot& spot) { return gap(spot, *sibling) < gap(spot, symbol) + 1; });
        }
        return place(label, spots);
    }

    void placePowers() {
        std::vector<std::vector<const Symbol*>> symbolsAt(sheet_.bars.size());
        for (const Symbol& symbol : sheet_.symbols)
            symbolsAt[symbol.bus].push_back(&symbol);
        for (const Symbol& symbol : sheet_.symbols) {
            if (!symbol.inService || !isVisible(sheet_.bars[symbol.bus]) || emphasis_.dims(symbol.bus))
                continue;
            const bool isLoad = symbol.kind == Symbol::Kind::Load;
            const auto write = [&](Label::Kind kind, const QString& text) {
                return placeAtSymbol({kind, symbol.bus, text}, symbol, symbolsAt[symbol.bus]);
            };
            const double unservedMw = isLoad && scene_.flows() ? scene_.flows()->unservedMw[symbol.bus] : 0;
            const QString power = (symbol.isMaximum ? "≤ " : "") + megawattText(symbol.mw);
            if (symbol.kind == Symbol::Kind::Store)
                write(Label::Kind::Storage, "± " + power);
            else if (unservedMw < leastShownMw)
                write(isLoad ? Label::Kind::Load : Label::Kind::Generation, power);
            else if (!write(Label::Kind::Unserved, tr("%1 unserved").arg(megawattText(unservedMw))))
                write(Label::Kind::Unserved, "! " + power);
        }
    }

    void placeLinkFlows() {
        for (const Route& link : sheet_.links) {
            if (const std::optional<double> mw = scene_.linkFlowMw(link.corridor); mw && link.existing + link.added > 0)
                place({Label::Kind::Link, link.corridor, tr("DC %1").arg(megawattText(std::abs(*mw)))},
                      spotsBeside(link));
        }
    }

    void placeCorridorValues() {
        const double clearOfLines = showsFew() ? 60 : 12;
        for (const Route* route : routes_) {
            const int existing = scene_.network->corridors[route->corridor].existing;
            if (existing > route->existing)
                place({Label::Kind::Flow, route->corridor, tr("%1 circuits").arg(existing)}, spotsBeside(*route));
            const CorridorFlow* flow = scene_.flow(route->corridor);
            if (!flow || route->twins == 0 || emphasis_.dims(*route) || !(look_.showsFlowValues() || showsFew()))
                continue;
            if (sheet_.key.labels == ColourKey::Labels::CongestedHours) {
                if (const double hours = scene_.simulated()->congestedHours[route->corridor]; hours > 0)
                    place({Label::Kind::Flow, route->corridor, tr("%1 h").arg(std::ceil(hours - 1e-6))},
                          spotsBeside(*route));
                continue;
            }
            const QString power = (route->twins > 1 ? QString("%1 × ").arg(route->twins) : QString()) +
                                  megawattText(std::abs(flow->flowMw));
            const std::vector<Spot> spots = spotsBeside(*route);
            if (!flow->loading || flow->overloaded() ||
                !place({Label::Kind::Flow, route->corridor, power + ", " + loadingText(*flow)}, spots, clearOfLines))
                place({Label::Kind::Flow, route->corridor, power}, spots, 2 * clearOfLines);
        }
    }

    Emphasis emphasis_;
    std::vector<const Route*> routes_;
};

} // namespace

QSizeF labelSize(const Label& label, const Look& look) {
    const QFont& font = label.isBold() ? look.boldFont : look.font;
    QSizeF size(QFontMetricsF(font).horizontalAdvance(label.text), font.pixelSize());
    if (!label.detail.isEmpty())
        size = size.expandedTo(
            {QFontMetricsF(look.font).horizontalAdvance(label.detail), (1 + Label::linePitch) * font.pixelSize()});
    return size + label.padding();
}

std::vector<Label> placeLabels(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area) {
    return area.isEmpty() ? std::vector<Label>() : LabelPlacer(scene, sheet, look, area).run();
}

} // namespace gridwright::diagram
