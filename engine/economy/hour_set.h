#pragma once

#include "engine/model/hours.h"

#include <span>

namespace gridwright {

/// Hours as the solvers take them: each with its weight, and with the shares of all profiles and then a 1.
class HourSet {
public:
    explicit HourSet(int width) : width_(width) {}
    explicit HourSet(const Hours& hours) : width_(countOf(hours.profiles) + 1) {
        shares_.reserve(static_cast<std::size_t>(hours.count()) * width_);
        for (int hour = 0; hour < hours.count(); ++hour) {
            for (const HourlyProfile& profile : hours.profiles)
                shares_.push_back(hours.empty() ? 1 : profile.shares[hour]);
            shares_.push_back(1);
            weights_.push_back(hours.weight(hour));
        }
    }

    void add(std::span<const double> shares, double weight) {
        shares_.insert(shares_.end(), shares.begin(), shares.end());
        weights_.push_back(weight);
    }

    int count() const { return countOf(weights_); }
    /// Threads share the hours out in blocks of so many. Each starts afresh, so that no result depends on the threads.
    int blockSize() const { return std::clamp(count() / 16, 6, 168); }
    int width() const { return width_; }
    double weight(int hour) const { return weights_[hour]; }
    std::span<const double> shares(int hour) const {
        return std::span(shares_).subspan(static_cast<std::size_t>(hour) * width_, width_);
    }

private:
    int width_;
    std::vector<double> shares_;
    std::vector<double> weights_;
};

} // namespace gridwright
