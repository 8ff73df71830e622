#pragma once

#include "engine/economy/fast/hour_dispatch.h"
#include "engine/economy/fast/period_step.h"

#include <stop_token>

namespace gridwright {

/// The cheapest dispatch of one period after another, with its stores.
class PeriodDispatch {
public:
    /// Whether the unit duals of the stores that do not stand must be those of their best use, and not merely valid.
    enum class Candidates { Ignored, Valued };

    PeriodDispatch(const Economy& economy, Candidates candidates, std::stop_token stop)
        : candidates_(candidates), stop_(std::move(stop)), idle_(economy) {}

    /// What follows does not depend on what came before.
    void start(const DispatchSetup& setup);
    /// The period that begins at that hour. Its hours last until the next call. The multipliers of an impossible hour
    /// prove at least `impossibleCost` over its weight, unless stores stand.
    std::span<DispatchedHour> dispatch(const HourSet& hours, int first, double impossibleCost = 0);

    const NetworkLimits& limits() { return idle_.limits(); }
    double mostCost() const { return idle_.mostCost(); }

private:
    DispatchedHour::Outcome dispatchStores(bool isIdlePossible);
    void startChain(std::span<const int> reservoirs);
    void readValues(std::span<const int> reservoirs);
    void valueAbsentStores();
    void addStoreDuals(std::span<const int> reservoirs);
    std::pair<double, double> periodValues() const;

    Candidates candidates_;
    std::stop_token stop_;
    HourDispatch idle_;
    std::vector<int> standing_; ///< This and the next are reservoirs.
    std::vector<int> absent_;

    // Of the period in hand.
    const HourSet* hourSet_ = nullptr;
    int first_ = 0;
    double meanWeight_ = 1;
    std::vector<DispatchedHour> store_;
    std::span<DispatchedHour> hours_;
    std::vector<PeriodStep> steps_;
    ChainLp chain_;
    ChainSolver solver_;
};

} // namespace gridwright
