#pragma once

#include "engine/model/case.h"

#include <stop_token>

namespace gridwright {

/// The total load of the stage's heaviest scenario.
double peakLoadMw(const Case& network, int stage);
/// The last of the stages with the most load.
int heaviestStage(const Case& network);

/// What the existing circuits carry in the scenarios of the heaviest stage, with the schedule balanced.
struct PeakFlows {
    /// Where the reactive part comes from, from the least exact to the most.
    enum class Reactive { PowerFactor, AcFlow, None };

    std::vector<double> circuitMva; ///< The largest in one circuit of each corridor.
    Reactive reactive = Reactive::None;

    /// The case must be valid, and need not have a schedule. Throws InputError if the flows are not determined.
    PeakFlows(const Case& snapshot, const std::stop_token& stop);
};

} // namespace gridwright
