#pragma once

#include "engine/transmission/large/circuit_reach.h"
#include "engine/transmission/large/level_cut.h"
#include "engine/transmission/large/overload_scan.h"

namespace gridwright {

struct Interval {
    double low = 0;
    double high = 0;

    double size() const { return std::max(-low, high); }
};

/// Works out what each project can do about a weakness, starting from a whole plan near the fractional one.
class ReliefFinder {
public:
    /// The problem and the levels must outlive it.
    ReliefFinder(const Problem& problem, int stage, const PlanLevels& levels);

    /// The fractional plan that the cuts are to cut off.
    void aimAt(LevelChances chances);
    std::vector<LevelCut> cutsFor(const Weakness& weakness);
    /// Roughly, the multiplications so far.
    std::int64_t work() const { return work_; }

private:
    /// A corridor that can get circuits.
    struct Candidate {
        int corridor = 0;
        int project = 0;
        int from = 0;
        int to = 0;
        int existing = 0;
    };
    /// One circuit's flow: `flowMw` in the reference, less each candidate's factor times its further flow.
    struct Response {
        Interval flowMw;
        std::vector<double> factors;
    };

    void enter(const Weakness& weakness);
    int circuitsAt(const Candidate& candidate, int level) const;
    bool setReference();
    bool solveReference();
    bool respond(int corridor, int sign, Response& response);
    std::optional<LevelCut> islandCut(const Weakness& weakness);
    std::optional<LevelCut> limitCut(const Weakness& weakness, int level, double chance);
    double trueGainMw(int index, int level) const;
    bool leanReference(double chance);
    std::vector<int> choosePivots();
    void eliminate(std::span<const int> pivots);
    void addRatedGains();
    FlowRange rangeOf(int corridor, int circuits);
    bool isFollowed(const Candidate& candidate, int level) const;

    const Problem& problem_;
    const PlanLevels& levels_;
    NetworkFactor factor_;
    CircuitReach reach_;
    std::vector<Candidate> candidates_;
    std::vector<int> candidateOf_;             ///< By corridor; −1 for the others.
    std::vector<DispatchRange> usualDispatch_; ///< For each scenario, intact and after the loss of circuits.
    LevelChances chances_;
    std::vector<int> nearest_; ///< By project.
    std::vector<int> nearestCircuits_;
    std::vector<int> doubtful_;      ///< The candidates whose level is in doubt.
    std::vector<double> ownFactors_; ///< Each candidate's factor on itself, as last seen.
    bool hasNegativeReactance_;
    std::int64_t work_ = 0;

    // The weakness at hand.
    Situation situation_;
    std::optional<DispatchRange> ownDispatch_;
    const DispatchRange* dispatch_ = nullptr;
    std::vector<int> lost_; ///< By corridor.
    /// A plan in which the outage finds nothing to take out has only the normal limits to keep.
    bool strikesEveryPlan_ = true;
    int watched_ = -1; ///< The corridor.
    int sign_ = 1;
    double limitMw_ = 0;
    std::vector<int> reference_; ///< By project.
    std::vector<int> circuits_;  ///< The reference's, in service.
    std::vector<double> injectionsMw_;
    double grossMw_ = 0;
    std::vector<double> anglesRad_;
    std::vector<double> prices_;
    Response target_;
    std::vector<Response> responses_;
    std::vector<Interval> weights_;        ///< By candidate: its factor on the target, whatever the pivots' levels.
    std::vector<std::vector<bool>> exact_; ///< By candidate and level: whether its gain has been found by elimination.
    Relief relief_;
};

} // namespace gridwright
