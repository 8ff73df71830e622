#pragma once

#include "engine/economy/fast/network_limits.h"

namespace gridwright {

/// An hour's cheapest dispatch, and the multipliers that prove it. Costs are in the currency.
struct DispatchedHour {
    enum class Outcome {
        Dispatched,
        Impossible, ///< The multipliers prove that no dispatch keeps within the limits.
        Undecided,
    };
    struct Binding {
        const NetworkLimit* limit = nullptr;
        double multiplier = 0;
    };

    Outcome outcome = Outcome::Undecided;

    // Of a dispatched hour.
    double cost = 0; ///< Without the caps' prices.
    ByCap capAmounts{};
    std::vector<double> dispatchMw;     ///< By offer.
    std::vector<double> circuitFlowsMw; ///< Of the intact network.
    std::vector<double> levelsMwh; ///< By reservoir, at the end of the hour. This and the next may be empty for zeros.

    // Of any hour that is not undecided.
    std::vector<double> storedValues; ///< By reservoir: what one more MWh in it would save, times the hours' weights.
    std::vector<Binding> bindings;    ///< In the order of their situations.
    /// The least that offers and reservoirs can cost, less what they are paid at the prices that the multipliers make.
    double offersDual = 0;
    std::vector<double> unitDuals; ///< By candidate of the market: what one more unit adds to that.

    /// What the multipliers pay for a MW of the offer.
    double priceOf(int offer) const {
        double price = 0;
        for (const Binding& binding : bindings)
            price += binding.multiplier * binding.limit->row.coefficients[offer];
        return price;
    }
};

/// By bus: what the bindings make one more MWh of load cost.
void addBusPrices(std::span<const DispatchedHour::Binding> bindings, std::span<double> prices);

} // namespace gridwright
