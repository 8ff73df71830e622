#include "tests/engine/oracle/exact_check.h"

#include "tests/engine/oracle/exact_preventive.h"
#include "tests/support/cases.h"

#include <stdexcept>
#include <utility>

namespace gridwright::oracle {
namespace {

bool strikes(const Outage& outage, const std::vector<int>& standing) {
    return outage.takesMoreThanCircuits() || outage.circuitsLeft(standing) != standing;
}

/// A transformer may be built as long as one of its windings is in service.
bool keepsCircuitLimits(const Case& network, const Plan& plan) {
    std::vector<bool> isProject(network.corridors.size());
    for (int row = 0; row < countOf(network.corridors); ++row) {
        if (network.isLive(network.corridors[row]))
            isProject[leadingRow(network, row)] = true;
    }
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        const int total = plan.total(row);
        if (isProject[row] ? total < corridor.minNew || total > corridor.maxNew : total != 0)
            return false;
    }
    return true;
}

} // namespace

ExactCheck::ExactCheck(const Case& network, const Settings& settings, double marginMw)
    : network_(network),
      preventive_(settings.dispatch == Dispatch::Reschedule && settings.security == Security::SingleOutage &&
                  settings.redispatch == Redispatch::Preventive),
      model_(network, settings, decimal(marginMw)),
      allowedMw_(std::max<Rational>(decimal(settings.shedToleranceMw) + decimal(1e-6) + decimal(marginMw), 0)) {
    if (settings.onlyStage || settings.budget || settings.objective != Objective::Cost)
        throw std::invalid_argument("The oracle knows only the least cost over all stages, without a budget.");
    for (int stage = 0; stage < countOf(network.stages); ++stage) {
        const int first = countOf(prices_);
        prices_.resize(prices_.size() + network.corridors.size());
        for (int row = 0; const Corridor& corridor : network.corridors)
            prices_[first + leadingRow(network, row++)] +=
                decimal(network.discountFactor(stage)) * decimal(corridor.cost);
        for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario) {
            for (int outage = 0; outage < countOf(model_.outages()); ++outage)
                contingencies_.push_back({stage, scenario, outage});
        }
    }
}

Rational ExactCheck::cost(const Plan& plan) const {
    Rational total;
    for (int cell = 0; const int count : plan.counts()) {
        if (count != 0)
            total += count * prices_[cell];
        ++cell;
    }
    return total;
}

const Shedding& ExactCheck::sheddingIn(const Plan& plan, const Contingency& contingency) {
    const Outage& outage = model_.outages()[contingency.outage];
    const std::vector<int> standing = circuitsUnder(network_, plan, contingency.stage);
    // An outage that finds nothing to take out leaves the network intact.
    Snapshot snapshot{.condition = network_.condition(contingency.stage, contingency.scenario),
                      .duringOutage = strikes(outage, standing),
                      .powerLostIn = outage.takesMoreThanCircuits() ? outage.place : std::nullopt,
                      .circuits = outage.circuitsLeft(standing)};
    const auto [entry, isNew] = known_.try_emplace(std::move(snapshot));
    if (isNew)
        entry->second = model_.leastShedding(entry->first);
    return entry->second;
}

Shedding ExactCheck::sharedShedding(const Plan& plan, int condition) {
    if (!preventive_)
        return 0;
    const std::vector<int> standing = circuitsUnder(network_, plan, condition / countOf(network_.scenarios));
    const auto [entry, isNew] = knownShared_.try_emplace({.condition = condition, .circuits = standing});
    if (isNew) {
        std::vector<const Outage*> held;
        for (const Outage& outage : model_.outages()) {
            if (strikes(outage, standing) && isHeld(network_, condition, standing, outage))
                held.push_back(&outage);
        }
        entry->second = leastSharedShedding(model_, condition, standing, held);
    }
    return entry->second;
}

Shedding ExactCheck::worstShedding(const Plan& plan) {
    Rational worstMw;
    for (const Contingency& contingency : contingencies_) {
        const Shedding& shedMw = sheddingIn(plan, contingency);
        if (!shedMw)
            return std::nullopt;
        worstMw = std::max(worstMw, *shedMw);
    }
    for (int condition = 0; condition < network_.conditionCount(); ++condition) {
        const Shedding shedMw = sharedShedding(plan, condition);
        if (!shedMw)
            return std::nullopt;
        worstMw = std::max(worstMw, *shedMw);
    }
    return worstMw;
}

bool ExactCheck::isFeasible(const Plan& plan) {
    if (!keepsCircuitLimits(network_, plan))
        return false;
    const auto failed = std::ranges::find_if(
        contingencies_, [&](const Contingency& contingency) { return !isAllowed(sheddingIn(plan, contingency)); });
    if (failed != contingencies_.end()) {
        std::rotate(contingencies_.begin(), failed, failed + 1);
        return false;
    }
    for (int condition = network_.conditionCount() - 1; condition >= 0; --condition) {
        if (!isAllowed(sharedShedding(plan, condition)))
            return false;
    }
    return true;
}

std::optional<ExactCheck::Contingency> ExactCheck::find(const Situation& situation) const {
    for (const Contingency& own : contingencies_) {
        if (Situation{own.stage, own.scenario, model_.outages()[own.outage].place} == situation)
            return own;
    }
    return std::nullopt;
}

bool ExactCheck::serves(const Plan& plan, const Situation& situation) {
    const std::optional<Contingency> contingency = find(situation);
    return !contingency || isAllowed(sheddingIn(plan, *contingency));
}

bool ExactCheck::lacksSharedDispatch(const Plan& plan, const Situation& situation) {
    const std::optional<Contingency> contingency = find(situation);
    if (!contingency)
        return false;
    const int condition = network_.condition(situation.stage, situation.scenario);
    const std::vector<int> standing = circuitsUnder(network_, plan, situation.stage);
    const Outage& outage = model_.outages()[contingency->outage];
    const bool takesPart =
        !outage.place || (strikes(outage, standing) && isHeld(network_, condition, standing, outage));
    return takesPart && !isAllowed(sharedShedding(plan, condition));
}

const std::optional<Plan>& ExactCheck::cheapestPlan() {
    if (std::exchange(searched_, true))
        return cheapest_;
    const std::vector<Plan> plans = test::allPlans(withProjectsOnly(network_));
    std::multimap<Rational, const Plan*> byCost;
    for (const Plan& plan : plans)
        byCost.emplace(cost(plan), &plan);
    for (auto entry = byCost.begin(); entry != byCost.end() && !cheapest_; ++entry) {
        if (isFeasible(*entry->second))
            cheapest_ = *entry->second;
    }
    return cheapest_;
}

} // namespace gridwright::oracle
