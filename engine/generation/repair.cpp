#include "engine/generation/repair.h"

#include "engine/model/random.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

StateCost PlanEvaluator::costOf(int stage, const Counts& state) {
    constexpr std::size_t mostKnown = 1'000'000;
    if (known_.size() > mostKnown)
        known_.clear();
    std::uint64_t key = mixBits(static_cast<std::uint64_t>(stage) + 1);
    for (const int count : state)
        key = mixBits(key + static_cast<std::uint64_t>(count) + 1);
    const auto [entry, isNew] = known_.try_emplace(key);
    if (isNew)
        entry->second = costing_.costOf(stage, state, scratch_);
    return entry->second;
}

double PlanEvaluator::outsideBandsMw(int stage, const Counts& state) {
    const StageCosting& limits = costing_.stage(stage);
    const auto outside = [](double mw, double least, double most) { return std::max({least - mw, mw - most, 0.0}); };
    fuelMw_ = limits.existingByFuelMw;
    double totalMw = limits.existingMw;
    for (int type = 0; type < costing_.types(); ++type) {
        const double mw = state[type] * costing_.unitMw(type);
        totalMw += mw;
        fuelMw_[costing_.fuel(type)] += mw;
    }
    double sumMw = outside(totalMw, limits.leastMw, limits.mostMw);
    for (int fuel = 0; fuel < countOf(fuelMw_); ++fuel)
        sumMw += outside(fuelMw_[fuel], costing_.leastShare(fuel) * totalMw, costing_.mostShare(fuel) * totalMw);
    return sumMw;
}

PlanEvaluator::Evaluation PlanEvaluator::evaluate(const Plan& plan) {
    Evaluation sum;
    Counts state(costing_.types());
    for (int stage = 0; stage < costing_.stages(); ++stage) {
        const StageCosting& limits = costing_.stage(stage);
        double breachMw = 0;
        for (int type = 0; type < costing_.types(); ++type) {
            const int added = plan.at(stage, type);
            state[type] += added;
            breachMw += costing_.unitMw(type) *
                        std::max({added - limits.mostAdded[type], state[type] - limits.mostBuilt[type], -added, 0});
        }
        const auto [cost, lolp] = costOf(stage, state);
        breachMw += outsideBandsMw(stage, state);
        // As a rule of thumb, 3 % more capacity divides the LOLP by e.
        if (lolp > costing_.mostLolp())
            breachMw += 0.03 * limits.leastMw * std::log(lolp / costing_.mostLolp());
        sum.cost += cost;
        // Missing a limit by a hair must count too, or a search would settle there.
        sum.breachMw += breachMw > 0 ? breachMw + 0.01 * limits.leastMw : 0;
    }
    return sum;
}

/// One unit more or less or, if neither helps, one of each.
bool PlanEvaluator::stepTowardBands(int stage, Counts& state, const Counts& least, const Counts& most) {
    const double beforeMw = outsideBandsMw(stage, state);
    if (beforeMw == 0)
        return false;
    constexpr int none = -1;
    const auto shift = [&](int up, int down, int units) {
        if (up != none)
            state[up] += units;
        if (down != none)
            state[down] -= units;
    };
    double bestGain = 0;
    std::pair best(none, none);
    const auto consider = [&](int up, int down) {
        if ((up != none && state[up] >= most[up]) || (down != none && state[down] <= least[down]))
            return;
        shift(up, down, 1);
        const double gainMw = beforeMw - outsideBandsMw(stage, state);
        shift(up, down, -1);
        if (const double gain = gainMw / prices_[up != none ? up : down]; gainMw > 1e-9 * beforeMw && gain > bestGain) {
            bestGain = gain;
            best = {up, down};
        }
    };
    for (int type = 0; type < costing_.types(); ++type) {
        consider(type, none);
        consider(none, type);
    }
    for (int up = 0; up < costing_.types() && bestGain == 0; ++up) {
        for (int down = 0; down < costing_.types(); ++down)
            consider(up, down);
    }
    shift(best.first, best.second, 1);
    return bestGain > 0;
}

bool PlanEvaluator::addForReliability(int stage, Counts& state, const Counts& most) {
    if (costOf(stage, state).lolp <= costing_.mostLolp())
        return false;
    const auto pricePerMw = [&](int type) { return prices_[type] / costing_.unitMw(type); };
    std::optional<int> best;
    for (int type = 0; type < costing_.types(); ++type) {
        ++state[type];
        if (state[type] <= most[type] && (!best || pricePerMw(type) < pricePerMw(*best)) &&
            outsideBandsMw(stage, state) == 0)
            best = type;
        --state[type];
    }
    if (best)
        ++state[*best];
    return best.has_value();
}

void PlanEvaluator::repair(Plan& plan, std::span<const double> factors) {
    const int types = costing_.types();
    Counts wanted(types);
    Counts before(types);
    Counts most(types);
    Counts state(types);
    prices_.resize(types);
    for (int stage = 0; stage < costing_.stages(); ++stage) {
        const StageCosting& limits = costing_.stage(stage);
        for (int type = 0; type < types; ++type) {
            wanted[type] += plan.at(stage, type);
            most[type] = std::min(before[type] + limits.mostAdded[type], limits.mostBuilt[type]);
            state[type] = std::clamp(wanted[type], before[type], most[type]);
            prices_[type] = std::max(limits.rent[type], 1e-9) * (factors.empty() ? 1 : factors[type]);
        }
        while (stepTowardBands(stage, state, before, most) || addForReliability(stage, state, most)) {
        }
        for (int type = 0; type < types; ++type)
            plan.at(stage, type) = state[type] - before[type];
        before = state;
    }
}

} // namespace gridwright
