// A dispatch that keeps within every limit shows that the hour costs no more than it does. Any prices show that it
// costs no less than their dual value: the least of each offer's cost less what it is paid, plus each limit times its
// price. Where the two meet, the cost is proven. The verifier takes only the limits' prices and one price for each
// island from a claim, and works out the other buses' prices itself.
#include "engine/economy/plain/hour_verifier.h"

#include "engine/economy/plain/hour_model.h"

#include <cmath>

namespace gridwright {

HourVerifier::HourVerifier(const Economy& economy, const Market& market, std::span<const int> circuits)
    : economy_(economy), market_(market), circuits_(circuits.begin(), circuits.end()),
      factors_(economy.problem().grid()), isDetermined_(factors_.factorise(circuits)),
      toleranceMw_(2e-6 + 5e-11 * economy.mostMw(market)) {}

bool HourVerifier::turnTo(std::optional<int> outage) {
    situation_.outage = outage;
    inService_ = economy_.problem().inService(circuits_, situation_);
    transfersRad_.clear();
    shiftedMw_.clear();
    return isDetermined_ && factors_.takeOut(inService_);
}

bool HourVerifier::isWithinOffers(int hour, std::span<const double> dispatchMw) const {
    return std::ranges::equal(market_.offers(), dispatchMw, [&](const Offer& offer, double mw) {
        const double share = economy_.hours().shares(hour)[offer.profile];
        return FlowRange{share * offer.pointsMw.front(), share * offer.pointsMw.back()}.excessMw(mw) <= toleranceMw_;
    });
}

bool HourVerifier::withstands(std::span<const double> dispatchMw) const {
    const Problem& problem = economy_.problem();
    std::vector<double> injectionsMw(problem.grid().busCount);
    for (int place = 0; const Offer& offer : market_.offers())
        offer.feed(injectionsMw, dispatchMw[place++]);
    for (const Makeup& makeup : market_.makeupIn(situation_.outage))
        injectionsMw[makeup.bus] += makeup.share * dispatchMw[makeup.offer];
    RefinedFlow flow = factors_.flow(injectionsMw);
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        if (inService_[corridor] > 0 &&
            !(problem.flowRange(corridor, situation_).excessMw(flow.circuitFlowsMw[corridor]) <= toleranceMw_))
            return false;
    }
    return balancesEveryBus(problem.grid(), corridorFlowsMw(inService_, std::move(flow)), std::move(injectionsMw),
                            toleranceMw_);
}

void HourVerifier::addPrices(const ClaimedHour::Prices& claim, Audit& audit) {
    const Problem& problem = economy_.problem();
    std::vector<double> prices(problem.grid().busCount);
    std::ranges::transform(factors_.islands(), prices.begin(), [&](int first) { return claim.byBus[first]; });
    if (shiftedMw_.empty())
        shiftedMw_ = factors_.flow(std::vector<double>(prices.size())).circuitFlowsMw;
    for (const auto& [corridor, price] : claim.byCorridor) {
        if (inService_[corridor] == 0 || price == 0)
            continue;
        std::vector<double>& anglesRad = transfersRad_[corridor];
        if (anglesRad.empty())
            anglesRad = factors_.transfer(corridor).anglesRad;
        const double factor = price * problem.branch(corridor).susceptanceMw;
        for (int bus = 0; bus < countOf(prices); ++bus)
            prices[bus] += factor * anglesRad[bus];
        const FlowRange& range = problem.flowRange(corridor, situation_);
        audit.limitsDual += price * ((price > 0 ? range.minMw : range.maxMw) - shiftedMw_[corridor]);
    }
    for (int place = 0; place < countOf(audit.offerPrices); ++place)
        audit.offerPrices[place] += market_.offers()[place].worthAt(prices);
    for (const Makeup& makeup : market_.makeupIn(situation_.outage))
        audit.offerPrices[makeup.offer] += makeup.share * prices[makeup.bus];
}

double HourVerifier::dualValue(int hour, const Audit& audit) const {
    double value = audit.limitsDual;
    for (int place = 0; const Offer& offer : market_.offers()) {
        const double price = audit.offerPrices[place++];
        double least = offer.firstCost - price * offer.pointsMw.front();
        for (int step = 0; step < countOf(offer.prices) && offer.prices[step] < price; ++step)
            least += (offer.prices[step] - price) * (offer.pointsMw[step + 1] - offer.pointsMw[step]);
        value += economy_.hours().shares(hour)[offer.profile] * least;
    }
    return value;
}

/// The model starts with the given outages, and gains each other that its answer does not withstand.
HourVerifier::Solution HourVerifier::solve(int hour, std::set<int> outages, const std::stop_token& stop) {
    const Problem& problem = economy_.problem();
    LinearModel model;
    const HourModel offers(model, market_, economy_.hours().shares(hour), 1);
    const auto addSituation = [&](const Situation& situation) {
        const std::vector<int> circuits = problem.inService(circuits_, situation);
        DcModel network(model, problem.grid(), circuits);
        for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
            if (circuits[corridor] > 0)
                network.addCircuits(corridor, circuits[corridor], problem.flowRange(corridor, situation));
        }
        offers.balance(network, situation.outage, problem.grid().busCount);
    };
    addSituation({});
    for (const int outage : outages)
        addSituation({.outage = outage});
    LinearProgram own;
    LinearProgram& lp = problem.hasOutages() ? own : intactLp_;
    for (;;) {
        lp.replace(model.lp);
        Solution solution{lp.solve(stop)};
        if (solution.outcome != LinearProgram::Outcome::Optimal)
            return solution;
        for (int place = 0; place < countOf(market_.offers()); ++place)
            solution.dispatchMw.push_back(lp.value(offers.firstOffer() + place));
        constexpr std::size_t mostAddedAtOnce = 4;
        const std::size_t before = outages.size();
        for (const int outage : problem.outages()) {
            if (outages.size() < before + mostAddedAtOnce && !outages.contains(outage) &&
                !(turnTo(outage) && withstands(solution.dispatchMw))) {
                outages.insert(outage);
                addSituation({.outage = outage});
            }
        }
        if (outages.size() == before)
            return solution;
    }
}

std::optional<YearCost> HourVerifier::price(int first, std::span<const ClaimedHour> claims, bool solvesAll,
                                            const std::stop_token& stop) {
    std::vector<Audit> audits;
    for (const ClaimedHour& claim : claims)
        audits.push_back(
            {isWithinOffers(first + countOf(audits), claim.dispatchMw), std::vector<double>(market_.offers().size())});
    const std::span<const int> outages = economy_.problem().outages();
    for (int situation = 0; situation <= countOf(outages) && !stop.stop_requested(); ++situation) {
        const bool isSound = turnTo(situation > 0 ? std::optional(outages[situation - 1]) : std::nullopt);
        for (int place = 0; place < countOf(claims); ++place) {
            audits[place].holds = audits[place].holds && isSound && withstands(claims[place].dispatchMw);
            for (const ClaimedHour::Prices& prices : claims[place].prices) {
                if (isSound && prices.outage == situation_.outage)
                    addPrices(prices, audits[place]);
            }
        }
    }

    YearCost year;
    const double mostCost = economy_.mostCurrency(market_);
    for (int place = 0; place < countOf(claims) && !stop.stop_requested(); ++place) {
        const int hour = first + place;
        const std::span<const double> shares = economy_.hours().shares(hour);
        const double dual = dualValue(hour, audits[place]);
        std::optional<Operation> operation;
        const auto agreesWith = [&](double cost) {
            return operation && std::abs(operation->cost() - cost) <= 1e-7 * std::abs(cost) + 1e-9 * mostCost;
        };
        if (audits[place].holds)
            operation = market_.operationOf(shares, claims[place].dispatchMw);
        if (!agreesWith(dual))
            operation.reset();
        bool isImpossible = dual > 2 * mostCost;
        if (solvesAll || (!operation && !isImpossible)) {
            std::set<int> binding;
            for (const ClaimedHour::Prices& prices : claims[place].prices) {
                if (prices.outage)
                    binding.insert(*prices.outage);
            }
            const Solution solution = solve(hour, std::move(binding), stop);
            if (solution.outcome == LinearProgram::Outcome::Optimal) {
                // Of equally cheap dispatches, the claimed one is kept, since a simulation shows that one.
                if (const Operation solved = market_.operationOf(shares, solution.dispatchMw);
                    !agreesWith(solved.cost()))
                    operation = solved;
            } else if (solution.outcome == LinearProgram::Outcome::Infeasible && !operation) {
                isImpossible = true;
            }
        }
        const double weight = economy_.hours().weight(hour);
        if (operation)
            year.operation.add(*operation, weight / economy_.currencyPerCostUnit(), weight);
        else
            ++(isImpossible ? year.impossibleHours : year.undecidedHours);
    }
    return stop.stop_requested() ? std::nullopt : std::optional(year);
}

} // namespace gridwright
