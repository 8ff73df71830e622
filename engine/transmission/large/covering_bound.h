#pragma once

#include "engine/transmission/large/level_lp.h"
#include "engine/transmission/large/relief_finder.h"

namespace gridwright {

/// A lower bound on the investment that one stage needs, for grids of thousands of buses. It rises step by step.
class CoveringBound {
public:
    /// The problem must outlive it.
    CoveringBound(const Problem& problem, int stage, std::stop_token stop);
    CoveringBound(const CoveringBound&) = delete;
    CoveringBound& operator=(const CoveringBound&) = delete;

    /// Does a fixed amount of work, on any thread. `bestCounts` is a plan that serves the stage, by project, or empty.
    /// It only tells when to finish; the bound does not rest on it.
    void step(std::span<const int> bestCounts);

    /// Undiscounted, for this stage alone. Infinite only if no plan exists.
    double bound() const { return lp_.bound(); }
    /// Whether further steps would gain nothing.
    bool finished() const { return finished_; }
    /// The fractional plan, by project.
    std::span<const double> point() const { return point_; }

private:
    /// When a weakness is next looked at. The wait grows while it gives no cut.
    struct Turn {
        int round = 0;
        int wait = 0;
    };

    void scan(std::int64_t work);
    int separate(std::int64_t work);
    void readPoint();

    const Problem& problem_;
    std::stop_token stop_;
    PlanLevels levels_;
    LevelLp lp_;
    OverloadScan scan_;
    ReliefFinder finder_;
    std::map<Weakness, Turn> turns_;
    std::vector<double> point_;
    int round_ = 0;
    int scans_ = 0;
    int scansAtLastRise_ = 0;
    int roundOfLastRise_ = 0;
    double lastRise_ = 0;
    bool finished_ = false;
};

} // namespace gridwright
