#include "engine/search/cost_search.h"

#include "engine/economy/fast/descent.h"
#include "engine/search/cost_verification.h"
#include "engine/search/operators.h"
#include "engine/transmission/large/stage_search.h"

namespace gridwright {

CostSearch::CostSearch(const Case& network, const CostModel& model, int threads, std::stop_token stop)
    : network_(&network), model_(&model), threads_(threads), stop_(std::move(stop)), batchPricer_(model, stop_),
      pricer_(
          model,
          [this](int count, const std::function<void(BatchPricer&, int)>& task) {
              for (int index = 0; index < count; ++index)
                  task(batchPricer_, index);
          },
          confirmer()) {
    for (const double floor : model.floors())
        floor_ += floor;
}

PlanPricer::Confirmer CostSearch::confirmer() const {
    const Settings& settings = model_->problem().settings();
    const auto hasMinimum = [](const Generator& own) { return std::ranges::count(own.minMw, 0) < countOf(own.minMw); };
    const auto feeds = [](const Load& own) { return std::ranges::any_of(own.mw, [](double mw) { return mw < 0; }); };
    const bool isExact = !settings.isPreventive() && network_->contingencies.empty() && network_->links.empty() &&
                         std::ranges::none_of(network_->generators, hasMinimum) &&
                         std::ranges::none_of(network_->loads, feeds) &&
                         std::ranges::none_of(network_->buses, [](const Bus& bus) { return bus.shuntMw < 0; });
    if (!model_->economy().isPeak() || isExact)
        return {};
    return [this](const Plan& plan) -> std::optional<bool> {
        const std::optional<Verdict> verdict = verify(plan, stop_);
        return verdict && !verdict->isUnknown(model_->problem().settings()) ? std::optional(verdict->feasible)
                                                                            : std::nullopt;
    };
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
    confine(plan, *this);
    Descent(pricer_, {.addFactors = repairFactors, .removeFactors = pruneFactors}, stop_).improve(plan);
    return score(plan);
}

bool CostSearch::improvesQuickly() const {
    return model_->problem().grid().busCount <= mostBusesOfSmallGrid;
}

std::optional<Verdict> CostSearch::verify(const Plan& plan, const std::stop_token& stop) const {
    return verifyPortfolio(*network_, model_->economy(), plan, threads_, stop);
}

} // namespace gridwright
