#include "engine/economy/plain/hour_verifier.h"

#include <cmath>

namespace gridwright {
namespace {

double weightOf(const HourSet& hours, int first, int end) {
    double weight = 0;
    for (int hour = first; hour < end; ++hour)
        weight += hours.weight(hour);
    return weight;
}

/// `mostCost` is what those hours could cost at worst.
bool costsAgree(double a, double b, double mostCost) {
    return std::abs(a - b) <= 1e-7 * std::abs(a) + 1e-9 * mostCost;
}

} // namespace

void HourVerifier::addHour(Operation& sum, int hour, std::span<const double> dispatchMw) const {
    const HourSet& hours = year_.economy.hours();
    sum.add(year_.market.operationOf(hours.shares(hour), year_.counts, dispatchMw), hours.weight(hour),
            hours.weight(hour));
}

/// The model starts with the outages that the claims price, and gains each other that its answer does not withstand.
HourVerifier::Solution HourVerifier::solve(int first, std::span<const ClaimedHour> period) {
    const Problem& problem = year_.economy.problem();
    PeriodModel model(year_, first, first + countOf(period));
    std::set<std::pair<int, std::optional<int>>> situations;
    const auto add = [&](int hour, std::optional<int> outage) {
        if (situations.emplace(hour, outage).second)
            model.addSituation(hour, outage);
    };
    for (int hour = first; const ClaimedHour& claim : period) {
        add(hour, std::nullopt);
        for (const ClaimedHour::Prices& prices : claim.prices)
            add(hour, prices.outage);
        ++hour;
    }
    LinearProgram own;
    LinearProgram& lp = problem.hasOutages() || !year_.market.reservoirs().empty() ? own : hourLp_;
    std::vector<double> dispatchMw(year_.market.offers().size());
    for (;;) {
        lp.replace(model.lp());
        Solution solution{lp.solve(stop_)};
        const std::size_t before = situations.size();
        for (int hour = first; hour < first + countOf(period) && solution.outcome == LinearProgram::Outcome::Optimal;
             ++hour) {
            for (int place = 0; place < countOf(dispatchMw); ++place)
                dispatchMw[place] = lp.value(model.firstOffer(hour) + place);
            addHour(solution.operation, hour, dispatchMw);
            const std::size_t enough = situations.size() + 4;
            for (const int outage : problem.outages()) {
                if (situations.size() < enough && !situations.contains({hour, outage}) &&
                    !audit_.withstands(dispatchMw, outage))
                    add(hour, outage);
            }
        }
        if (situations.size() == before)
            return solution;
    }
}

PricedHours HourVerifier::price(int first, std::span<const ClaimedHour> claims, bool solvesAll) {
    constexpr int mostBusHoursForGlpk = 30'000;
    const Economy& economy = year_.economy;
    const double mostHourCost = economy.mostCurrency(year_.market, year_.capPrices);
    PricedHours result;
    for (const ClaimAudit::Finding& finding : audit_.audit(first, claims, stop_)) {
        const int count = economy.hours().endOfPeriod(first) - first;
        const double mostCost = mostHourCost * weightOf(economy.hours(), first, first + count);
        std::optional<Operation> operation;
        for (int step = 0; step < count && finding.holds; ++step)
            addHour(operation ? *operation : operation.emplace(), first + step, claims[step].dispatchMw);
        const auto agreesWith = [&](double cost) { return operation && costsAgree(operation->cost(), cost, mostCost); };
        if (!year_.isCapped() && !agreesWith(finding.dual))
            operation.reset();
        bool isImpossible = finding.dual > 2 * mostCost;
        const bool suitsGlpk =
            !year_.isCapped() && (count == 1 || count * economy.problem().grid().busCount <= mostBusHoursForGlpk);
        if (suitsGlpk && !stop_.stop_requested() && (solvesAll || (!operation && !isImpossible))) {
            const Solution solution = solve(first, claims.first(count));
            // Of equally cheap dispatches, the claimed one is kept, since a simulation shows that one.
            if (solution.outcome == LinearProgram::Outcome::Optimal && !agreesWith(solution.operation.cost()))
                operation = solution.operation;
            isImpossible = isImpossible || solution.outcome == LinearProgram::Outcome::Infeasible;
        }
        result.dual += finding.dual;
        if (operation)
            result.year.operation.add(*operation, 1 / economy.currencyPerCostUnit(), 1);
        else
            (isImpossible ? result.year.impossibleHours : result.year.undecidedHours) += count;
        first += count;
        claims = claims.subspan(count);
    }
    return result;
}

YearCost provenYear(const StudiedYear& year, std::span<const PricedHours> parts) {
    YearCost whole{.co2CapPrice = year.capPrices[0], .renewableSharePrice = year.capPrices[1]};
    double dual = -chargeAt(year.capPrices, year.caps);
    for (const PricedHours& part : parts) {
        whole.operation.add(part.year.operation, 1, 1);
        whole.impossibleHours += part.year.impossibleHours;
        whole.undecidedHours += part.year.undecidedHours;
        dual += part.dual;
    }
    const Economy& economy = year.economy;
    const double mostCost = economy.mostInYear(year.market);
    if (year.isCapped() && dual > 2 * mostCost)
        return {.impossibleHours = economy.hours().count()};
    const double roundingMwh = 0.01 + 1e-8 * whole.operation.demandMwh;
    const bool isProven = whole.operation.co2T <= year.caps[0] + roundingMwh &&
                          whole.operation.conventionalMwh <= year.caps[1] + roundingMwh &&
                          costsAgree(whole.operation.cost() * economy.currencyPerCostUnit(), dual, mostCost);
    if (year.isCapped() && !isProven)
        return {.impossibleHours = whole.impossibleHours,
                .undecidedHours = economy.hours().count() - whole.impossibleHours};
    return whole;
}

} // namespace gridwright
