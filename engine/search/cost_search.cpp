#include "engine/search/cost_search.h"

#include "engine/economy/fast/descent.h"
#include "engine/search/cost_verification.h"

namespace gridwright {

CostSearch::CostSearch(const CostModel& model, int threads, std::stop_token stop)
    : model_(&model), threads_(threads), stop_(std::move(stop)), batchPricer_(model, stop_),
      pricer_(model, [this](int count, const std::function<void(BatchPricer&, int)>& task) {
          for (int index = 0; index < count; ++index)
              task(batchPricer_, index);
      }) {
    for (const double floor : model.floors())
        floor_ += floor;
}

/// The objective is what a plan costs beyond the part that no plan can change.
Score CostSearch::scoreOf(const PlanValue& value) const {
    return {.cost = value.cost,
            .objective = std::max(value.cost - floor_, 0.0),
            .violation = value.fault > 0 ? (1 + value.fault) * model_->ceiling() : 0};
}

bool CostSearch::isNoWorse(const Plan& plan, int stage, int project) {
    Plan before = plan;
    ++before.at(stage, project);
    if (stage + 1 < plan.stages())
        --before.at(stage + 1, project);
    return !pricer_.valueOf(before, HourChoice::Samples).beats(pricer_.valueOf(plan, HourChoice::Samples));
}

Score CostSearch::improve(Plan& plan, std::span<const double> repairFactors, std::span<const double> pruneFactors) {
    for (int project = 0; project < plan.projects(); ++project)
        plan.at(plan.stages() - 1, project) += std::max(least(project) - plan.total(project), 0);
    Descent(pricer_, {.addFactors = repairFactors, .removeFactors = pruneFactors}, stop_).improve(plan);
    return score(plan);
}

std::optional<Verdict> CostSearch::verify(const Plan& plan, const std::stop_token& stop) const {
    return verifyTotalCost(model_->economy(), plan, threads_, stop);
}

} // namespace gridwright
