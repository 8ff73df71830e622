#pragma once

#include "engine/search/algorithm.h"
#include "engine/search/operators.h"

namespace gridwright {

/// The enhanced genetic algorithm, a batch at a time, so that `auto` can take turns with it.
class Ega {
public:
    /// The session must have egaParameters().
    explicit Ega(Session& session);

    /// Founds or breeds one batch, offers its plans, and reports an iteration.
    void step();
    bool stalled() const { return watch_.stalled(); }
    double idleness() const { return watch_.idleness(); }
    std::span<const ScoredPlan> population() const { return population_; }
    /// Takes in a plan that was found elsewhere.
    void admit(const ScoredPlan& scored);

private:
    ScoredPlan found(SearchProblem& problem, bool distorted, Random& random) const;
    ScoredPlan breed(SearchProblem& problem, Random& random) const;

    Session& session_;
    int size_;
    int tournament_;
    int diversity_;
    double noise_;
    bool keepsMutation_;
    int founders_ = 0;
    std::vector<ScoredPlan> population_;
    StallWatch watch_;
    Plan firstPlan_; ///< What the first founder is made from.
};

std::vector<ParameterSpec> egaParameters();

} // namespace gridwright
