#include "engine/economy/fast/plan_pricer.h"

namespace gridwright {

std::shared_ptr<const StageCost> PlanPricer::stageCost(const Plan& plan, int stage, HourChoice choice) {
    if (!model_->isReduced())
        choice = HourChoice::All;
    std::vector<int> counts(plan.projects());
    std::string key{static_cast<char>(stage), static_cast<char>(choice)};
    for (int project = 0; project < plan.projects(); ++project)
        key += static_cast<char>(counts[project] = plan.builtBy(stage, project));
    constexpr std::size_t mostBytes = 40'000'000;
    if (known_.size() * (200 + 9 * counts.size()) > mostBytes)
        known_.clear();
    std::shared_ptr<const StageCost>& known = known_[key];
    if (!known)
        known = std::make_shared<const StageCost>(price(counts, stage, choice));
    return known;
}

StageCost PlanPricer::price(std::span<const int> counts, int stage, HourChoice choice) {
    const Problem& problem = model_->problem();
    std::vector<CountRange> ranges;
    for (const int count : counts)
        ranges.push_back({count, count + (count < problem.project(countOf(ranges)).most ? 1 : 0)});
    const StageMix mix(problem, stage, ranges, std::vector<double>(counts.begin(), counts.end()));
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
        for (int place = 0; const CutLayout::Entry& entry : mix.layout->entries()) {
            const CostCut& cut = part.cuts.front();
            const double saving = cut.termOf(entry, entry.range.least) - cut.termOf(entry, entry.range.most);
            whole.mostSavings[entry.project] += static_cast<float>(saving);
            whole.worths[entry.project] +=
                static_cast<float>(part.impossibleHours > 0 ? saving : std::min(part.worths[place], saving));
            ++place;
        }
    }
    return whole;
}

double PlanPricer::ruleFault(const Plan& plan) const {
    const Problem& problem = model_->problem();
    const double spent = problem.settings().budget ? problem.cost(plan) : 0;
    // Any excess over the budget is worse than an excluded plan, and less excess is better.
    return (spent > problem.mostCost() ? 2 - problem.mostCost() / (spent + problem.mostCost()) + spent / (spent + 1)
                                       : 0) +
           (problem.findExclusion(plan) ? 1 : 0);
}

PlanValue PlanPricer::valueOf(const Plan& plan, HourChoice choice) {
    ++evaluations_;
    PlanValue value{ruleFault(plan), model_->economy().chargeOf(plan)};
    for (int stage = 0; stage < plan.stages(); ++stage) {
        const std::shared_ptr<const StageCost> own = stageCost(plan, stage, choice);
        value.cost += own->cost;
        value.fault += static_cast<double>(own->impossibleHours + own->undecidedHours) / model_->hours(choice).count() /
                       plan.stages() / model_->problem().scenarioCount();
    }
    return value;
}

} // namespace gridwright
