#pragma once

#include "engine/economy/fast/dispatched_hour.h"

#include <cmath>

namespace gridwright {

/// The cheapest dispatch of one hour after another, each from the basis of the last. Stores stay idle.
class HourDispatch {
public:
    explicit HourDispatch(const Economy& economy) : economy_(&economy), limits_(economy) {}

    /// What follows does not depend on what came before.
    void start(const DispatchSetup& setup);
    /// The multipliers of an impossible hour prove at least `impossibleCost`.
    void dispatch(std::span<const double> shares, double impossibleCost, DispatchedHour& hour);
    /// Frees the limits if they have come to take much memory. Earlier hours' bindings are then void.
    void tidy();

    const DispatchSetup& setup() const { return limits_.setup(); }
    NetworkLimits& limits() { return limits_; }
    /// The most that an hour can cost or earn.
    double mostCost() const { return mostCost_; }
    /// What a row may be off by.
    double toleranceMw() const { return 1e-8 + 1e-12 * mostMw_; }
    /// How far above its dual value an hour's cost may be found.
    double allowedGap(double cost) const { return 1e-8 * std::abs(cost) + 4 * tie_ * (mostMw_ + 100); }

private:
    void restart();
    DispatchedHour::Outcome attempt(double impossibleCost, DispatchedHour& hour);
    bool watchBroken();
    void describe(std::span<const double> shares, DispatchedHour& hour);

    const Economy* economy_;
    NetworkLimits limits_;
    PiecewiseSimplex lp_;
    const Market* market_ = nullptr;
    ByCap capPrices_{};
    double tie_ = 0;
    double mostMw_ = 0;
    double mostCost_ = 0;
    bool needsRestart_ = true;
    std::vector<int> firstDifferences_; ///< See NetworkLimits::findBroken.
    std::vector<double> sizes_;
    std::vector<double> slopes_;
    std::vector<const NetworkLimit*> broken_;
};

} // namespace gridwright
