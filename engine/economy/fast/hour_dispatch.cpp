#include "engine/economy/fast/hour_dispatch.h"

#include "engine/lp/dense.h"

namespace gridwright {

void HourDispatch::start(const DispatchSetup& setup) {
    if (setup.market != market_ || setup.capPrices != capPrices_) {
        market_ = setup.market;
        capPrices_ = setup.capPrices;
        mostMw_ = economy_->mostMw(*market_);
        mostCost_ = economy_->mostCurrency(*market_, capPrices_);
        tie_ = 1e-11 * std::max({market_->unservedPrice(), mostCost_ / (mostMw_ + 1), 1e-3});
    }
    limits_.set(setup);
    needsRestart_ = true;
}

void HourDispatch::tidy() {
    needsRestart_ = limits_.clearIfOvergrown() || needsRestart_;
}

void HourDispatch::restart() {
    lp_.clear(tie_, toleranceMw());
    for (const Offer& offer : market_->offers()) {
        slopes_ = offer.prices;
        for (double& slope : slopes_)
            slope += chargeAt(capPrices_, offer.capAmounts);
        lp_.addColumn(offer.pointsMw, slopes_, offer.firstCost);
    }
    lp_.endSharedColumns();
    firstDifferences_.assign(limits_.situationCount(), -1);
}

void HourDispatch::dispatch(std::span<const double> shares, double impossibleCost, DispatchedHour& hour) {
    sizes_.resize(market_->offers().size());
    std::ranges::transform(market_->offers(), sizes_.begin(), [&, &counts = setup().counts](const Offer& offer) {
        return offer.kind == Offer::Kind::Store ? 0 : offer.sizeIn(shares, counts);
    });
    hour.outcome = DispatchedHour::Outcome::Undecided;
    if (!needsRestart_) {
        lp_.resize(sizes_);
        hour.outcome = attempt(impossibleCost, hour);
    }
    if (hour.outcome == DispatchedHour::Outcome::Undecided) {
        restart();
        lp_.resize(sizes_);
        hour.outcome = attempt(impossibleCost, hour);
    }
    needsRestart_ = hour.outcome != DispatchedHour::Outcome::Dispatched;
    describe(shares, hour);
}

void HourDispatch::describe(std::span<const double> shares, DispatchedHour& hour) {
    const std::span<const Offer> offers = market_->offers();
    hour.dispatchMw.assign(lp_.values().begin(), lp_.values().begin() + countOf(offers));
    hour.levelsMwh.clear();
    hour.storedValues.clear();
    hour.capAmounts = {};
    for (int offer = 0; offer < countOf(offers) && economy_->hasCaps(); ++offer) {
        for (const int cap : {0, 1})
            hour.capAmounts[cap] += offers[offer].capAmounts[cap] * hour.dispatchMw[offer];
    }
    hour.cost -= chargeAt(capPrices_, hour.capAmounts);
    hour.bindings.clear();
    for (const PiecewiseSimplex::Watched& row : lp_.rows()) {
        if (row.multiplier != 0 && hour.outcome != DispatchedHour::Outcome::Undecided)
            hour.bindings.push_back({&limits_.limit(*row.row), row.multiplier});
    }
    if (limits_.situationCount() > 1)
        std::ranges::sort(hour.bindings, {}, [](const DispatchedHour::Binding& own) { return own.limit->key; });
    hour.unitDuals.clear();
    for (const int place : market_->candidates()) {
        const Offer& offer = offers[place];
        hour.unitDuals.push_back(shares[offer.profile] *
                                 offer.leastNetCost(hour.priceOf(place) - chargeAt(capPrices_, offer.capAmounts)));
    }
}

/// False if the LP has one of them already, and so disagrees with the power flow.
bool HourDispatch::watchBroken() {
    for (const NetworkLimit* limit : broken_) {
        if (lp_.isWatched(limit->row))
            return false;
        if (int& first = firstDifferences_[limit->situation]; first < 0) {
            first = lp_.columnCount();
            for (const MixedNetwork::Difference& own : limits_.differencesIn(limit->situation))
                lp_.addColumn(std::array{own.range.minMw, own.range.nearestTo(0), own.range.maxMw},
                              std::array{0.0, 0.0});
        }
        lp_.watch(limit->row, firstDifferences_[limit->situation]);
    }
    return true;
}

/// An answer counts only if a power flow finds no broken limit, and the dual value meets the cost.
DispatchedHour::Outcome HourDispatch::attempt(double impossibleCost, DispatchedHour& hour) {
    using enum DispatchedHour::Outcome;
    for (int refreshesLeft = 2;;) {
        const PiecewiseSimplex::Outcome outcome = lp_.solve();
        if (outcome == PiecewiseSimplex::Outcome::Infeasible) {
            lp_.followProof(std::max(impossibleCost, 0.0) + 4 * mostCost_ + 1);
            const PiecewiseSimplex::DualValue dual = lp_.dualValue();
            hour.offersDual = dual.shared;
            return dual.total > 2 * mostCost_ ? Impossible : Undecided;
        }
        // A power flow rounds differently from a row, so it allows a little more.
        const bool isSound =
            outcome == PiecewiseSimplex::Outcome::Optimal &&
            limits_.findBroken(lp_.values(), firstDifferences_, 10 * lp_.tolerance(), hour.circuitFlowsMw, broken_);
        if (isSound && broken_.empty()) {
            const PiecewiseSimplex::DualValue dual = lp_.dualValue();
            hour.cost = lp_.cost();
            hour.offersDual = dual.shared;
            if (std::abs(hour.cost - dual.total) <= allowedGap(hour.cost))
                return Dispatched;
        } else if (isSound && watchBroken()) {
            continue;
        }
        if (refreshesLeft-- == 0 || !lp_.refresh())
            return Undecided;
    }
}

void addBusPrices(std::span<const DispatchedHour::Binding> bindings, std::span<double> prices) {
    for (const DispatchedHour::Binding& binding : bindings)
        addScaled(prices.data(), binding.limit->byBus.data(), binding.multiplier, countOf(prices));
}

} // namespace gridwright
