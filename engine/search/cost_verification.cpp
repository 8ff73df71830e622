#include "engine/search/cost_verification.h"

#include "engine/economy/plain/hour_verifier.h"
#include "engine/search/year_dispatcher.h"
#include "engine/transmission/plain/verifier.h"

namespace gridwright {
namespace {

ClaimedHour claimOf(const DispatchedHour& hour, const NetworkLimits& limits, int busCount) {
    ClaimedHour claim{.storedValues = hour.storedValues};
    if (hour.outcome == DispatchedHour::Outcome::Dispatched) {
        claim.dispatchMw = hour.dispatchMw;
        claim.levelsMwh = hour.levelsMwh;
    }
    for (const DispatchedHour::Binding& binding : hour.bindings) {
        const std::optional<int> outage = limits.outageOf(binding.limit->situation);
        if (claim.prices.empty() || claim.prices.back().outage != outage)
            claim.prices.push_back({outage, std::vector<double>(busCount)});
        addBusPrices({&binding, 1}, claim.prices.back().byBus);
        if (binding.limit->corridor)
            claim.prices.back().byCorridor.emplace_back(*binding.limit->corridor, binding.multiplier);
    }
    return claim;
}

/// Whether GLPK can solve every hour in about a second.
bool isSmallStudy(const Economy& economy) {
    const Problem& problem = economy.problem();
    const double buses = problem.grid().busCount;
    return economy.hours().count() * problem.stageCount() * problem.scenarioCount() * buses *
               (1 + economy.hours().endOfPeriod(0) * buses / 100) * (problem.hasOutages() ? 2 + buses / 2 : 1) <=
           20'000;
}

bool priceHours(const Economy& economy, const Plan& plan, int threads, const std::stop_token& stop, Verdict& verdict) {
    const Problem& problem = economy.problem();
    YearDispatcher dispatcher(economy, threads, stop);
    std::vector<YearCost> years;
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario) {
            dispatcher.start(plan, stage, scenario);
            const StudiedYear studied{economy, stage, scenario, plan, dispatcher.capPrices()};
            std::vector<std::vector<ClaimedHour>> claims(dispatcher.blockCount());
            std::vector<PricedHours> blocks(claims.size());
            dispatcher.dispatch(
                0, countOf(blocks),
                [&](int block, int, const DispatchedHour& hour, const NetworkLimits& limits) {
                    claims[block].push_back(claimOf(hour, limits, problem.grid().busCount));
                },
                [&](int block, int first, int) {
                    if (!stop.stop_requested())
                        blocks[block] = HourVerifier(studied, stop).price(first, claims[block], isSmallStudy(economy));
                    claims[block] = {};
                });
            if (stop.stop_requested())
                return false;
            const YearCost& year = years.emplace_back(provenYear(studied, blocks));
            verdict.situations += economy.hours().count();
            verdict.undecided += year.undecidedHours;
            if (year.impossibleHours > 0 && verdict.shedMw == 0) {
                verdict.shedMw = infinity;
                verdict.worst = problem.toCaseSituation({stage, scenario});
            }
        }
    }
    verdict.totalCost = economy.totalOf(plan, std::move(years));
    verdict.cost = verdict.totalCost->total();
    return true;
}

/// Each stage is a network of its own, in which all that is not a circuit exists.
bool checkPeaks(const Case& network, const Economy& economy, const Plan& plan, const std::stop_token& stop,
                Verdict& verdict) {
    const Plan whole = economy.portfolio().toCasePlan(plan);
    Settings settings = economy.problem().settings();
    for (int stage = 0; stage < plan.stages(); ++stage) {
        settings.onlyStage = economy.problem().caseStage(stage);
        const AsBuilt built = asBuilt(network, whole, *settings.onlyStage);
        const Problem problem(built.network, settings);
        const std::optional<Verdict> own = verify(problem, problem.fromCasePlan(built.circuits), stop);
        if (!own)
            return false;
        verdict.situations += own->situations;
        verdict.undecided += own->undecided;
        if (stage == 0 || own->shedMw > verdict.shedMw) {
            verdict.shedMw = own->shedMw;
            verdict.worst = own->worst;
        }
    }
    verdict.cost = economy.portfolio().discountedInvestment(plan);
    return true;
}

} // namespace

std::optional<Verdict> verifyPortfolio(const Case& network, const Economy& economy, const Plan& plan, int threads,
                                       const std::stop_token& stop) {
    const Portfolio& portfolio = economy.portfolio();
    Verdict verdict;
    if (!(economy.isPeak() ? checkPeaks(network, economy, plan, stop, verdict)
                           : priceHours(economy, plan, threads, stop, verdict)))
        return std::nullopt;
    verdict.withinBudget = portfolio.discountedInvestment(plan) <= economy.problem().mostCost();
    verdict.withinCircuitLimits = portfolio.withinCounts(plan);
    verdict.brokenRules = portfolio.brokenRules(network, plan);
    verdict.feasible = verdict.undecided == 0 && verdict.shedMw <= economy.problem().allowedSheddingMw() &&
                       verdict.withinBudget && verdict.withinCircuitLimits && verdict.brokenRules.empty();
    return verdict;
}

} // namespace gridwright
