#pragma once

#include "ui/diagram/sheet.h"

#include <atomic>
#include <stop_token>

namespace gridwright::diagram {

enum class Arrangement {
    Missing,    ///< Only the buses that have no position; by latitude and longitude if none has one yet.
    Automatic,  ///< Every bus that is not pinned.
    Geographic, ///< By latitude and longitude, and the other buses near their neighbours. Pinned buses stay.
};

/// A position for every bus, in the case's own x and y. The same case always gives the same answer.
/// It raises `percent` as it works, and returns nothing after a stop.
std::vector<QPointF> arrangeBuses(const Case& network, Arrangement arrangement, const std::stop_token& stop,
                                  std::atomic<int>& percent);

/// By bus, on the sheet: a quick, compact layout of the few buses that are not hidden, as if there were no others.
std::vector<QPointF> arrangeClosely(const Case& network, const std::vector<bool>& hiddenBuses);

/// The lattice point nearest to `wish` that has room for another bus.
QPointF freeSpotNear(const Sheet& sheet, QPointF wish);

/// The buses as a graph. Parallel corridors make one link.
struct LayoutGraph {
    struct Link {
        int from = 0;
        int to = 0;
        double weight = 1; ///< Less for a candidate, whose faint line may be longer or cross others.
        double length = 1; ///< The length that suits it, where a usual line has 1.
        bool isInSubstation = false;
    };

    explicit LayoutGraph(const Case& network);
    int size() const { return countOf(linksAt); }
    int across(int link, int bus) const { return links[link].from + links[link].to - bus; }

    std::vector<Link> links;
    std::vector<std::vector<int>> linksAt;
};

/// A layout in the making, in units of the sheet.
struct Draft {
    std::vector<QPointF> points;
    std::vector<bool> fixed;
};

/// Arranged buses lie on a lattice of this step, and at least two steps apart in x or in y.
inline constexpr double latticeStep = 40;

/// A larger grid is laid out with some shortcuts, so that its picture comes within seconds.
inline constexpr int mostBusesInFullCare = 1000;

/// Takes the share of a step that is done, and says whether to go on.
using KeepGoing = std::function<bool(double done)>;

/// Moves the free buses so that distances on the sheet follow distances in the graph.
void minimiseStress(const LayoutGraph& graph, Draft& draft, const KeepGoing& keepGoing);

/// Pulls apart the regions of a large grid, which its long lines fold over each other. It moves every bus.
void unfoldRegions(const LayoutGraph& graph, std::vector<QPointF>& points, const KeepGoing& keepGoing);

/// Lets the crowded regions of a large grid swell at the cost of the empty ones.
void evenOutDensity(std::vector<QPointF>& points);

/// Moves each free bus to the nearest lattice point that has room.
void settleOnLattice(Draft& draft);

/// Shifts settled buses to shorten links, undo crossings and keep links clear of buses.
void untangle(const LayoutGraph& graph, Draft& draft, int movesPerBus, const KeepGoing& keepGoing);

} // namespace gridwright::diagram
