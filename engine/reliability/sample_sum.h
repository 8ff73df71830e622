#pragma once

#include "engine/reliability/indices.h"

namespace gridwright {

/// The samples of a figure whose mean is wanted. Those that are 0 need not be added.
class SampleSum {
public:
    void add(double value);

    double sum() const { return sum_; }
    double largest() const { return largest_; }
    bool isEmpty() const { return squares_ == 0; }

    /// The mean, with the normal interval. For figures of either sign.
    Estimate symmetric(long long samples) const;
    /// The mean of a figure that is never negative and mostly 0. The upper end allows for a sample that has not come
    /// yet, and that would add `unseen` to the mean.
    Estimate skewed(long long samples, double unseen) const;

private:
    double varianceOfMean(double samples) const;

    double sum_ = 0;
    double squares_ = 0;
    double largest_ = 0;
};

} // namespace gridwright
