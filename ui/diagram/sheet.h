#pragma once

#include "ui/diagram/colouring.h"
#include "ui/diagram/geometry.h"

// The shapes of a diagram, whatever the zoom. A unit of the sheet is a pixel at zoom 1.
namespace gridwright::diagram {

inline constexpr double gridPitch = 10; ///< What the user draws snaps to this.
inline constexpr double shortestBar = 30;
inline constexpr double circuitPitch = 5;
inline constexpr double generatorRadius = 7.5;
inline constexpr double windingRadius = 6;
inline constexpr double outageShare = 0.3; ///< Where along its route a lost circuit has its mark.
inline constexpr double symbolReach = 22;  ///< From the busbar to the far side of a generator or the tip of a load.

struct Busbar {
    bool shown = false;
    bool leadsOn = false;   ///< It has a corridor to a bus that is hidden.
    bool isStar = false;    ///< The star point of a transformer, which has no length.
    bool isOutside = false; ///< It is shown only as the far end of a line from the part that is wanted.
    int node = 0;           ///< The main bus of its substation, which stands for it in the overview.
    int folded = 0;         ///< How many buses it stands for there, itself included.
    double fadeZoom = 0;    ///< Below it, the overview leaves its node out.
    QPointF centre;
    double angleDeg = 0; ///< From 0 up to 180.
    QPointF along{1, 0};
    double length = shortestBar;

    QPointF at(double offset) const { return centre + along * offset; }
    QLineF line() const { return {at(-length / 2), at(length / 2)}; }
};

/// One symbol stands for all the generators of a bus, one for all its loads, and one for all its stores.
struct Symbol {
    enum class Kind { Generator, Load, Store };

    Kind kind = Kind::Load;
    int bus = 0;
    std::vector<int> rows;
    double mw = 0;
    bool isMaximum = false; ///< `mw` is what the generators can give, not what they do.
    bool inService = false;
    bool isCandidate = false; ///< Nothing stands yet, but something may be built.
    int added = 0;            ///< The units that the plan has built.
    QPointF foot;
    QPointF outward;

    QPointF head() const { return foot + outward * (symbolReach - generatorRadius); }
    bool isAmong(const Selection& items) const;
};

/// The lines of a corridor or of a DC link.
struct Route {
    int corridor = 0; ///< For a link, its row among the links.
    int existing = 0; ///< The lines drawn, which are capped. With neither kind, the corridor is a candidate.
    int added = 0;
    int lost = 0;    ///< Of its lines, the first so many are out.
    QPolygonF path;  ///< The middle of the bundle, from busbar to busbar.
    QPolygonF bends; ///< The user's own points on it.
    QRectF bounds;
    QPolygonF span;      ///< Its line in the overview, from node to node. It has no length inside a substation.
    QRectF reach;        ///< Around both path and span.
    double fadeZoom = 0; ///< Below it, the overview has no room for it, and draws it pale.
    CorridorKind kind = CorridorKind::Line;
    bool isOverloaded = false;
    bool isUprated = false;
    bool leadsOutside = false;
    /// Parallel rows that would be labelled alike share one symbol, arrow and label. The middle one has their number
    /// here, and the others 0.
    int twins = 1;

    bool isPlanned() const { return added > 0 || isUprated; }
    /// Such a route is never faded or folded away.
    bool isNotable() const { return isPlanned() || lost > 0 || isOverloaded; }
    /// A transformer's own symbol takes the middle.
    double arrowShare() const { return kind == CorridorKind::Transformer ? 0.84 : 0.5; }
    int lines() const { return std::max(1, existing + added); }
    double halfWidth() const { return (lines() - 1) * circuitPitch / 2; }
    double ringRadius() const {
        return windingRadius + halfWidth() / 2 + std::clamp(twins - 1, 0, 3) * circuitPitch / 3;
    }
    /// Existing circuits come first.
    QPolygonF circuit(int line) const;
};

struct Sheet {
    /// Sheet units to a unit of the case's x and y: 1, unless the positions are on a quite different scale.
    double spread = 1;
    std::vector<Busbar> bars; ///< By bus.
    std::vector<Symbol> symbols;
    std::vector<Route> routes; ///< In the order of their corridors.
    std::vector<Route> links;
    std::vector<QPointF> outageMarks; ///< One on each thing that the outage takes out.
    QRectF bounds; ///< It does not depend on the plan, so that a fitted view holds still during a run.

    Selection lost; ///< What the outage takes out, whether it is shown or not.
    VoltageLevels levels;
    ColourKey key;
    std::vector<double> levelZooms; ///< By level: below this zoom it fades everywhere, not only where it is dense.
    double roomyZoom = 0;           ///< From it on, even the dense places have room for every circuit.
    bool isCrowded = false;         ///< Its overview has no room for candidates.
    bool isSmallPart = false;       ///< It shows a few buses of a larger network, and so every detail of them.

    const Route* routeOf(int corridor) const;
    QPointF nodeCentre(int bus) const { return bars[bars[bus].node].centre; }
    double heftOfBus(int bus) const { return levels.levels[levels.ofBus[bus]].heft; }
};

Sheet buildSheet(const Scene& scene);
/// Only the busbars, which is quick. It tells where the buses are, and cannot be painted.
Sheet buildOutline(const Scene& scene);

/// The Sheet::spread of a case.
double spreadOf(const Case& network);

} // namespace gridwright::diagram
