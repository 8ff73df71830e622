#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

namespace gridwright {

/// A value for each of the caps on a year: first for its tonnes of CO2, and then for its conventional MWh.
using ByCap = std::array<double, 2>;

inline double chargeAt(const ByCap& prices, const ByCap& amounts) {
    return (prices[0] > 0 ? prices[0] * amounts[0] : 0) + (prices[1] > 0 ? prices[1] * amounts[1] : 0);
}

/// The cheapest dispatch of a year when each cap has a price. Costs are in the currency, and leave those prices out.
struct CapTrial {
    ByCap prices{};
    double cost = 0;
    ByCap amounts{};

    void add(double ownCost, const ByCap& ownAmounts, double weight) {
        cost += weight * ownCost;
        amounts = {amounts[0] + weight * ownAmounts[0], amounts[1] + weight * ownAmounts[1]};
    }
};

/// The cheapest year within the caps is a blend of a few trials' dispatches.
struct CapBlend {
    struct Part {
        ByCap prices{};
        double share = 1;
    };

    ByCap prices{}; ///< They prove it.
    std::vector<Part> parts = std::vector<Part>(1);
    double cost = 0;

    /// If not, the prices prove that no dispatch keeps within the caps.
    bool isPossible() const { return !parts.empty(); }
};

/// Nothing if a trial gives nothing, or no price that was tried keeps a dispatch within the caps. `highPrice` is about
/// what would stop every generator, and no year costs more than `mostCost`.
std::optional<CapBlend> blendWithinCaps(const ByCap& caps, double highPrice, double mostCost,
                                        const std::function<std::optional<CapTrial>(const ByCap&)>& trial);

} // namespace gridwright
