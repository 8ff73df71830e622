#pragma once

#include "engine/search/session.h"
#include "engine/transmission/fast/construction.h"

namespace gridwright {

/// Transmission planning as a search problem: the projects are corridors.
class TransmissionSearch final : public SearchProblem {
public:
    explicit TransmissionSearch(Evaluator evaluator);

    const Problem& problem() const { return evaluator_.problem(); }
    Evaluator& evaluator() { return evaluator_; }

    std::unique_ptr<TransmissionSearch> clone() const { return std::make_unique<TransmissionSearch>(evaluator_); }
    Plan emptyPlan() const override { return problem().emptyPlan(); }
    int least(int project) const override { return problem().project(project).least; }
    int most(int project) const override { return problem().project(project).most; }
    double budget() const override { return problem().mostCost(); }
    bool maximisesYears() const override { return problem().pursuesAdequacy(); }
    double cost(const Plan& plan) const override { return problem().cost(plan); }
    bool serves(const Plan& plan) override { return evaluator_.serves(plan, problem().restrictions().leastYears); }
    Score score(const Plan& plan) override;
    Score improve(Plan& plan, std::span<const double> repairFactors, std::span<const double> pruneFactors) override;
    std::optional<ScoredPlan> draft() override;
    std::int64_t evaluations() const override { return evaluator_.evaluations(); }
    std::optional<Verdict> verify(const Plan& plan, const std::stop_token& stop) const override;
    Plan forDisplay(const Plan& plan) const override { return problem().toCasePlan(plan); }

private:
    Score scoreOf(const Plan& plan, double sheddingMw);
    void spendBudget(Plan& plan, std::span<const double> repairFactors, std::span<const double> pruneFactors);

    Evaluator evaluator_;
    Construction construction_;
    double typicalCost_ = 1;
    double sheddingPrice_ = 1;
};

using TransmissionSession = SessionOf<TransmissionSearch>;

} // namespace gridwright
