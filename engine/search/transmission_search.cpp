#include "engine/search/transmission_search.h"

#include "engine/transmission/plain/verifier.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

TransmissionSearch::TransmissionSearch(Evaluator evaluator)
    : evaluator_(std::move(evaluator)), construction_(evaluator_) {
    double costs = 0;
    double capacityMw = 0;
    int candidates = 0;
    for (const Project& project : problem().projects()) {
        if (project.most > 0) {
            costs += project.cost;
            capacityMw += evaluator_.lp().spareCapacityMw(project.corridors.front());
            ++candidates;
        }
    }
    if (costs > 0 && capacityMw > 0) {
        typicalCost_ = costs / candidates;
        // Relieving a megawatt takes several circuits in a row, none of them full. Priced too low, shedding pays,
        // and a population leaves the feasible plans for good.
        sheddingPrice_ = 50 * costs / capacityMw;
    }
}

Score TransmissionSearch::score(const Plan& plan) {
    const double sheddingMw = evaluator_.totalSheddingMw(plan);
    const bool fallsShort = sheddingMw == 0 && problem().restrictions().leastYears > 0 && !serves(plan);
    return scoreOf(plan, fallsShort ? 1 : sheddingMw);
}

Score TransmissionSearch::scoreOf(const Plan& plan, double sheddingMw) {
    Score score{.cost = cost(plan)};
    score.objective = score.cost;
    // Any shedding at all takes a whole circuit to cure.
    if (sheddingMw > 0 || problem().findExclusion(plan))
        score.violation = typicalCost_ + sheddingPrice_ * sheddingMw;
    if (!maximisesYears())
        return score;

    // The ADPSO paper's fitness is 1/T, with T the first year of overload. Money counts as the growth that it would
    // buy if demand served were proportional to investment, twice over, so that breaking the budget does not pay.
    score.years = score.feasible() ? evaluator_.adequateYears(plan) : 0;
    score.objective = 1 / (1 + *score.years);
    const double excess = score.violation + std::max(score.cost - budget(), 0.0);
    if (excess > 0) {
        const double lostYears =
            2 * std::log1p(excess / (budget() + typicalCost_)) / std::log(problem().growthAfter(1));
        const double years = *score.years - lostYears - 0.5;
        score.violation = (years > 0 ? 1 / (1 + years) : 1 - years) - score.objective;
    }
    return score;
}

Score TransmissionSearch::improve(Plan& plan, std::span<const double> repairFactors,
                                  std::span<const double> pruneFactors) {
    const int leastYears = problem().restrictions().leastYears;
    if (!construction_.repair(plan, leastYears, repairFactors))
        return score(plan);
    if (maximisesYears())
        spendBudget(plan, repairFactors, pruneFactors);
    else
        construction_.prune(plan, leastYears, pruneFactors);
    return scoreOf(plan, 0);
}

/// With outages, each circuit that pruning removes takes a pass over all of them.
std::optional<ScoredPlan> TransmissionSearch::draft() {
    Plan plan = emptyPlan();
    if (!problem().hasOutages() || maximisesYears() || !construction_.repair(plan, problem().restrictions().leastYears))
        return std::nullopt;
    return ScoredPlan{plan, scoreOf(plan, 0)};
}

/// Gives up years until the plan is within the budget, then buys them while it stays so.
void TransmissionSearch::spendBudget(Plan& plan, std::span<const double> repairFactors,
                                     std::span<const double> pruneFactors) {
    auto years = static_cast<int>(evaluator_.adequateYears(plan));
    construction_.prune(plan, years, pruneFactors);
    while (years > 0 && cost(plan) > budget())
        construction_.prune(plan, --years, pruneFactors);
    for (Plan longer = plan; cost(longer) <= budget(); plan = cost(longer) <= budget() ? longer : plan) {
        years = std::max(years, static_cast<int>(evaluator_.adequateYears(longer))) + 1;
        if (years > problem().mostYears() || !construction_.repair(longer, years, repairFactors))
            return;
        construction_.prune(longer, years, pruneFactors);
    }
}

std::optional<Verdict> TransmissionSearch::verify(const Plan& plan, const std::stop_token& stop) const {
    return gridwright::verify(problem(), plan, stop);
}

} // namespace gridwright
