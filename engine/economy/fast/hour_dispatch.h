#pragma once

#include "engine/economy/fast/network_limits.h"

namespace gridwright {

/// The cheapest dispatch of one hour after another, each from the basis of the last. Costs are in the currency.
class HourDispatch {
public:
    enum class Outcome {
        Dispatched,
        Impossible, ///< The multipliers prove that no dispatch keeps within the limits.
        Undecided,
    };
    struct Binding {
        const NetworkLimit* limit = nullptr;
        double multiplier = 0;
    };

    explicit HourDispatch(const Economy& economy) : economy_(&economy), limits_(economy) {}

    /// What follows does not depend on what came before. The mixes are by corridor.
    void start(const Market& market, std::span<const CircuitMix> mixes);
    /// The same for the circuits of a plan.
    void start(const Market& market, std::span<const int> circuits);
    /// The multipliers of an impossible hour prove at least `impossibleCost`.
    Outcome dispatch(std::span<const double> shares, double impossibleCost = 0);

    double cost() const { return cost_; }
    /// The most that an hour of the market can cost or earn.
    double mostCost() const { return mostCost_; }
    /// By offer.
    std::span<const double> dispatchMw() const { return lp_.values().first(market_->offers().size()); }
    /// In the order of their situations. There are none for an undecided hour.
    std::span<const Binding> bindings() const { return bindings_; }
    /// The least that the offers can cost, less what they are paid at the prices that the multipliers make.
    double offersDual() const { return offersDual_; }
    /// By bus: what the bindings make one more MWh of load cost.
    static void addPrices(std::span<const Binding> bindings, std::span<double> prices);

    NetworkLimits& limits() { return limits_; }

private:
    void restart();
    Outcome attempt(double impossibleCost);

    const Economy* economy_;
    const Market* market_ = nullptr;
    std::vector<CircuitMix> mixes_;
    NetworkLimits limits_;
    PiecewiseSimplex lp_;
    double tie_ = 0;
    double mostMw_ = 0;
    double mostCost_ = 0;
    bool needsRestart_ = true;
    std::vector<double> sizes_;
    double cost_ = 0;
    double offersDual_ = 0;
    std::vector<Binding> bindings_;
};

} // namespace gridwright
