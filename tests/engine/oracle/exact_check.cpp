#include "tests/engine/oracle/exact_check.h"

#include "tests/support/cases.h"

#include <stdexcept>
#include <utility>

namespace gridwright::oracle {
namespace {

/// The intact network comes first.
std::vector<std::vector<int>> lossesToWithstand(const Case& network, const Settings& settings) {
    std::vector<std::vector<int>> losses(1);
    for (int corridor = 0; settings.security == Security::SingleOutage && corridor < countOf(network.corridors);
         ++corridor)
        losses.push_back({corridor});
    return losses;
}

bool keepsCircuitLimits(const Case& network, const Plan& plan) {
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        const int total = plan.total(row);
        if (network.isLive(corridor) ? total < corridor.minNew || total > corridor.maxNew : total != 0)
            return false;
    }
    return true;
}

} // namespace

ExactCheck::ExactCheck(const Case& network, const Settings& settings, double marginMw)
    : network_(network), model_(network, settings, decimal(marginMw)),
      allowedMw_(std::max<Rational>(decimal(settings.shedToleranceMw) + decimal(1e-6) + decimal(marginMw), 0)) {
    if (settings.onlyStage || settings.budget || settings.objective != Objective::Cost)
        throw std::invalid_argument("The oracle knows only the least cost over all stages, without a budget.");
    for (int stage = 0; stage < countOf(network.stages); ++stage) {
        for (const Corridor& corridor : network.corridors)
            prices_.emplace_back(decimal(network.discountFactor(stage)) * decimal(corridor.cost));
        for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario) {
            for (const std::vector<int>& lost : lossesToWithstand(network, settings))
                contingencies_.push_back({stage, scenario, lost});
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
    Snapshot snapshot{.condition = network_.condition(contingency.stage, contingency.scenario)};
    snapshot.circuits.reserve(network_.corridors.size());
    for (int row = 0; const Corridor& corridor : network_.corridors) {
        const int built = plan.builtBy(contingency.stage, row++);
        snapshot.circuits.push_back(network_.isLive(corridor) ? corridor.existing + built : 0);
    }
    // Losing a circuit that is not there leaves the network intact.
    for (const int corridor : contingency.lost) {
        if (snapshot.circuits[corridor] > 0) {
            --snapshot.circuits[corridor];
            snapshot.duringOutage = true;
        }
    }
    const auto [entry, isNew] = known_.try_emplace(std::move(snapshot));
    if (isNew)
        entry->second = model_.leastShedding(entry->first);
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
    return worstMw;
}

bool ExactCheck::isFeasible(const Plan& plan) {
    if (!keepsCircuitLimits(network_, plan))
        return false;
    const auto failed = std::ranges::find_if(contingencies_, [&](const Contingency& contingency) {
        const Shedding& shedMw = sheddingIn(plan, contingency);
        return !shedMw || *shedMw > allowedMw_;
    });
    if (failed == contingencies_.end())
        return true;
    std::rotate(contingencies_.begin(), failed, failed + 1);
    return false;
}

const std::optional<Plan>& ExactCheck::cheapestPlan() {
    if (std::exchange(searched_, true))
        return cheapest_;
    const std::vector<Plan> plans = test::allPlans(network_);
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
