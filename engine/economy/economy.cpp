#include "engine/economy/economy.h"

#include "engine/model/economics.h"

#include <cmath>

namespace gridwright {
namespace {

std::vector<std::vector<int>> twinsIn(const Problem& problem) {
    std::map<std::tuple<int, int, double, double, double, double>, std::vector<int>> groups;
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        const Branch& own = problem.branch(corridor);
        groups[{std::min(own.from, own.to), std::max(own.from, own.to), own.susceptanceMw,
                own.from < own.to ? own.shiftRad : -own.shiftRad, own.ratingMw,
                problem.ratingMw(corridor, {.outage = 0})}]
            .push_back(corridor);
    }
    std::vector<std::vector<int>> twins(problem.corridorCount());
    for (const auto& [key, group] : groups) {
        for (const int corridor : group)
            std::ranges::remove_copy(group, std::back_inserter(twins[corridor]), corridor);
    }
    return twins;
}

} // namespace

Economy::Economy(const Case& network, const Settings& settings, Restrictions restrictions)
    : problem_(network, forHours(settings), std::move(restrictions)), hours_(network.hours),
      probabilities_(probabilitiesOf(network)), peakShares_(hours_.width()), twins_(twinsIn(problem_)),
      chargeRate_(network.annualChargeRate), currencyPerCostUnit_(gridwright::currencyPerCostUnit(network)) {
    for (int stage = 0; stage < problem_.stageCount(); ++stage) {
        years_.push_back(settings.onlyStage ? 1 : yearsOf(network, stage));
        for (int scenario = 0; scenario < problem_.scenarioCount(); ++scenario)
            markets_.emplace_back(network, problem_, network.condition(problem_.caseStage(stage), scenario));
    }
    for (int hour = 0; hour < hours_.count(); ++hour)
        std::ranges::transform(peakShares_, hours_.shares(hour), peakShares_.begin(), std::ranges::max);
}

double Economy::mostMw(const Market& market) const {
    double mw = 0;
    for (const Offer& offer : market.offers())
        mw += peakShare(offer) * std::max(-offer.pointsMw.front(), offer.pointsMw.back());
    return mw;
}

double Economy::mostCurrency(const Market& market) const {
    double cost = 0;
    for (const Offer& offer : market.offers()) {
        const double price = std::max(std::abs(offer.prices.front()), std::abs(offer.prices.back()));
        cost += peakShare(offer) * (offer.firstCost + price * (offer.pointsMw.back() - offer.pointsMw.front()));
    }
    return cost;
}

double Economy::chargeOf(const Plan& plan) const {
    double charge = 0;
    for (const Addition& addition : plan.additions()) {
        for (int stage = addition.stage; stage < problem_.stageCount(); ++stage)
            charge += stageWeight(stage) * addition.count * yearlyCharge(addition.project);
    }
    return charge;
}

TotalCost Economy::totalOf(const Plan& plan, std::vector<YearCost> years) const {
    TotalCost cost{.charge = chargeOf(plan), .years = std::move(years)};
    auto year = cost.years.begin();
    for (int stage = 0; stage < problem_.stageCount(); ++stage) {
        for (int project = 0; project < problem_.projectCount(); ++project)
            cost.investment += plan.at(stage, project) * problem_.project(project).cost;
        for (int scenario = 0; scenario < problem_.scenarioCount(); ++scenario, ++year) {
            year->stage = problem_.caseStage(stage);
            year->scenario = scenario;
            year->charge = chargeRate_ * cost.investment;
            cost.operation.add(year->operation, probability(scenario) * stageWeight(stage),
                               probability(scenario) * years_[stage]);
        }
    }
    return cost;
}

} // namespace gridwright
