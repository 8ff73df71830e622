#pragma once

#include "engine/transmission/large/flow_enclosures.h"
#include "engine/transmission/large/level_cut.h"
#include "engine/transmission/large/weakness.h"

namespace gridwright {

/// Works out what each project can do about a weakness, starting from a whole plan near the fractional one.
class ReliefFinder {
public:
    /// The problem and the levels must outlive it.
    ReliefFinder(const Problem& problem, int stage, const PlanLevels& levels);

    /// The fractional plan that the cuts are to cut off.
    void aimAt(LevelChances chances);
    /// Lets the flows' ranges profit from the present levels. It must be called when the levels have been widened.
    void restart() {
        limits_.forget();
        enclosures_.restart();
    }
    std::vector<LevelCut> cutsFor(const Weakness& weakness);
    /// Roughly, the multiplications so far.
    std::int64_t work() const { return work_ + network_.work() + enclosures_.work(); }

private:
    void enter(const Weakness& weakness);
    std::vector<int> leastIslands();
    bool solveReference(const Weakness& weakness, bool pricesIslands = true);
    void lowerReference(int keptProject);
    std::optional<LevelCut> heldCut(const Weakness& weakness);
    std::optional<LevelCut> islandCut(const Weakness& weakness);
    std::optional<LevelCut> limitCut(const Weakness& weakness, int level, double chance);
    double trueGainMw(int index, int level) const;
    bool leanReference(double chance);
    double ownFactor(int index) const;
    bool narrowToCut();
    double mostGainMw(int index, int level);
    void shiftCredit();
    void weighLevels();

    const Problem& problem_;
    const PlanLevels& levels_;
    ReferenceNetwork network_;
    SituationLimits limits_;
    FlowEnclosures enclosures_;
    std::span<const Candidate> candidates_;
    std::vector<DispatchRange> usualDispatch_; ///< For each scenario, intact and after the loss of circuits.
    LevelChances chances_;
    std::vector<int> nearest_;  ///< By project.
    std::vector<int> doubtful_; ///< The candidates whose level is in doubt.
    double leanings_ = 0;
    std::int64_t work_ = 0;

    // The weakness at hand.
    Situation situation_;
    std::optional<DispatchRange> ownDispatch_;
    const DispatchRange* dispatch_ = nullptr;
    int watched_ = -1;                ///< The corridor.
    std::vector<WeightedFlow> flows_; ///< Of one circuit each, in the present situation.
    std::vector<double> weights_;     ///< The same, by corridor.
    double limitMw_ = 0;              ///< Of their sum.
    std::vector<int> reference_;      ///< By project.
    std::vector<int> circuits_;       ///< The reference's, in service.
    std::vector<double> prices_;
    FlowResponse target_;
    std::vector<bool> sufficient_; ///< By slot: whether the level counts as meeting the whole need.
    LevelRelief relief_;
};

} // namespace gridwright
