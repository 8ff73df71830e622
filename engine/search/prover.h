#pragma once

#include "engine/search/tree_search.h"

namespace gridwright {

/// Proves the session's best plan optimal, improving on it where it can, or proves that there is none.
class Prover {
public:
    explicit Prover(TransmissionSession& session);

    /// Explores a batch, offers its plans, updates the session's bound, and returns the plans.
    std::vector<ScoredPlan> step();
    bool finished() const { return finished_; }

private:
    std::vector<ScoredPlan> stepToward(int years, double cutoff);
    std::vector<ScoredPlan> stepForCost();
    std::vector<ScoredPlan> stepForYears();
    void boundYearsAtRoot();
    int bestYears() const;
    double cheaperThanBest() const;
    void finish();
    void giveUpIfExhausted(double cutoff);

    TransmissionSession& session_;
    const Problem& problem_;
    std::optional<TreeSearch> tree_;
    std::optional<int> mostYears_; ///< No plan within the budget lasts longer.
    bool finished_ = false;
};

} // namespace gridwright
