#pragma once

#include "engine/model/hours.h"

#include <span>

namespace gridwright {

/// Hours as the solvers take them: each with its weight, and with the shares of all profiles and then a 1. Those of one
/// period are dispatched together.
class HourSet {
public:
    explicit HourSet(int width) : width_(width) {}
    /// Without storage, each hour is a period of its own.
    HourSet(const Hours& hours, bool hasStorage);

    void add(std::span<const double> shares, double weight, double duration, bool startsPeriod);

    int count() const { return countOf(weights_); }
    int width() const { return width_; }
    double weight(int hour) const { return weights_[hour]; }
    double duration(int hour) const { return durations_[hour]; }
    std::span<const double> shares(int hour) const {
        return std::span(shares_).subspan(static_cast<std::size_t>(hour) * width_, width_);
    }
    /// The hour after the period that begins there.
    int endOfPeriod(int first) const;
    /// Threads share the hours out in blocks of whole periods. Each starts afresh, so that no result depends on the
    /// threads. These are where the blocks begin, and where the last ends.
    std::vector<int> blockStarts() const;

private:
    int width_;
    std::vector<double> shares_;
    std::vector<double> weights_;
    std::vector<double> durations_;
    std::vector<bool> startsPeriod_;
};

} // namespace gridwright
