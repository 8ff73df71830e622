#pragma once

#include "engine/search/stage_bound.h"
#include "engine/search/tree_search.h"

namespace gridwright {

/// Proves the session's best plan optimal, improving on it where it can, or proves that there is none.
class Prover {
public:
    /// A bound on the cost that the session already has is kept.
    explicit Prover(TransmissionSession& session);

    /// Explores a batch, offers its plans, updates the session's bound, and returns the plans.
    std::vector<ScoredPlan> step();
    bool finished() const { return finished_; }
    /// Whether a long run still has a wide gap, which the bounds of the single stages are narrowing.
    bool reliesOnStages() const;

private:
    std::vector<ScoredPlan> stepToward(int years, double cutoff);
    std::vector<ScoredPlan> stepForCost();
    std::vector<ScoredPlan> stepForYears();
    bool stagesCanHelp() const;
    bool isTurnOfStages() const;
    std::vector<ScoredPlan> stepInStages();
    void boundYearsAtRoot();
    int bestYears() const;
    double cheaperThanBest() const;
    void finish();
    void giveUpIfExhausted(double cutoff);

    TransmissionSession& session_;
    const Problem& problem_;
    std::optional<TreeSearch> tree_;
    std::optional<StageBound> stages_;
    double floor_ = 0;            ///< A bound on the cost that does not come from the tree.
    std::int64_t treeEffort_ = 0; ///< In evaluations.
    std::int64_t stageEffort_ = 0;
    std::optional<int> mostYears_; ///< No plan within the budget lasts longer.
    bool finished_ = false;
};

/// Branch and cut from one constructed plan.
SearchSteps exactSteps(TransmissionSession& session);
/// The same, taking turns with EGA. The session must have egaParameters().
SearchSteps automaticSteps(TransmissionSession& session);

} // namespace gridwright
