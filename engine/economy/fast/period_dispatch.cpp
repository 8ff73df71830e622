// Stores tie a period's hours together. The hours are first dispatched one by one with idle stores, which shows the
// limits and the offers that matter in each. An interior-point method then solves the whole period with only those.
// Power flows and prices show whether anything else matters; if so it is added, and the period is solved again.
//
// With a value v for each hour's stored MWh, the levels' equations drop out of the dual. An hour of one store adds
//
//     power · min(0, w · price − v · t · charge efficiency) + power · min(0, v · t / discharge efficiency − w · price)
//     + energy · min(0, v − kept · next v) − inflow · t · max(v, 0),
//
// where w is its weight and t its duration. A starting level takes v · kept · level off the first hour.
#include "engine/economy/fast/period_dispatch.h"

namespace gridwright {

void PeriodDispatch::start(const DispatchSetup& setup) {
    idle_.start(setup);
    standing_.clear();
    absent_.clear();
    for (int place = 0; const Reservoir& own : setup.market->reservoirs()) {
        const std::optional<int> project = setup.market->offers()[own.charge].project;
        (project && setup.counts[*project] == 0 ? absent_ : standing_).push_back(place++);
    }
}

std::span<DispatchedHour> PeriodDispatch::dispatch(const HourSet& hours, int first, double impossibleCost) {
    using enum DispatchedHour::Outcome;
    const std::size_t count = hours.endOfPeriod(first) - first;
    store_.resize(std::max(store_.size(), count));
    hours_ = std::span(store_).first(count);
    hourSet_ = &hours;
    first_ = first;
    idle_.tidy();
    DispatchedHour::Outcome worst = Dispatched;
    meanWeight_ = 0;
    for (int hour = first; DispatchedHour & own : hours_) {
        const double weight = hours.weight(hour);
        own.outcome = Undecided;
        if (!stop_.stop_requested())
            idle_.dispatch(hours.shares(hour), weight > 0 ? impossibleCost / weight : 0, own);
        worst = std::max(worst, own.outcome);
        meanWeight_ += weight / countOf(hours_);
        ++hour;
    }
    if (standing_.empty() && (absent_.empty() || candidates_ == Candidates::Ignored))
        return hours_;

    steps_.resize(count);
    for (int step = 0; step < countOf(hours_); ++step) {
        steps_[step].start(idle_.limits(), hours, first + step, hours.weight(first + step) / meanWeight_);
        hours_[step].storedValues.assign(standing_.size() + absent_.size(), 0);
    }
    if (!standing_.empty() || worst == Undecided) {
        worst = worst == Undecided ? Undecided : dispatchStores(worst == Dispatched);
        for (DispatchedHour& own : hours_)
            own.outcome = worst;
    }
    if (worst == Undecided)
        return hours_;
    if (!absent_.empty() && candidates_ == Candidates::Valued)
        valueAbsentStores();
    addStoreDuals(absent_);
    return hours_;
}

void PeriodDispatch::startChain(std::span<const int> reservoirs) {
    const DispatchSetup& setup = idle_.setup();
    const bool areAbsent = reservoirs.data() == absent_.data();
    chain_.steps.resize(hours_.size());
    chain_.levelUppers.clear();
    for (const int place : reservoirs) {
        const Reservoir& own = setup.market->reservoirs()[place];
        const std::optional<int> project = setup.market->offers()[own.charge].project;
        chain_.levelUppers.push_back(own.store.energyMwh * (project && !areAbsent ? setup.counts[*project] : 1));
    }
    for (int step = 0; step < countOf(hours_); ++step) {
        if (areAbsent)
            steps_[step].writeAtPrices(hours_[step], reservoirs, step == 0, chain_.steps[step]);
        else
            steps_[step].write(reservoirs, step == 0, chain_.steps[step]);
    }
    solver_.start(chain_);
}

void PeriodDispatch::readValues(std::span<const int> reservoirs) {
    for (int step = 0; step < countOf(hours_); ++step) {
        for (int row = chain_.steps[step].rowCount() - countOf(reservoirs); const int place : reservoirs)
            hours_[step].storedValues[place] = -meanWeight_ * solver_.multiplier(step, row++);
    }
}

DispatchedHour::Outcome PeriodDispatch::dispatchStores(bool isIdlePossible) {
    using enum DispatchedHour::Outcome;
    constexpr int neighbours = 2;
    const int count = countOf(hours_);
    double gap = 0; // In the chain's costs, whose hours have the mean weight 1.
    for (int step = 0; step < count; ++step) {
        for (int other = std::max(step - neighbours, 0); other <= std::min(step + neighbours, count - 1); ++other) {
            for (const DispatchedHour::Binding& binding : hours_[other].bindings)
                steps_[step].addLimit(binding.limit);
        }
        gap += idle_.allowedGap(isIdlePossible ? hours_[step].cost : 0) / 4;
    }
    for (int step = 0; step < count; ++step)
        steps_[step].openAround(hours_[step], !isIdlePossible);

    for (bool hasWidened = true; hasWidened;) {
        startChain(standing_);
        // A rough answer mostly shows what is missing.
        for (const double roughness : {1e4, 1.0}) {
            if (stop_.stop_requested())
                return Undecided;
            const bool isSolved = solver_.solve(roughness * idle_.toleranceMw(), roughness * gap);
            bool isSound = true;
            hasWidened = false;
            for (int step = 0; step < count; ++step) {
                steps_[step].read(solver_, step, standing_, hours_[step]);
                hasWidened = steps_[step].widen(hours_[step], roughness * gap / count / 10,
                                                30 * roughness * idle_.toleranceMw(), isSound) ||
                             hasWidened;
            }
            if (hasWidened && (isSolved || isIdlePossible))
                break;
            if (isSolved && roughness > 1)
                continue;
            readValues(standing_);
            addStoreDuals(standing_);
            const auto [cost, dual] = periodValues();
            if (dual > 2 * count * idle_.mostCost())
                return Impossible;
            if (isSound && solver_.residual() <= 30 * idle_.toleranceMw() &&
                cost - dual <= 20 * gap + PeriodStep::wearShare * count * idle_.mostCost())
                return Dispatched;
            if (hasWidened)
                break;
        }
    }
    return Undecided;
}

/// The cost with the caps' prices, and the dual value.
std::pair<double, double> PeriodDispatch::periodValues() const {
    double cost = 0;
    double dual = 0;
    for (int step = 0; const DispatchedHour& own : hours_) {
        const double weight = hourSet_->weight(first_ + step) / meanWeight_;
        cost += weight * (own.cost + chargeAt(idle_.setup().capPrices, own.capAmounts));
        dual += weight * (own.offersDual + steps_[step++].networkDual(own));
    }
    return {cost, dual};
}

void PeriodDispatch::valueAbsentStores() {
    startChain(absent_);
    double most = 0;
    for (const ChainLp::Step& step : chain_.steps) {
        for (int column = 0; column < step.columnCount(); ++column)
            most += std::abs(step.costs[column]) * step.uppers[column];
    }
    solver_.solve(1e-4 * std::ranges::min(chain_.levelUppers), 1e-5 * most);
    readValues(absent_);
}

void PeriodDispatch::addStoreDuals(std::span<const int> reservoirs) {
    const DispatchSetup& setup = idle_.setup();
    const std::span<const int> candidates = setup.market->candidates();
    for (const int place : reservoirs) {
        const Reservoir& own = setup.market->reservoirs()[place];
        const Store& store = own.store;
        const std::optional<int> project = setup.market->offers()[own.charge].project;
        for (int step = 0; step < countOf(hours_); ++step) {
            DispatchedHour& hour = hours_[step];
            const int next = (step + 1) % countOf(hours_);
            const double weight = hourSet_->weight(first_ + step);
            const double duration = hourSet_->duration(first_ + step);
            const double price = weight * hour.priceOf(own.charge);
            const double value = hour.storedValues[place];
            const double nextValue = next == 0 && store.startMwh ? 0
                                                                 : own.keptOver(hourSet_->duration(first_ + next)) *
                                                                       hours_[next].storedValues[place];
            const double dual =
                store.powerMw * std::min(0.0, price - value * duration * store.chargeEfficiency) +
                store.powerMw * std::min(0.0, value * duration / store.dischargeEfficiency - price) +
                store.energyMwh * std::min(0.0, value - nextValue) -
                store.inflowMw * hourSet_->shares(first_ + step)[own.inflowProfile] * duration * std::max(value, 0.0) -
                (step == 0 ? value * own.keptOver(duration) * store.startMwh.value_or(0) : 0);
            hour.offersDual += (project ? setup.counts[*project] : 1) * dual / weight;
            if (project) {
                const auto candidate = std::ranges::lower_bound(candidates, own.charge) - candidates.begin();
                hour.unitDuals[candidate] = dual / weight;
                hour.unitDuals[candidate + 1] = 0;
            }
        }
    }
}

} // namespace gridwright
