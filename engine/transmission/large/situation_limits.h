#pragma once

#include "engine/transmission/large/circuit_reach.h"

namespace gridwright {

/// What one situation leaves of each level's circuits, and what they may carry.
class SituationLimits {
public:
    /// Both must outlive it.
    SituationLimits(const Problem& problem, const PlanLevels& levels)
        : problem_(problem), levels_(levels), reach_(problem, levels), lost_(problem.corridorCount()) {}

    void enter(const Situation& situation) {
        situation_ = situation;
        std::ranges::fill(lost_, 0);
        strikesEveryPlan_ = true;
        if (!situation.outage)
            return;
        const Contingency& contingency = problem_.contingency(*situation.outage);
        strikesEveryPlan_ = contingency.movesPower();
        for (const auto& [corridor, count] : contingency.circuits) {
            lost_[corridor] = count;
            strikesEveryPlan_ |= levels_.leastCircuits(problem_, corridor) > 0;
        }
    }

    /// For when the levels have been widened.
    void forget() { reach_.forget(); }

    const Situation& situation() const { return situation_; }
    int circuitsAt(const Candidate& candidate, int level) const {
        return std::max(candidate.existing + level - lost_[candidate.corridor], 0);
    }
    /// Of one circuit, in a corridor that has so many in service.
    FlowRange rangeOf(int corridor, int circuits) {
        if (circuits == 0) {
            const double mostMw = reach_.mostMw(corridor, situation_);
            return {-mostMw, mostMw};
        }
        const FlowRange& own = problem_.flowRange(corridor, situation_);
        // A plan in which the outage finds nothing to take out has only the normal limits to keep.
        const FlowRange& other = strikesEveryPlan_ ? own : problem_.flowRange(corridor, situation_.intact());
        constexpr double toleranceMw = 2e-6; // More than the verifier's.
        return {std::min(own.minMw, other.minMw) - toleranceMw, std::max(own.maxMw, other.maxMw) + toleranceMw};
    }

private:
    const Problem& problem_;
    const PlanLevels& levels_;
    CircuitReach reach_;
    Situation situation_;
    std::vector<int> lost_; ///< By corridor.
    bool strikesEveryPlan_ = true;
};

} // namespace gridwright
