#pragma once

#include "engine/economy/fast/plan_pricer.h"
#include "engine/search/session.h"

namespace gridwright {

/// Planning with an Economy as a search problem. A plan is improved on typical hours, and scored on all.
class CostSearch final : public SearchProblem {
public:
    /// The case and the model must outlive the search. The verifier uses so many threads.
    CostSearch(const Case& network, const CostModel& model, int threads, std::stop_token stop);

    const CostModel& model() const { return *model_; }
    BatchPricer& batchPricer() { return batchPricer_; }
    PlanPricer& pricer() { return pricer_; }
    /// Empty where the pricer needs none.
    PlanPricer::Confirmer confirmer() const;
    Score scoreOf(const PlanValue& value) const;
    /// For work that was done outside pricer().
    void countEvaluations(std::int64_t count) { otherEvaluations_ += count; }

    std::unique_ptr<CostSearch> clone() const {
        return std::make_unique<CostSearch>(*network_, *model_, threads_, stop_);
    }
    Plan emptyPlan() const override { return model_->portfolio().emptyPlan(); }
    int least(int project) const override { return model_->portfolio()[project].least; }
    int most(int project) const override { return model_->portfolio()[project].most; }
    int mostInStage(int stage, int project) const override {
        return stage < model_->portfolio()[project].firstStage ? 0 : most(project);
    }
    /// The study's budget is on the investment, so a score counts it as a violation.
    double budget() const override { return infinity; }
    bool maximisesYears() const override { return false; }
    double cost(const Plan& plan) const override { return model_->economy().chargeOf(plan); }
    bool serves(const Plan& plan) override { return pricer_.valueOf(plan, HourChoice::Samples).fault == 0; }
    bool isNoWorse(const Plan& plan, int stage, int project) override;
    Score score(const Plan& plan) override { return scoreOf(pricer_.valueOf(plan, HourChoice::All)); }
    Score improve(Plan& plan, std::span<const double> repairFactors, std::span<const double> pruneFactors) override;
    bool improvesQuickly() const override;
    std::int64_t evaluations() const override { return pricer_.evaluations() + otherEvaluations_; }
    std::optional<Verdict> verify(const Plan& plan, const std::stop_token& stop) const override;
    Plan forDisplay(const Plan& plan) const override { return model_->portfolio().toCasePlan(plan); }

private:
    const Case* network_;
    const CostModel* model_;
    int threads_;
    std::stop_token stop_;
    BatchPricer batchPricer_;
    PlanPricer pricer_;
    double floor_ = 0;
    std::int64_t otherEvaluations_ = 0;
};

using CostSession = SessionOf<CostSearch>;

} // namespace gridwright
