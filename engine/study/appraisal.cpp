#include "engine/study/appraisal.h"

#include "engine/economy/economy.h"

namespace gridwright {
namespace {

/// The yearly mean by which the first operation exceeds the second, from that stage on. Nothing if an hour is missing.
std::optional<Operation> meanExcess(const Economy& economy, const TotalCost& dearer, const TotalCost& cheaper,
                                    int firstStage) {
    const Problem& problem = economy.problem();
    double weights = 0;
    double years = 0;
    for (int stage = firstStage; stage < problem.stageCount(); ++stage) {
        weights += economy.stageWeight(stage);
        years += economy.years(stage);
    }
    if (!dearer.isComplete() || !cheaper.isComplete() || years == 0)
        return std::nullopt;
    Operation excess;
    for (int place = firstStage * problem.scenarioCount(); place < countOf(dearer.years); ++place) {
        const int stage = place / problem.scenarioCount();
        const double probability = economy.probability(dearer.years[place].scenario);
        Operation own = dearer.years[place].operation;
        own.add(cheaper.years[place].operation, -1, -1);
        excess.add(own, probability * economy.stageWeight(stage) / weights, probability * economy.years(stage) / years);
    }
    return excess;
}

} // namespace

std::optional<Appraisal> appraise(const std::shared_ptr<const Case>& network, const Settings& settings,
                                  const Plan& plan, const SimulationRequest& request) {
    const double simulations = 2 + 2 * countOf(plan.additions());
    int done = 0;
    SimulationRequest each{.threads = request.threads, .stop = request.stop};
    if (request.sink)
        each.sink = [&](double share) { request.sink((done + share) / simulations); };
    const std::optional<Simulation> whole = simulate(network, settings, plan, each);
    if (!whole)
        return std::nullopt;

    std::map<Plan, TotalCost> known{{whole->plan, whole->cost}};
    const auto costOf = [&](const Plan& own) -> const TotalCost& {
        ++done;
        const auto [found, isNew] = known.try_emplace(own);
        if (const std::optional<Simulation> simulation = isNew ? simulate(network, settings, own, each) : std::nullopt)
            found->second = simulation->cost;
        return found->second;
    };
    const Economy economy(*network, whole->settings);
    const Plan nothing(whole->plan.stages(), whole->plan.projects());
    Appraisal appraisal{.before = costOf(nothing), .after = whole->cost, .notes = whole->notes};
    for (const Addition& addition : whole->plan.additions()) {
        Plan without = whole->plan;
        Plan alone = nothing;
        std::swap(without.at(addition.stage, addition.project), alone.at(addition.stage, addition.project));
        const TotalCost& costWithout = costOf(without);
        const TotalCost& costAlone = costOf(alone);
        if (request.stop.stop_requested())
            return std::nullopt;
        const int stage = settings.onlyStage ? 0 : addition.stage;
        appraisal.projects.push_back({addition, addition.count * economy.portfolio()[addition.project].cost,
                                      addition.count * economy.yearlyCharge(addition.project),
                                      meanExcess(economy, costWithout, appraisal.after, stage),
                                      meanExcess(economy, appraisal.before, costAlone, stage)});
    }
    return request.stop.stop_requested() ? std::nullopt : std::optional(std::move(appraisal));
}

} // namespace gridwright
