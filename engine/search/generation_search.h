#pragma once

#include "engine/generation/repair.h"
#include "engine/search/algorithm.h"
#include "engine/search/session.h"

namespace gridwright {

/// Generation planning as a search problem: the projects are types of plant.
class GenerationSearch final : public SearchProblem {
public:
    explicit GenerationSearch(const Costing& costing);

    const Costing& costing() const { return costing_; }
    /// The dynamic programmes count each state that they cost as an evaluation.
    void countEvaluations(std::int64_t count) { evaluations_ += count; }

    std::unique_ptr<GenerationSearch> clone() const { return std::make_unique<GenerationSearch>(costing_); }
    Plan emptyPlan() const override { return {costing_.stages(), costing_.types()}; }
    int least(int /*project*/) const override { return 0; }
    int most(int project) const override { return costing_.stage(costing_.stages() - 1).mostBuilt[project]; }
    int mostInStage(int stage, int project) const override { return costing_.stage(stage).mostAdded[project]; }
    double budget() const override { return infinity; }
    bool maximisesYears() const override { return false; }
    double cost(const Plan& plan) const override { return evaluator_.evaluate(plan).cost; }
    bool serves(const Plan& plan) override { return score(plan).feasible(); }
    Score score(const Plan& plan) override;
    /// Repairs only: whether a unit is worth keeping depends on the fuel that it saves, which is the search's business.
    Score improve(Plan& plan, std::span<const double> repairFactors, std::span<const double> pruneFactors) override;
    std::int64_t evaluations() const override { return evaluations_; }
    std::optional<Verdict> verify(const Plan& plan, const std::stop_token& stop) const override;
    Plan forDisplay(const Plan& plan) const override { return plan; }

private:
    const Costing& costing_;
    mutable PlanEvaluator evaluator_;
    double breachPricePerMw_ = 1e-9;
    std::int64_t evaluations_ = 0;
};

using GenerationSession = SessionOf<GenerationSearch>;

/// The searches that `auto` combines. The session must have their parameters.
void planByIca(Session& session);
std::vector<ParameterSpec> icaParameters();

} // namespace gridwright
