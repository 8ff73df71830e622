#include "engine/economy/economy.h"

#include "engine/model/economics.h"
#include "engine/model/names.h"

#include <cmath>
#include <utility>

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

std::vector<Uprating> upratingsIn(const Case& network, const Portfolio& portfolio) {
    std::vector<Uprating> upratings;
    for (int project = 0; project < portfolio.count(); ++project) {
        if (portfolio[project].asset.kind == ProjectKind::Uprating && portfolio[project].most > 0)
            upratings.push_back(
                {project, portfolio[project].asset.row, countOf(network.corridors) + countOf(upratings)});
    }
    return upratings;
}

/// A corridor and its uprated self lose a circuit in the same contingencies. Only one of the two has any.
Problem problemOf(const Case& network, const Settings& settings, std::span<const Uprating> upratings,
                  Restrictions restrictions) {
    if (upratings.empty())
        return {network, settings, std::move(restrictions)};
    Case wider = network;
    const std::vector<int> studied = studiedOutages(network, settings);
    for (ContingencyItem& item : wider.contingencies)
        item.row = findEquipment(network, item).value_or(-1) + 1;
    for (const Uprating& own : upratings) {
        wider.corridors[own.corridor].outage = false;
        Corridor uprated = wider.corridors[own.corridor];
        uprate(uprated);
        uprated.maxNew = std::exchange(uprated.existing, 0);
        uprated.minNew = 0;
        wider.corridors.push_back(std::move(uprated));
        if (std::ranges::binary_search(studied, own.corridor))
            wider.contingencies.push_back({.contingency = concat("\n", own.corridor), .row = own.corridor + 1});
        for (int item = 0, count = countOf(wider.contingencies); item < count; ++item) {
            if (const ContingencyItem lost = wider.contingencies[item];
                lost.kind == nameOf(EquipmentKind::Corridor) && lost.row == own.corridor + 1)
                wider.contingencies.push_back({.contingency = lost.contingency, .row = own.uprated + 1});
        }
    }
    return {wider, settings, std::move(restrictions)};
}

} // namespace

Economy::Economy(const Case& network, const Settings& settings, Restrictions restrictions)
    : portfolio_(network, settings), upratings_(upratingsIn(network, portfolio_)),
      problem_(problemOf(network, settings, upratings_, std::move(restrictions))),
      hours_(isPeak() ? HourSet(1) : HourSet(network.hours, !network.storage.empty())),
      probabilities_(probabilitiesOf(network)), peakShares_(hours_.width()), yearShares_(hours_.width()),
      twins_(twinsIn(problem_)), chargeRate_(network.annualChargeRate),
      currencyPerCostUnit_(isPeak() ? 1 : gridwright::currencyPerCostUnit(network)) {
    if (isPeak())
        hours_.add(std::array{1.0}, 1, 1, true);
    for (int hour = 0; hour < hours_.count(); ++hour) {
        for (int profile = 0; const double share : hours_.shares(hour)) {
            peakShares_[profile] = std::max(peakShares_[profile], share);
            yearShares_[profile++] += hours_.weight(hour) * share;
        }
    }
    for (int stage = 0; stage < problem_.stageCount(); ++stage) {
        years_.push_back(settings.onlyStage ? 1 : yearsOf(network, stage));
        for (int scenario = 0; scenario < problem_.scenarioCount(); ++scenario)
            addCondition(network, stage, scenario);
    }
}

void Economy::addCondition(const Case& network, int stage, int scenario) {
    ByCap& caps = caps_.emplace_back(ByCap{infinity, infinity});
    if (isPeak()) {
        for (const int outage : problem_.outages()) {
            outageMarkets_.try_emplace({countOf(markets_), problem_.contingency(outage).movesPower() ? outage : -1},
                                       network, problem_, portfolio_, Situation{stage, scenario, outage});
        }
        markets_.emplace_back(network, problem_, portfolio_, Situation{stage, scenario});
        return;
    }
    const int caseStage = problem_.caseStage(stage);
    const Market& market = markets_.emplace_back(network, problem_, portfolio_, network.condition(caseStage, scenario));
    const Stage& own = network.stages[caseStage];
    double demandMwh = 0;
    for (const Offer& offer : market.offers())
        demandMwh -=
            offer.kind == Offer::Kind::Load && !offer.project ? offer.pointsMw.front() * yearShares_[offer.profile] : 0;
    caps = {own.co2CapT.value_or(infinity), own.renewableShare ? market.conventionalShare() * demandMwh : infinity};
    hasCaps_ = hasCaps_ || own.co2CapT || own.renewableShare;
}

const Market& Economy::market(int stage, int scenario, std::optional<int> outage) const {
    const int condition = stage * problem_.scenarioCount() + scenario;
    return outage ? outageMarkets_.at({condition, problem_.contingency(*outage).movesPower() ? *outage : -1})
                  : markets_[condition];
}

int Economy::rowOf(int corridor) const {
    const int place = corridor - (problem_.corridorCount() - countOf(upratings_));
    return place < 0 ? corridor : upratings_[place].corridor;
}

std::vector<int> Economy::circuitsOf(std::span<const int> counts) const {
    const int rows = problem_.corridorCount() - countOf(upratings_);
    std::vector<int> circuits;
    problem_.projects().standingCircuits([&](int project) { return project < rows ? counts[project] : 0; }, circuits);
    for (const Uprating& own : upratings_) {
        circuits[own.uprated] = counts[own.project] > 0 ? problem_.branch(own.corridor).existing : 0;
        circuits[own.corridor] -= circuits[own.uprated];
    }
    return circuits;
}

double Economy::mostSize(const Offer& offer) const {
    return peakShares_[offer.profile] * (offer.project ? portfolio_[*offer.project].most : 1);
}

double Economy::mostMw(const Market& market) const {
    double mw = 0;
    for (const Offer& offer : market.offers())
        mw += mostSize(offer) * std::max(-offer.pointsMw.front(), offer.pointsMw.back());
    return mw;
}

double Economy::mostCurrency(const Market& market, const ByCap& capPrices) const {
    double cost = 0;
    for (const Offer& offer : market.offers()) {
        const double price = offer.kind == Offer::Kind::Store
                                 ? market.unservedPrice()
                                 : std::max(std::abs(offer.prices.front()), std::abs(offer.prices.back())) +
                                       std::abs(chargeAt(capPrices, offer.capAmounts));
        cost += mostSize(offer) * (offer.firstCost + price * (offer.pointsMw.back() - offer.pointsMw.front()));
    }
    return cost;
}

/// Under least investment, a unit that stands from one stage on adds up to its cost times that stage's discount factor.
double Economy::chargeIn(int stage, int project) const {
    if (isPeak())
        return portfolio_[project].cost *
               (problem_.weight(stage) - (stage < problem_.horizon() ? problem_.weight(stage + 1) : 0));
    return stageWeight(stage) * yearlyCharge(project);
}

double Economy::chargeOf(const Plan& plan) const {
    double charge = 0;
    for (const Addition& addition : plan.additions()) {
        for (int stage = addition.stage; stage < problem_.stageCount(); ++stage)
            charge += addition.count * chargeIn(stage, addition.project);
    }
    return charge;
}

TotalCost Economy::totalOf(const Plan& plan, std::vector<YearCost> years) const {
    TotalCost cost{.charge = chargeOf(plan), .years = std::move(years)};
    auto year = cost.years.begin();
    for (int stage = 0; stage < problem_.stageCount(); ++stage) {
        cost.investment += portfolio_.investmentIn(plan, stage);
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

std::vector<int> countsIn(const Plan& plan, int stage) {
    std::vector<int> counts(plan.projects());
    for (int project = 0; project < plan.projects(); ++project)
        counts[project] = plan.builtBy(stage, project);
    return counts;
}

} // namespace gridwright
