#pragma once

#include "engine/model/case.h"

namespace gridwright {

/// The total load of the stage's heaviest scenario.
double peakLoadMw(const Case& network, int stage);

/// The scenarios of the heaviest stage on the existing circuits.
struct PeakFlows {
    std::vector<std::vector<double>> injectionsMw;
    std::vector<double> circuitFlowsMw; ///< The largest in one circuit of each corridor.
    double strandedMw = 0;              ///< What islands lack or have to spare.

    /// The case must be valid, and need not have a schedule. Throws InputError if the flows are not determined.
    explicit PeakFlows(const Case& unscheduled);
};

} // namespace gridwright
