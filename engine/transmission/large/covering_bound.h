#pragma once

#include "engine/transmission/large/dispatch_search.h"
#include "engine/transmission/large/level_lp.h"
#include "engine/transmission/large/overload_scan.h"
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
    double bound() const { return std::min(lp_.bound(), waiting_.empty() ? infinity : waiting_.begin()->first); }
    /// Whether further steps would gain nothing.
    bool finished() const { return finished_; }
    /// The fractional plan, by project.
    std::span<const double> point() const { return point_; }

private:
    /// When a weakness is next looked at. The wait grows while it gives no cut.
    struct Turn {
        int round = 0;
        int wait = 0;
        int misses = 0;
    };

    /// A part of all plans that waits to be worked on.
    struct Node {
        PlanLevels::Box box;
        LevelLp lp;
    };

    std::int64_t playRound();
    std::vector<int> nextRounding();
    std::int64_t scan(std::int64_t work);
    std::int64_t probe();
    std::int64_t separate(std::int64_t work);
    bool hasStalled() const;
    bool split();
    void putAside(PlanLevels::Box box);
    void takeLowestNode();
    void readPoint();

    const Problem& problem_;
    std::stop_token stop_;
    PlanLevels levels_;
    LevelLp lp_;
    OverloadScan scan_;
    std::optional<DispatchSearch> probe_; ///< With rescheduling, it finds the weaknesses in place of the scan.
    bool isProbing_ = false;
    Random random_{1};
    int stage_;
    ReliefFinder finder_;
    std::map<Weakness, Turn> turns_;
    std::vector<double> point_;
    LevelChances aim_; ///< A running mean of the fractional plans; its cuts are deeper than the last one's.
    int round_ = 0;
    int scans_ = 0;
    std::multimap<double, Node> waiting_; ///< By bound.
    std::int64_t waitingEntries_ = 0;
    int splits_ = 0;
    std::vector<double> history_; ///< The present node's bound after each of its rounds.
    bool finished_ = false;
};

} // namespace gridwright
