#pragma once

#include "engine/model/case.h"

#include <span>

namespace gridwright {

struct FlowRange {
    double minMw = -infinity;
    double maxMw = infinity;

    /// Negative within the range.
    double excessMw(double mw) const { return std::max(mw - maxMw, minMw - mw); }
    double nearestTo(double mw) const { return std::max(std::min(mw, maxMw), minMw); }
};

/// One circuit of a corridor in the DC model: flow = susceptance · (θfrom − θto − shift).
struct Branch {
    int from = 0;
    int to = 0;
    double susceptanceMw = 0; ///< For each radian.
    double shiftRad = 0;
    double ratingMw = infinity;
    FlowRange angleLimits; ///< As flows.
    int existing = 0;
    int maxNew = 0;

    /// What a rating and the angle limits leave of a circuit's flow.
    FlowRange flowRange(double limitMw) const {
        return {std::max(angleLimits.minMw, -limitMw), std::min(angleLimits.maxMw, limitMw)};
    }
    double flowMw(std::span<const double> anglesRad) const {
        return susceptanceMw * (anglesRad[from] - anglesRad[to] - shiftRad);
    }
};

/// Buses that are joined into ever larger groups.
class BusGroups {
public:
    explicit BusGroups(int busCount);

    /// The lowest bus of the group.
    int firstOf(int bus);
    /// False if they were in one group already.
    bool join(int a, int b);

private:
    std::vector<int> earlier_;
};

/// Up to this stiffness, plain arithmetic gives flows to a fraction of a watt. Beyond it they are refined.
inline constexpr double mostPlainStiffness = 1e5;

/// The network in the units of the solvers, with a branch for each corridor. One that is out of service has no circuits
/// and can get none.
struct Grid {
    explicit Grid(const Case& network);

    int busCount = 0;
    double baseMva = 100;
    std::vector<Branch> branches;

    std::vector<int> existingCircuits() const;
    /// With every candidate built.
    std::vector<int> mostCircuits() const;
    bool hasNegativeReactance() const;
    /// The factor by which flows that are computed from angles can be less accurate than the angles.
    double stiffness() const;

    /// A phase shifter acts like a pair of injections at its ends.
    void addShifterInjections(std::span<const int> circuits, std::span<double> injectionsMw) const;

    /// For each bus, the first bus of its island.
    std::vector<int> islands(std::span<const int> circuits) const;
};

} // namespace gridwright
