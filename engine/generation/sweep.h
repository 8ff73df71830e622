#pragma once

#include "engine/generation/costing.h"

#include <cstdint>
#include <functional>
#include <stop_token>

namespace gridwright {

/// The states from `least` to `most`, type by type.
struct StateBox {
    Counts least;
    Counts most;
};

/// All that the construction limits allow by this stage.
StateBox everyState(const Costing& costing, int stage);

struct SweepTally {
    std::int64_t costed = 0;
    double leastLolp = infinity; ///< Among those costed.
    bool metCeiling = false;     ///< Some state may have been left out for its cost.
};

/// Takes a state and its cost, and returns the ceiling from now on.
using StateVisitor = std::function<double(const Counts&, double)>;

/// Visits each state of the box that meets the stage's limits and costs no more than the ceiling, in lexicographic
/// order of the counts by rank.
SweepTally sweepStates(const Costing& costing, int stage, const StateBox& box, double ceiling,
                       const StateVisitor& visit, const std::stop_token& stop);

/// About how many states of all stages lie within the bands for reserve and fuels. It takes milliseconds.
double estimateStates(const Costing& costing);

} // namespace gridwright
