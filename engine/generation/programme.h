#pragma once

#include "engine/generation/sweep.h"

namespace gridwright {

/// Where the dynamic programme may look, and what it may discard.
struct PathLimits {
    /// By stage. A type that has one count in every box must keep the construction limits.
    std::vector<StateBox> boxes;
    double ceiling = infinity;  ///< Dearer plans are of no interest.
    std::vector<double> floors; ///< No state of the stage costs less. Empty if nothing is known.
    std::size_t mostBytes = 900'000'000;
};

struct CheapestPath {
    enum class Outcome { Found, None, Stopped, TooLarge };

    Outcome outcome = Outcome::None;
    Plan plan;
    std::int64_t costed = 0;
    std::int64_t kept = 0;   ///< States that are feasible, reachable and not discarded.
    bool metCeiling = false; ///< Otherwise None means that the boxes hold no plan at any cost.
    int lastStage = 0;       ///< For None, the stage that no state was left for.
};

/// The cheapest plan within the limits, exactly. It gives up if the states would take more than `mostBytes`, or if
/// a state's counts do not fit in 63 bits.
CheapestPath cheapestPath(const Costing& costing, const PathLimits& limits, const std::stop_token& stop);

} // namespace gridwright
