#pragma once

#include "engine/model/contingencies.h"
#include "ui/diagram/overlay.h"
#include "ui/document/selection.h"

#include <QPolygonF>

namespace gridwright::diagram {

/// So many buses fit on a screen with all their labels.
inline constexpr int fewBuses = 60;

struct Layers {
    bool labels = true;
    bool flows = true;
    bool candidates = true;
};

/// Everything that decides what a diagram shows. A plan or flows of another size than the case are left out.
struct Scene {
    std::shared_ptr<const Case> network = std::make_shared<const Case>();
    Overlay overlay;
    int stage = 0;
    int scenario = 0;
    Dispatch dispatch = Dispatch::Fixed; ///< Without flows, generators show their schedule or their maximum.
    Layers layers;
    std::vector<int> marked;       ///< Corridors to set off, such as those that only one of two plans builds.
    QString markedMeaning;         ///< What the legend says of them.
    std::vector<bool> hiddenBuses; ///< By bus; empty to show all.
    /// The part to draw and frame, such as an area. The buses at the far ends of its lines are drawn faded.
    std::optional<std::vector<int>> onlyBuses;
    QString partName;                     ///< What the caption calls that part.
    QString colouring;                    ///< The name of a Colouring; empty for the one that suits the case best.
    Selection spotlight;                  ///< Items to mark unmistakably, and to name.
    std::vector<QPointF> closerPositions; ///< By bus, on the sheet. If there are any, they replace the case's own.

    int condition() const;
    /// The circuits that the plan adds in that very stage.
    int addedIn(int planStage, int corridor) const;
    /// The circuits that the plan has added by the stage shown.
    int added(int corridor) const;
    /// Null if there are none to show.
    const FlowReport* flows() const;
    /// Null unless a simulation is shown.
    const SimulatedState* simulated() const;
    /// At the simulated hour, or else in the condition.
    double loadMw(int load) const;
    /// Null unless the corridor has circuits in service and flows are shown.
    const CorridorFlow* flow(int corridor) const;
    bool isOverloaded(int corridor) const;
    /// Nothing unless flows are shown.
    std::optional<double> linkFlowMw(int link) const;
    /// All that the overlay's outage takes out.
    Contingency lost() const;
};

/// Nothing if the bus has no position, or one too far out to draw.
std::optional<QPointF> positionOf(const Bus& bus);
bool lacksPositions(const Case& network);
void setPosition(Bus& bus, QPointF position);

/// Whether it has a latitude and a longitude that exist.
bool isLocated(const Bus& bus);

/// Nothing if the corridor's text is not a list of points.
std::optional<QPolygonF> bendsOf(const Corridor& corridor);
void setBends(Corridor& corridor, const QPolygonF& bends);

/// Less than this rounds to 0 MW, and is not drawn.
inline constexpr double leastShownMw = 0.05;

/// "240 MW", with a decimal below 10 MW.
QString megawattText(double mw);
/// "35.2 $/MWh"
QString priceText(const SimulatedState& state, int bus);
/// "85 %". An overload never reads as 100 %.
QString loadingText(const CorridorFlow& flow);

} // namespace gridwright::diagram
