#include "engine/economy/fast/hour_dispatch.h"

#include "engine/lp/dense.h"

#include <cmath>
#include <utility>

namespace gridwright {

void HourDispatch::start(const Market& market, std::span<const CircuitMix> mixes) {
    if (std::exchange(market_, &market) != &market) {
        mostMw_ = economy_->mostMw(market);
        mostCost_ = economy_->mostCurrency(market);
        tie_ = 1e-11 * std::max({market.unservedPrice(), mostCost_ / (mostMw_ + 1), 1e-3});
    }
    mixes_.assign(mixes.begin(), mixes.end());
    needsRestart_ = true;
}

void HourDispatch::start(const Market& market, std::span<const int> circuits) {
    std::vector<CircuitMix> mixes(circuits.size());
    std::ranges::transform(circuits, mixes.begin(), [](int count) { return CircuitMix{count, count}; });
    start(market, mixes);
}

void HourDispatch::restart() {
    lp_.clear(tie_, 1e-8 + 1e-12 * mostMw_);
    for (const Offer& offer : market_->offers())
        lp_.addColumn(offer.pointsMw, offer.prices, offer.firstCost);
    lp_.endSharedColumns();
    limits_.restart(*market_, mixes_);
}

HourDispatch::Outcome HourDispatch::dispatch(std::span<const double> shares, double impossibleCost) {
    sizes_.resize(market_->offers().size());
    std::ranges::transform(market_->offers(), sizes_.begin(),
                           [&](const Offer& offer) { return shares[offer.profile]; });
    Outcome outcome = Outcome::Undecided;
    if (!needsRestart_ && !limits_.isOvergrown()) {
        lp_.resize(sizes_);
        outcome = attempt(impossibleCost);
    }
    if (outcome == Outcome::Undecided) {
        restart();
        lp_.resize(sizes_);
        outcome = attempt(impossibleCost);
    }
    needsRestart_ = outcome != Outcome::Dispatched;
    bindings_.clear();
    for (const PiecewiseSimplex::Watched& row : lp_.rows()) {
        if (row.multiplier != 0 && outcome != Outcome::Undecided)
            bindings_.push_back({&limits_.limit(*row.row), row.multiplier});
    }
    if (economy_->problem().hasOutages())
        std::ranges::sort(bindings_, {},
                          [](const Binding& own) { return std::pair(own.limit->situation, own.limit->row.id); });
    return outcome;
}

/// An answer counts only if a power flow finds no broken limit, and the dual value meets the cost.
HourDispatch::Outcome HourDispatch::attempt(double impossibleCost) {
    for (int refreshesLeft = 2;;) {
        const PiecewiseSimplex::Outcome outcome = lp_.solve();
        if (outcome == PiecewiseSimplex::Outcome::Infeasible) {
            lp_.followProof(std::max(impossibleCost, 0.0) + 4 * mostCost_ + 1);
            const PiecewiseSimplex::DualValue dual = lp_.dualValue();
            offersDual_ = dual.shared;
            return dual.total > 2 * mostCost_ ? Outcome::Impossible : Outcome::Undecided;
        }
        const NetworkLimits::Finding finding =
            outcome == PiecewiseSimplex::Outcome::Optimal ? limits_.addBroken(lp_) : NetworkLimits::Finding::Trouble;
        if (finding == NetworkLimits::Finding::Added)
            continue;
        if (finding == NetworkLimits::Finding::None) {
            const PiecewiseSimplex::DualValue dual = lp_.dualValue();
            cost_ = lp_.cost();
            offersDual_ = dual.shared;
            if (std::abs(cost_ - dual.total) <= 1e-8 * std::abs(cost_) + 4 * tie_ * (mostMw_ + 100))
                return Outcome::Dispatched;
        }
        if (refreshesLeft-- == 0 || !lp_.refresh())
            return Outcome::Undecided;
    }
}

void HourDispatch::addPrices(std::span<const Binding> bindings, std::span<double> prices) {
    for (const Binding& binding : bindings)
        addScaled(prices.data(), binding.limit->byBus.data(), binding.multiplier, countOf(prices));
}

} // namespace gridwright
