// Dantzig and Wolfe's decomposition. A small LP finds the cheapest blend of the trials so far that keeps within the
// caps, and its multipliers are the prices of the next trial. Any trial shows that no year within the caps costs less
// than its own cost + prices · (amounts − caps). The search ends when the blend costs no more than that.
#include "engine/economy/caps.h"

#include "engine/lp/dual_simplex.h"

#include <cmath>

namespace gridwright {

std::optional<CapBlend> blendWithinCaps(const ByCap& caps, double highPrice, double mostCost,
                                        const std::function<std::optional<CapTrial>(const ByCap&)>& trial) {
    constexpr int mostTrials = 100;
    constexpr double scale = 1e4; // Of the LP's rows and costs, whose tolerances are absolute.
    std::vector<CapTrial> trials;
    ByCap prices{};
    double raisedPrice = highPrice / 100;
    bool isRaised =
        false; // Whether the prices are a guess, and not the LP's. They may then be far higher than need be.
    DualSimplex lp;
    while (countOf(trials) < mostTrials) {
        const std::optional<CapTrial> own = trial(prices);
        if (!own)
            return std::nullopt;
        trials.push_back(*own);
        const CapTrial& first = trials.front();
        const double costUnit = (std::abs(own->cost) + std::abs(first.cost) + 1) / scale;
        lp.clear();
        for (const CapTrial& each : trials)
            lp.addColumn((each.cost - first.cost) / costUnit, 0, 2);
        std::vector<double> row(trials.size(), scale);
        lp.addRow(row, scale, scale);
        const ByCap units{(first.amounts[0] + 1) / scale, (first.amounts[1] + 1) / scale};
        // An interior-point dispatch never quite stops a generator, so a cap gives way by a kilogram or so.
        const ByCap eased{caps[0] + 1e-3 + 1e-9 * first.amounts[0], caps[1] + 1e-3 + 1e-9 * first.amounts[1]};
        for (const int cap : {0, 1}) {
            std::ranges::transform(trials, row.begin(),
                                   [&](const CapTrial& each) { return each.amounts[cap] / units[cap]; });
            lp.addRow(row, -infinity, eased[cap] / units[cap]);
        }
        const double bound = own->cost + chargeAt(prices, own->amounts) - chargeAt(prices, eased);
        if (bound > 4 * mostCost)
            return CapBlend{prices, {}};
        if (lp.solve() != DualSimplex::Outcome::Optimal) {
            if (raisedPrice > 1e6 * highPrice)
                return std::nullopt;
            prices = {std::isfinite(caps[0]) ? raisedPrice : 0, std::isfinite(caps[1]) ? raisedPrice : 0};
            raisedPrice *= 10;
            isRaised = true;
            continue;
        }
        CapBlend blend{prices, {}, first.cost + costUnit * lp.objective()};
        const ByCap next{std::max(-lp.multiplier(1), 0.0) * costUnit / units[0],
                         std::max(-lp.multiplier(2), 0.0) * costUnit / units[1]};
        const auto isSteady = [&](int cap) { return std::abs(next[cap] - prices[cap]) <= 1e-10 * prices[cap]; };
        if (!isRaised && (blend.cost - bound <= 1e-9 * scale * costUnit || (isSteady(0) && isSteady(1)))) {
            for (int place = 0; place < countOf(trials); ++place) {
                if (lp.value(place) > 0)
                    blend.parts.push_back({trials[place].prices, lp.value(place)});
            }
            return blend;
        }
        prices = next;
        isRaised = false;
    }
    return std::nullopt;
}

} // namespace gridwright
