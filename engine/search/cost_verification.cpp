#include "engine/search/cost_verification.h"

#include "engine/economy/fast/hour_dispatch.h"
#include "engine/economy/plain/hour_verifier.h"
#include "engine/search/thread_pool.h"

namespace gridwright {
namespace {

ClaimedHour claimOf(HourDispatch& dispatch, std::span<const double> shares, int busCount) {
    ClaimedHour claim;
    if (dispatch.dispatch(shares) == HourDispatch::Outcome::Dispatched)
        claim.dispatchMw.assign(dispatch.dispatchMw().begin(), dispatch.dispatchMw().end());
    for (const HourDispatch::Binding& binding : dispatch.bindings()) {
        const std::optional<int> outage = dispatch.limits().outageOf(binding.limit->situation);
        if (claim.prices.empty() || claim.prices.back().outage != outage)
            claim.prices.push_back({outage, std::vector<double>(busCount)});
        HourDispatch::addPrices({&binding, 1}, claim.prices.back().byBus);
        if (binding.limit->corridor)
            claim.prices.back().byCorridor.emplace_back(*binding.limit->corridor, binding.multiplier);
    }
    return claim;
}

/// Whether GLPK can solve every hour in about a second.
bool isSmallStudy(const Economy& economy) {
    const Problem& problem = economy.problem();
    const double buses = problem.grid().busCount;
    return economy.hours().count() * problem.stageCount() * problem.scenarioCount() * buses * (1 + buses / 100) *
               (problem.hasOutages() ? 2 + buses / 2 : 1) <=
           20'000;
}

} // namespace

std::optional<Verdict> verifyTotalCost(const Economy& economy, const Plan& plan, int threads,
                                       const std::stop_token& stop) {
    const Problem& problem = economy.problem();
    const int hours = economy.hours().count();
    const int size = economy.hours().blockSize();
    ThreadPool pool(threads);
    std::vector<std::optional<HourDispatch>> dispatches(pool.size());
    std::vector<YearCost> years;
    Verdict verdict{.situations = hours * problem.stageCount() * problem.scenarioCount()};
    std::vector<int> circuits;
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        problem.circuitsIn(plan, stage, circuits);
        for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario) {
            const Market& market = economy.market(stage, scenario);
            std::vector<std::optional<YearCost>> blocks((hours + size - 1) / size);
            pool.forEach(countOf(blocks), [&](int thread, int block) {
                std::optional<HourDispatch>& dispatch = dispatches[thread];
                (dispatch ? *dispatch : dispatch.emplace(economy)).start(market, circuits);
                std::vector<ClaimedHour> claims;
                for (int hour = block * size; hour < std::min((block + 1) * size, hours) && !stop.stop_requested();
                     ++hour)
                    claims.push_back(claimOf(*dispatch, economy.hours().shares(hour), problem.grid().busCount));
                if (!stop.stop_requested())
                    blocks[block] = HourVerifier(economy, market, circuits)
                                        .price(block * size, claims, isSmallStudy(economy), stop);
            });
            YearCost& year = years.emplace_back();
            for (const std::optional<YearCost>& block : blocks) {
                if (!block)
                    return std::nullopt;
                year.operation.add(block->operation, 1, 1);
                year.impossibleHours += block->impossibleHours;
                year.undecidedHours += block->undecidedHours;
            }
            verdict.undecided += year.undecidedHours;
            if (year.impossibleHours > 0 && verdict.shedMw == 0) {
                verdict.shedMw = infinity;
                verdict.worst = problem.toCaseSituation({stage, scenario});
            }
        }
    }
    verdict.totalCost = economy.totalOf(plan, std::move(years));
    verdict.cost = verdict.totalCost->total();
    verdict.withinBudget = problem.cost(plan) <= problem.mostCost();
    verdict.withinCircuitLimits = problem.withinCircuitLimits(plan);
    verdict.feasible = verdict.totalCost->isComplete() && verdict.withinBudget && verdict.withinCircuitLimits;
    return verdict;
}

} // namespace gridwright
