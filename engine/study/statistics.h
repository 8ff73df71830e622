#pragma once

#include <span>
#include <vector>

// Samples may hold infinities, which stand for runs that found no plan.
namespace gridwright {

/// The value below which that share of a sorted, non-empty sample lies, interpolated linearly as NumPy does.
double quantile(std::span<const double> sorted, double share);

double median(std::vector<double> sample);

/// With n − 1 in the denominator. It needs two values.
double standardDeviation(std::span<const double> sample);

/// The two-sided p-value of the Wilcoxon–Mann–Whitney rank-sum test. As in SciPy, it is exact if there are no ties and
/// one sample has at most 8 values; otherwise it is the normal approximation, corrected for ties and continuity.
double rankSumTest(std::span<const double> first, std::span<const double> second);

/// Holm's correction of p-values for making several tests at once.
std::vector<double> holmAdjusted(std::span<const double> pValues);

} // namespace gridwright
