#pragma once

#include "engine/transmission/construction_step.h"
#include "engine/transmission/fast/evaluator.h"

#include <functional>

namespace gridwright {

/// The two halves of Villasana, Garver and Salon's heuristic, which also repair and prune other algorithms' plans.
class Construction {
public:
    /// Sees each step with the plan after it.
    using Observer = std::function<void(const ConstructionStep&, const Plan&)>;

    explicit Construction(Evaluator& evaluator, Observer observer = {});

    /// Adds circuits until the plan serves every situation, and `years` beyond the horizon; false at a dead end.
    /// `costFactors`, by project, distort the costs that the hybrid LP sees; empty for none.
    bool repair(Plan& plan, int years = 0, std::span<const double> costFactors = {});

    /// Tries once to remove or else postpone each circuit of a plan that serves, dearest first. `costFactors` distort
    /// that order. Says whether the plan changed.
    bool prune(Plan& plan, int years = 0, std::span<const double> costFactors = {});

private:
    bool repairStage(Plan& plan, int stage, int years, std::span<const double> costFactors);
    std::optional<int> chooseProject(const Plan& plan, const Situation& situation, std::span<const double> costFactors);
    void spreadHeldNeed(const Situation& situation);
    bool defer(Plan& plan, int stage, int project, int years);
    void reportAddition(const Plan& plan, const Situation& situation, int project) const;

    Evaluator& evaluator_;
    const Problem& problem_;
    Observer observer_;
    std::vector<int> circuits_;
    std::vector<int> mostNew_;  ///< By project; below max_new where a further circuit led to a dead end.
    std::vector<double> spare_; ///< This and the next two are by corridor.
    std::vector<double> costs_;
    std::vector<double> flowsMw_;
};

} // namespace gridwright
