#pragma once

#include "engine/transmission/problem.h"

namespace gridwright {

/// All the injections that a situation allows, whichever units trip.
class DispatchRange {
public:
    /// Given the islands that the situation leaves of the least network, only units that could be stranded may trip.
    DispatchRange(const Problem& problem, const Situation& situation, std::span<const int> islands = {});

    /// One dispatch, by bus. With fixed dispatch it is the schedule.
    std::span<const double> centreMw() const { return centreMw_; }
    /// No other dispatch moves more than this from some buses to others.
    double playMw() const { return playMw_; }
    /// The least Σ price · injection; infinite if the load cannot be met even without a network.
    double leastWorth(std::span<const double> prices) const;

private:
    std::shared_ptr<const OperatingPoint> point_;
    double sheddingMw_;
    std::vector<double> minMw_;
    std::vector<double> centreMw_;
    double missingMw_ = 0; ///< With every unit at its minimum.
    double roomMw_ = 0;
    double playMw_ = 0;
};

} // namespace gridwright
