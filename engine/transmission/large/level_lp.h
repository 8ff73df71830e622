#pragma once

#include "engine/transmission/large/level_cut.h"
#include "engine/transmission/large/price_sweeper.h"

#include <cstdint>
#include <stop_token>

namespace gridwright {

/// The cheapest fractional plan that meets a pool of cuts. It is approached and never quite reached, but the bound
/// holds at every moment.
class LevelLp {
public:
    /// The levels must outlive it, and may only narrow between its calls. It raises the least levels that a cut forces.
    LevelLp(const Problem& problem, PlanLevels& levels);

    void add(LevelCut cut);
    /// Goes on from where it was, for about so many multiplications. Returns how many it took.
    std::int64_t improve(std::int64_t mostWork, const std::stop_token& stop);

    /// The best so far; infinite if no plan meets the cuts.
    double bound() const { return bound_; }
    const LevelChances& chances() const { return chances_; }
    std::int64_t entryCount() const;

private:
    struct Row {
        LevelCut cut;
        double price = 0;
        int idleRounds = 0;
    };

    void holdClosedSlots();
    void raiseForcedLevels(const LevelCut& cut);
    std::int64_t priceColumns();
    std::int64_t load(PriceSweeper& sweeper);
    void readChances();

    PlanLevels* levels_;
    std::vector<Row> rows_;
    int orderRows_ = 0; ///< The first rows, which keep each project's z falling.
    double smallCost_ = 1;
    double mostCost_ = 0;
    double bound_ = 0;
    LevelChances chances_;

    // By slot.
    std::vector<double> costs_;
    std::vector<double> strides_;
    std::vector<double> values_;
    std::vector<double> reducedCosts_;

    std::vector<int> nearby_; ///< The projects, with neighbours in the network near one another.
    std::vector<int> moving_; ///< The slot of each of the sweeper's columns.
};

} // namespace gridwright
