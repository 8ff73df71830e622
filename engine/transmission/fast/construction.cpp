#include "engine/transmission/fast/construction.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

/// The first stage after `stage` in which the project is built.
std::optional<int> laterStage(const Plan& plan, int stage, int project) {
    for (int later = stage + 1; later < plan.stages(); ++later) {
        if (plan.at(later, project) > 0)
            return later;
    }
    return std::nullopt;
}

double factorOf(std::span<const double> factors, int project) {
    return factors.empty() ? 1 : factors[project];
}

} // namespace

Construction::Construction(Evaluator& evaluator, Observer observer)
    : evaluator_(evaluator), problem_(evaluator.problem()), observer_(std::move(observer)),
      mostNew_(problem_.projectCount()), spare_(problem_.corridorCount()), costs_(problem_.corridorCount()) {}

bool Construction::repair(Plan& plan, int years, std::span<const double> costFactors) {
    for (int project = 0; project < problem_.projectCount(); ++project)
        plan.at(problem_.horizon(), project) += std::max(problem_.project(project).least - plan.total(project), 0);
    for (int stage = 0; stage < problem_.stageCount(); ++stage) {
        if (!repairStage(plan, stage, years, costFactors))
            return false;
    }
    return true;
}

bool Construction::repairStage(Plan& plan, int stage, int years, std::span<const double> costFactors) {
    struct Added {
        int project = 0;
        std::optional<int> advancedFrom;
    };
    problem_.circuitsIn(plan, stage, circuits_);
    if (evaluator_.serves(circuits_, stage, years))
        return true;
    std::ranges::transform(problem_.projects(), mostNew_.begin(), &Project::most);
    std::vector<Added> history;
    const auto apply = [&](const Added& added, int count) {
        plan.at(stage, added.project) += count;
        problem_.projects().build(added.project, count, circuits_);
        if (added.advancedFrom)
            plan.at(*added.advancedFrom, added.project) -= count;
    };
    std::optional<Situation> situation = Situation{stage};
    while ((situation = evaluator_.findViolation(circuits_, *situation, years))) {
        if (evaluator_.stopped())
            return false;
        if (const std::optional<int> project = chooseProject(plan, *situation, costFactors)) {
            apply(history.emplace_back(Added{*project, laterStage(plan, stage, *project)}), 1);
            evaluator_.noteNeed(*project, *situation);
            reportAddition(plan, *situation, *project);
            continue;
        }
        // The voltage law can make a circuit do more harm than the others can undo: take it back for good.
        if (history.empty())
            return false;
        const int project = history.back().project;
        apply(history.back(), -1);
        history.pop_back();
        mostNew_[project] = plan.builtBy(stage, project);
        if (observer_)
            observer_({ConstructionStep::Action::Remove, stage, project, {}, {}, 0, problem_.cost(plan)}, plan);
    }
    return true;
}

/// The project of the corridor where n·rating, the flow on the hybrid LP's fractional circuits, is largest.
std::optional<int> Construction::chooseProject(const Plan& plan, const Situation& situation,
                                               std::span<const double> costFactors) {
    for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
        const int number = problem_.projects().ofCorridor(corridor);
        const Project& project = problem_.project(number);
        spare_[corridor] = mostNew_[number] - (circuits_[corridor] - problem_.branch(corridor).existing);
        // Power passes two windings of a transformer, and each bears half its cost.
        costs_[corridor] = project.cost * factorOf(costFactors, number) / std::min(countOf(project.corridors), 2);
        // Bringing a circuit forward costs only the difference in discount.
        if (const std::optional<int> later = laterStage(plan, situation.stage, number))
            costs_[corridor] *= std::max(1 - problem_.weight(*later) / problem_.weight(situation.stage), 0.01);
    }
    ReducedLp& lp = evaluator_.lp();
    lp.setSituation(circuits_, situation);
    evaluator_.countEvaluation();
    if (lp.cheapestExpansion({spare_, costs_}, 0) != ReducedLp::Outcome::Optimal &&
        lp.cheapestExpansion({spare_, costs_}, problem_.allowedSheddingMw()) != ReducedLp::Outcome::Optimal)
        return std::nullopt;
    lp.spareFlowsMw(flowsMw_);
    if (problem_.settings().isPreventive() && std::ranges::all_of(flowsMw_, [](double mw) { return mw <= 0; }))
        spreadHeldNeed(situation);
    const auto largest = std::ranges::max_element(flowsMw_);
    if (largest == flowsMw_.end() || *largest <= 0)
        return std::nullopt;
    return problem_.projects().ofCorridor(static_cast<int>(largest - flowsMw_.begin()));
}

/// Where each outage has a dispatch but none holds in all, the refutation asks for one gain in all. The cheapest way to
/// meet that is a fraction of the circuit that gains most for its cost.
void Construction::spreadHeldNeed(const Situation& situation) {
    PreventiveLp preventive = evaluator_.preventiveLp();
    if (!(preventive.leastSheddingMw(circuits_, situation.intact(), infinity) > problem_.allowedSheddingMw()))
        return;
    const PreventiveLp::Refutation refutation = preventive.refutation();
    double bestWorth = 0;
    for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
        const Branch& branch = problem_.branch(corridor);
        double gainPerMw = 0;
        for (const auto& [part, certificate] : refutation.parts)
            gainPerMw += std::abs(certificate.busPrices[branch.from] - certificate.busPrices[branch.to]);
        const double capacityMw = evaluator_.lp().spareCapacityMw(corridor);
        if (const double worth = gainPerMw * capacityMw / (costs_[corridor] + 1e-9);
            spare_[corridor] > 0 && gainPerMw > 1e-9 && worth > bestWorth) {
            bestWorth = worth;
            std::ranges::fill(flowsMw_, 0);
            flowsMw_[corridor] = std::min(refutation.need / gainPerMw, capacityMw);
        }
    }
}

void Construction::reportAddition(const Plan& plan, const Situation& situation, int project) const {
    if (!observer_)
        return;
    ConstructionStep step{
        .stage = situation.stage, .corridor = project, .outage = situation.outage, .costSoFar = problem_.cost(plan)};
    for (int other = 0; other < problem_.corridorCount(); ++other) {
        if (flowsMw_[other] > 1e-7) {
            const double circuits = flowsMw_[other] / evaluator_.lp().spareCapacityMw(other);
            step.fractional.push_back({other, circuits});
            step.relaxedCost += circuits * costs_[other];
        }
    }
    observer_(step, plan);
}

bool Construction::prune(Plan& plan, int years, std::span<const double> costFactors) {
    std::vector<Addition> additions = plan.additions();
    std::ranges::stable_sort(additions, std::greater(), [&](const Addition& addition) {
        return problem_.weight(addition.stage) * problem_.project(addition.project).cost *
               factorOf(costFactors, addition.project);
    });
    bool changed = false;
    for (const Addition& addition : additions) {
        while (plan.at(addition.stage, addition.project) > 0 && defer(plan, addition.stage, addition.project, years))
            changed = true;
    }
    return changed;
}

/// Removes a circuit that no stage needs, or moves it to the cheapest stage up to the first that does.
bool Construction::defer(Plan& plan, int stage, int project, int years) {
    const bool required = plan.total(project) <= problem_.project(project).least;
    int cheapest = stage;
    int needed = stage;
    for (; needed < problem_.stageCount(); ++needed) {
        if (problem_.weight(needed) <= problem_.weight(cheapest))
            cheapest = needed;
        if (required && needed == problem_.horizon())
            break;
        problem_.circuitsIn(plan, needed, circuits_);
        problem_.projects().build(project, -1, circuits_);
        if (!evaluator_.servesWithOneFewer(circuits_, project, needed, years))
            break;
    }
    const bool removed = needed == problem_.stageCount();
    if (!removed && cheapest == stage)
        return false;
    --plan.at(stage, project);
    if (!removed)
        ++plan.at(cheapest, project);
    if (observer_)
        observer_({.action = removed ? ConstructionStep::Action::Remove : ConstructionStep::Action::Postpone,
                   .stage = removed ? stage : cheapest,
                   .corridor = project,
                   .costSoFar = problem_.cost(plan)},
                  plan);
    return true;
}

} // namespace gridwright
