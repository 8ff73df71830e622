#include "ui/diagram/labels.h"
#include "engine/model/projects.h"

#include <QCoreApplication>
#include <QFontMetricsF>

namespace gridwright::diagram {
namespace {

/// "4 Harbour", but "Bus 4 HV".
std::string labelWithName(const Bus& bus) {
    const bool holdsLabel = (' ' + bus.name + ' ').find(' ' + bus.label + ' ') != std::string::npos;
    return holdsLabel ? bus.name : bus.label + ' ' + bus.name;
}

/// A coarse raster of what has been drawn on a part of the page.
class Occupancy {
public:
    static constexpr std::uint8_t reserved = 1;
    static constexpr std::uint8_t faintLine = 2;
    static constexpr std::uint8_t line = 8;
    static constexpr std::uint8_t solid = 255;

    explicit Occupancy(const QRectF& area)
        : area_(area), cell_(std::max(2.0, std::sqrt(area.width() * area.height() / 4e6))),
          columns_(column(area.right()) + 1), cells_(columns_ * (row(area.bottom()) + 1)) {}

    void addBox(const QRectF& box, std::uint8_t value) {
        const QRectF inside = box & area_;
        if (inside.isEmpty())
            return;
        for (int y = row(inside.top()); y <= row(inside.bottom()); ++y) {
            for (int x = column(inside.left()); x <= column(inside.right()); ++x)
                cells_[y * columns_ + x] = std::max(cells_[y * columns_ + x], value);
        }
    }

    void addLine(QPointF from, QPointF to, double halfWidth, std::uint8_t value) {
        // Only the stretch that can reach the area is walked, however long the line is at this zoom.
        const QPointF direction = unitOf(to - from);
        const double nearest = dot(area_.center() - from, direction);
        const double reach = lengthOf(area_.bottomRight() - area_.center());
        const double start = std::max(0.0, nearest - reach);
        const double length = std::min(lengthOf(to - from), nearest + reach) - start;
        const int steps = length < 0 ? -1 : static_cast<int>(length / std::max(cell_, halfWidth)) + 1;
        for (int step = 0; step <= steps; ++step)
            addBox(squareAround(from + direction * (start + length * step / steps), halfWidth), value);
    }

    /// How much of lines the box would hide; infinite if it touches something solid or leaves the area.
    double cost(const QRectF& box) const {
        if (!area_.contains(box))
            return infinity;
        int sum = 0;
        for (int y = row(box.top()); y <= row(box.bottom()); ++y) {
            for (int x = column(box.left()); x <= column(box.right()); ++x) {
                if (cells_[y * columns_ + x] == solid)
                    return infinity;
                sum += cells_[y * columns_ + x];
            }
        }
        return static_cast<double>(sum) / faintLine;
    }

    void dropReservations() { std::ranges::replace(cells_, reserved, 0); }

private:
    int column(double x) const { return static_cast<int>((x - area_.left()) / cell_); }
    int row(double y) const { return static_cast<int>((y - area_.top()) / cell_); }

    QRectF area_;
    double cell_;
    int columns_;
    std::vector<std::uint8_t> cells_;
};

/// A label may stand `distance` from `anchor` in a direction.
struct Spot {
    QPointF anchor;
    QPointF direction;
    double distance = 0;
    double penalty = 0;

    QRectF box(QSizeF size) const {
        const double half = (std::abs(direction.x()) * size.width() + std::abs(direction.y()) * size.height()) / 2;
        return boxAround(anchor + direction * (distance + half), size);
    }
};

class LabelPlacer {
    Q_DECLARE_TR_FUNCTIONS(LabelPlacer)

public:
    LabelPlacer(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area)
        : scene_(scene), sheet_(sheet), look_(look), occupancy_(area),
          visible_(area.topLeft() / look.zoom, area.size() / look.zoom) {}

    std::vector<Label> run() {
        for (const Route& route : sheet_.routes) {
            if (route.bounds.intersects(visible_))
                routes_.push_back(&route);
        }
        if (look_.showsSymbols())
            addObstacles();
        // An overview of thousands of corridors would vanish under its badges.
        if (look_.showsSymbols() ||
            std::ranges::count_if(routes_, [&](const Route* route) { return hasBadge(*route); }) <= 40)
            placeBadges();
        const auto busesInView = std::ranges::count_if(sheet_.bars, [&](const Busbar& bar) { return isVisible(bar); });
        if (scene_.layers.labels && (look_.showsSymbols() || busesInView <= 150))
            placeBusLabels();
        if (scene_.layers.labels && look_.showsPower()) {
            occupancy_.dropReservations();
            placeLinkFlows();
            placePowers();
            placeCorridorValues();
        }
        return std::move(labels_);
    }

private:
    QPointF onPage(QPointF point) const { return point * look_.zoom; }
    bool isVisible(const Busbar& bar) const { return bar.shown && grown(visible_, bar.length).contains(bar.centre); }
    bool isOverloaded(const Route& route) const { return strokeOf(scene_.flow(route.corridor)) == Stroke::Overloaded; }
    bool hasBadge(const Route& route) const { return route.added > 0 || isOverloaded(route); }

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
            for (int point = 1; point < route->path.size(); ++point) {
                occupancy_.addLine(onPage(route->path[point - 1]), onPage(route->path[point]),
                                   route->halfWidth() * look_.zoom + 0.5,
                                   isBuilt ? Occupancy::line : Occupancy::faintLine);
            }
            if (scene_.flow(route->corridor)) {
                occupancy_.addBox(
                    squareAround(onPage(alongPath(route->path, arrowShare).point), 0.7 * look_.arrowSize()),
                    4 * Occupancy::line);
            }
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

    double symbolRadius(const Symbol& symbol) const {
        return (symbol.kind == Symbol::Kind::Generator ? generatorRadius : 4.5) * look_.zoom;
    }

    bool place(Label label, const std::vector<Spot>& spots, double mostCost = infinity) {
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

    std::vector<Spot> spotsBeside(const Route& route, double bestShare = arrowShare) const {
        std::vector<Spot> spots;
        for (const double shift : {0.0, -0.1, 0.1, -0.2, 0.2, -0.29, 0.29}) {
            const auto [point, direction] = alongPath(route.path, bestShare + shift);
            const double clear = std::max(route.halfWidth() * look_.zoom + 3, shift == 0 ? look_.arrowSize() + 2 : 0);
            for (const int side : {-1, 1})
                spots.push_back({onPage(point), turned(direction) * side, clear, std::abs(shift) * 30});
            spots.push_back({onPage(point), {}, 0, 25});
        }
        return spots;
    }

    /// The badge's text, then shorter ones for where that has no room.
    QStringList addedTexts(int corridor) const {
        const QString total = QString("+%1").arg(scene_.added(corridor));
        if (scene_.network->stages.size() < 2)
            return {total};
        QStringList parts;
        QStringList stages;
        for (int stage = 0; stage <= scene_.stage; ++stage) {
            if (const int count = scene_.addedIn(stage, corridor); count > 0) {
                parts.append(tr("+%1 S%2").arg(count).arg(stage + 1));
                stages.append(QString::number(stage + 1));
            }
        }
        return {parts.join(", "), tr("%1 S%2").arg(total, stages.join(',')), total};
    }

    void placeBadges() {
        for (const QPointF mark : sheet_.outageMarks)
            occupancy_.addBox(squareAround(onPage(mark), 1.5 * look_.arrowSize()), Occupancy::solid);
        for (const Route* route : routes_) {
            if (route->lost > 0 && standsForProject(*route))
                place({Label::Kind::Outage, route->corridor, tr("out")}, spotsBeside(*route, outageShare));
        }
        for (const Route* route : routes_) {
            for (const QString& text :
                 route->added > 0 && standsForProject(*route) ? addedTexts(route->corridor) : QStringList()) {
                if (place({Label::Kind::Added, route->corridor, text}, spotsBeside(*route)))
                    break;
            }
        }
        std::vector<const Route*> overloaded = routes_;
        std::erase_if(overloaded, [&](const Route* route) { return !isOverloaded(*route); });
        std::ranges::stable_sort(overloaded, std::greater(),
                                 [&](const Route* route) { return scene_.flow(route->corridor)->loading; });
        for (const Route* route : overloaded)
            place({Label::Kind::Overload, route->corridor, "! " + loadingText(*scene_.flow(route->corridor))},
                  spotsBeside(*route));
    }

    void placeBusLabels() {
        const QFontMetricsF metrics(look_.boldFont);
        for (int bus = 0; bus < countOf(sheet_.bars); ++bus) {
            const Busbar& bar = sheet_.bars[bus];
            if (!isVisible(bar) || bar.isStar)
                continue;
            std::vector<Spot> spots;
            const double clear = look_.barWidth() / 2 + 2;
            for (const int end : {-1, 1}) {
                const QPointF tip = onPage(bar.at(end * bar.length / 2));
                spots.push_back({tip, bar.along * end, clear, 0});
                for (const int side : {-1, 1}) {
                    spots.push_back({tip, unitOf(bar.along * end + turned(bar.along) * side), 2, 6});
                    spots.push_back({tip, turned(bar.along) * side, clear, 8});
                }
                spots.push_back({onPage(bar.centre), turned(bar.along) * end, clear, 10});
            }
            const Bus& data = scene_.network->buses[bus];
            const auto shortened = [&](const std::string& text) {
                return metrics.elidedText(QString::fromStdString(text).simplified(), Qt::ElideRight,
                                          12 * metrics.height()) +
                       (bar.leadsOn ? " ›" : "");
            };
            const bool showsName = look_.showsFlowValues() && !data.name.empty() && data.name != data.label;
            if (!showsName || !place({Label::Kind::Bus, bus, shortened(labelWithName(data))}, spots, 20))
                place({Label::Kind::Bus, bus, shortened(data.label)}, spots);
        }
    }

    /// Only where it is plainly nearer to its own symbol than to the other one on its bus.
    bool placeAtSymbol(const Label& label, const Symbol& symbol, const Symbol* sibling) {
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
        if (sibling) {
            const QSizeF size = labelSize(label, look_);
            const auto gap = [&](const Spot& spot, const Symbol& from) {
                return distanceToBox(onPage(from.head()), spot.box(size)) - symbolRadius(from);
            };
            std::erase_if(spots, [&](const Spot& spot) { return gap(spot, *sibling) < gap(spot, symbol) + 1; });
        }
        return place(label, spots);
    }

    void placePowers() {
        std::vector<const Symbol*> generatorAt(sheet_.bars.size());
        std::vector<const Symbol*> loadAt(sheet_.bars.size());
        for (const Symbol& symbol : sheet_.symbols)
            (symbol.kind == Symbol::Kind::Load ? loadAt : generatorAt)[symbol.bus] = &symbol;
        for (const Symbol& symbol : sheet_.symbols) {
            if (!symbol.inService || !isVisible(sheet_.bars[symbol.bus]))
                continue;
            const bool isLoad = symbol.kind == Symbol::Kind::Load;
            const auto write = [&](Label::Kind kind, const QString& text) {
                return placeAtSymbol({kind, symbol.bus, text}, symbol, (isLoad ? generatorAt : loadAt)[symbol.bus]);
            };
            const double unservedMw = isLoad && scene_.flows() ? scene_.flows()->unservedMw[symbol.bus] : 0;
            const QString power = (symbol.isMaximum ? "≤ " : "") + megawattText(symbol.mw);
            if (unservedMw < leastShownMw)
                write(isLoad ? Label::Kind::Load : Label::Kind::Generation, power);
            else if (!write(Label::Kind::Unserved, tr("%1 unserved").arg(megawattText(unservedMw))))
                write(Label::Kind::Unserved, "! " + power);
        }
    }

    void placeLinkFlows() {
        for (const Route& link : sheet_.links) {
            if (const std::optional<double> mw = scene_.linkFlowMw(link.corridor))
                place({Label::Kind::Link, link.corridor, tr("DC %1").arg(megawattText(std::abs(*mw)))},
                      spotsBeside(link));
        }
    }

    void placeCorridorValues() {
        constexpr double clearOfLines = 12;
        for (const Route* route : routes_) {
            const int existing = scene_.network->corridors[route->corridor].existing;
            if (existing > route->existing)
                place({Label::Kind::Flow, route->corridor, tr("%1 circuits").arg(existing)}, spotsBeside(*route));
            const CorridorFlow* flow = scene_.flow(route->corridor);
            if (!flow || !look_.showsFlowValues())
                continue;
            const QString power = megawattText(std::abs(flow->flowMw));
            const std::vector<Spot> spots = spotsBeside(*route);
            if (!flow->loading || flow->overloaded() ||
                !place({Label::Kind::Flow, route->corridor, power + ", " + loadingText(*flow)}, spots, clearOfLines))
                place({Label::Kind::Flow, route->corridor, power}, spots, 2 * clearOfLines);
        }
    }

    const Scene& scene_;
    const Sheet& sheet_;
    const Look& look_;
    Occupancy occupancy_;
    QRectF visible_; ///< On the sheet.
    std::vector<const Route*> routes_;
    std::vector<Label> labels_;
};

} // namespace

QSizeF labelSize(const Label& label, const Look& look) {
    const QFont& font = label.isBold() ? look.boldFont : look.font;
    const QSizeF text(QFontMetricsF(font).horizontalAdvance(label.text), font.pixelSize());
    return label.isBadge() ? text + QSizeF(7, 3) : text;
}

std::vector<Label> placeLabels(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area) {
    return area.isEmpty() ? std::vector<Label>() : LabelPlacer(scene, sheet, look, area).run();
}

} // namespace gridwright::diagram
