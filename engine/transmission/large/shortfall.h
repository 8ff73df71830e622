#pragma once

#include "engine/transmission/fast/reduced_lp.h"
#include "engine/transmission/large/weakness.h"

namespace gridwright {

/// Why no dispatch serves, and what further circuits would do about it. It guides searches; no proof rests on it.
struct Shortfall {
    double needMw = 0;           ///< By how much the weighted limits are passed. 0 if the arithmetic failed.
    std::vector<double> gainsMw; ///< By corridor: roughly what one more circuit would take off the need.
    std::vector<WeightedFlow> limits;
    std::vector<IslandPrice> islandPrices;

    /// After the LP has ended as infeasible.
    static Shortfall of(const Problem& problem, ReducedLp& lp, const Situation& situation);

    /// Adds the gains of one situation with these prices, in which a circuit carries flowOf(corridor).
    template <class FlowOf>
    void addGains(const Problem& problem, const Situation& situation, std::span<const double> prices, FlowOf flowOf) {
        gainsMw.resize(problem.corridorCount());
        for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
            const Branch& branch = problem.branch(corridor);
            if (const double drop = prices[branch.from] - prices[branch.to]; branch.maxNew > 0 && drop != 0)
                gainsMw[corridor] += drop * problem.flowRange(corridor, situation).nearestTo(flowOf(corridor, drop));
        }
    }
    /// Adds another's gains and limits, times a weight.
    void add(const Shortfall& other, double weight);

    /// Named after its weightiest limit. Nothing if the arithmetic failed.
    std::optional<Weakness> weakness(const Situation& situation) const;
};

/// What a circuit between two islands is credited with: they have no angles in common.
inline double flowBetweenIslandsMw(double priceDrop) {
    return priceDrop > 0 ? 1e5 : -1e5;
}

} // namespace gridwright
