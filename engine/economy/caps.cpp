// Dantzig and Wolfe's decomposition. A small LP finds the cheapest blend of the trials so far that keeps within the caps,
// and its multipliers are the prices of the next trial. Any trial shows that no year within the caps costs less than
// its own cost + prices · (amounts − caps). The search ends when the blend costs no more than that.
#include "engine/economy/caps.h"

#include "engine/lp/dual_simplex.h"

#include <cmath>

namespace gridwright {

std::optional<CapBlend> blendWithinCaps(const ByCap& caps, double highPrice, const std::function<std::optional<CapTrial>(const ByCap&)>& trial) {
    constexpr int mostTrials = 100;
    constexpr double roundingShare = 1e-10;
    constexpr double scale = 1e4; // Of the LP's rows and costs, whose tolerances are absolute.
    std::vector<CapTrial> trials;
    CapBlend blend;
    ByCap prices{};
    double bound = -infinity;
    double raisedPrice = highPrice / 100;
    DualSimplex lp;
    while (countOf(trials) < mostTrials) {
        const std::optional<CapTrial> own = trial(prices);
        if (!own)
            return std::nullopt;
        trials.push_back(*own);
        if (const double value = own->cost + chargeAt(prices, own->amounts) - chargeAt(prices, caps); value > bound) {
            bound = value;
            blend.prices = prices;
        }
        const CapTrial& first = trials.front();
        const double costUnit = (std::abs(bound) + std::abs(first.cost) + 1) / scale;
        lp.clear();
        for (const CapTrial& each : trials)
            lp.addColumn((each.cost - first.cost) / costUnit, 0, 2);
        std::vector<double> row(trials.size(), scale);
        lp.addRow(row, scale, scale);
        const ByCap units{(first.amounts[0] + 1) / scale, (first.amounts[1] + 1) / scale};
        for (const int cap : {0, 1}) {
            std::ranges::transform(trials, row.begin(), [&](const CapTrial& each) { return each.amounts[cap] / units[cap]; });
            lp.addRow(row, -infinity, caps[cap] / units[cap] + roundingShare * scale);
        }
        if (lp.solve() != DualSimplex::Outcome::Optimal) {
            prices = {std::isfinite(caps[0]) ? raisedPrice : 0, std::isfinite(caps[1]) ? raisedPrice : 0};
            if ((raisedPrice *= 10) > 1e6 * highPrice)
                return std::nullopt;
            continue;
        }
        blend.cost = first.cost + costUnit * lp.objective();
        const ByCap next{std::max(-lp.multiplier(1), 0.0) * costUnit / units[0], std::max(-lp.multiplier(2), 0.0) * costUnit / units[1]};
        if (blend.cost - bound <= 10 * roundingShare * scale * costUnit || next == prices) {
            blend.parts.clear();
            for (int place = 0; place < countOf(trials); ++place) {
                if (lp.value(place) > 0)
                    blend.parts.push_back({trials[place].prices, lp.value(place)});
            }
            return blend;
        }
        prices = next;
    }
    return std::nullopt;
}

} // namespace gridwright
