#include "engine/economy/fast/plan_pricer.h"

#include <cmath>

namespace gridwright {

std::shared_ptr<const StageCost> PlanPricer::stageCost(const Plan& plan, int stage, HourChoice choice) {
    if (!model_->isReduced())
        choice = HourChoice::All;
    const std::vector<int> counts = countsIn(plan, stage);
    std::string key{static_cast<char>(stage), static_cast<char>(choice)};
    for (const int count : counts)
        key += static_cast<char>(count);
    constexpr std::size_t mostBytes = 40'000'000;
    if (known_.size() * (200 + 9 * counts.size()) > mostBytes)
        known_.clear();
    std::shared_ptr<const StageCost>& known = known_[key];
    if (!known)
        known = std::make_shared<const StageCost>(price(counts, stage, choice));
    return known;
}

StageCost PlanPricer::price(std::span<const int> counts, int stage, HourChoice choice) {
    std::vector<CountRange> ranges;
    for (const int count : counts)
        ranges.push_back({count, count + (count < model_->portfolio()[countOf(ranges)].most ? 1 : 0)});
    const StageMix mix(model_->economy(), stage, ranges, std::vector<double>(counts.begin(), counts.end()));
    const std::span<const CostModel::Batch> batches = model_->batches(choice);
    std::vector<BatchCost> parts(batches.size());
    distribute_(countOf(batches), [&](BatchPricer& pricer, int batch) {
        parts[batch] = pricer.price(mix, batches[batch], choice, BatchPricer::Cuts::One);
    });
    StageCost whole{.worths = std::vector<float>(counts.size()), .mostSavings = std::vector<float>(counts.size())};
    for (const BatchCost& part : parts) {
        whole.cost += part.cost;
        whole.impossibleHours += part.impossibleHours;
        whole.undecidedHours += part.undecidedHours;
        whole.shedMw += part.shedMw;
        for (int place = 0; const CutLayout::Entry& entry : mix.layout->entries()) {
            const CostCut& cut = part.cuts.front();
            double saving = cut.termOf(entry, entry.range.least) - cut.termOf(entry, entry.range.most);
            if (model_->economy().isPeak())
                saving = std::min(saving, std::max(cut.constant, 0.0));
            whole.mostSavings[entry.project] += static_cast<float>(saving);
            whole.worths[entry.project] += static_cast<float>(std::min(part.worths[place], saving));
            ++place;
        }
    }
    return whole;
}

double PlanPricer::ruleFault(const Plan& plan) const {
    const Portfolio& portfolio = model_->portfolio();
    const double excess = portfolio.overspending(plan);
    double fault = (excess > 0 ? 1 + std::log1p(excess) : 0) + (model_->problem().findExclusion(plan) ? 1 : 0) +
                   (portfolio.withinCounts(plan) ? 0 : 1);
    for (const Portfolio::Rule& rule : portfolio.rules())
        fault += portfolio.obeys(plan, rule) ? 0 : 1;
    return fault;
}

PlanValue PlanPricer::valueOf(const Plan& plan, HourChoice choice) {
    ++evaluations_;
    PlanValue value{ruleFault(plan), model_->economy().chargeOf(plan)};
    const double hours =
        model_->startOf(model_->groupCount(), choice) * plan.stages() * model_->problem().scenarioCount();
    double undecided = 0;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        const std::shared_ptr<const StageCost> own = stageCost(plan, stage, choice);
        value.cost += own->cost;
        undecided += own->undecidedHours / hours;
        // Shedding counts in whole watts, so that rounding never passes for a gain.
        value.fault +=
            own->shedMw > 0 ? std::log1p(std::ceil(own->shedMw * 1e6) / 1e6) / 100 : own->impossibleHours / hours;
    }
    if (confirm_ && value.fault == 0) {
        constexpr std::size_t mostKeptCounts = 5'000'000;
        if (confirmed_.size() * (20 + plan.counts().size()) > mostKeptCounts)
            confirmed_.clear();
        const auto [known, isNew] = confirmed_.try_emplace(plan);
        if (isNew)
            known->second = confirm_(plan);
        constexpr double slightFault = 1e-9;
        undecided = known->second ? 0 : slightFault;
        value.fault = known->second == false ? slightFault : 0;
    }
    value.isUndecided = value.fault == 0 && undecided > 0;
    value.fault += undecided;
    return value;
}

} // namespace gridwright
