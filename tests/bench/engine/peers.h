#pragma once

#include "engine/study/run.h"

#include <QString>

// Other solvers on the exported model, each on one thread.
namespace gridwright::bench {

struct PeerRun {
    double cpuSeconds = 0;
    bool proved = false;
    std::optional<double> cost;
    std::optional<double> bound;

    /// Stands before a figure that is only a lower limit.
    QString above() const { return proved ? "" : "> "; }
};

PeerRun runCbc(const Study& study, int limitSeconds);
/// Nothing if there is no program `highs` on the path.
std::optional<PeerRun> runHighs(const Study& study, int limitSeconds);

} // namespace gridwright::bench
