// The skewed interval is the gamma interval for weighted counts of rare events. Its lower end is a quantile of the
// gamma distribution with the estimate's mean and variance. Its upper end is that of the same with one more event, of
// the greatest weight. With many events it is the normal interval, and with none it reaches to 3.7 such events.
#include "engine/reliability/sample_sum.h"

#include <cmath>

namespace gridwright {
namespace {

constexpr double normalQuantile = 1.959964;

/// By the cube-root approximation of Wilson and Hilferty.
double gammaQuantile(double mean, double variance, double quantileOfNormal) {
    if (!(mean > 0))
        return 0;
    const double spread = std::sqrt(variance) / (3 * mean);
    return mean * std::pow(std::max(1 - spread * spread + quantileOfNormal * spread, 0.0), 3);
}

} // namespace

void SampleSum::add(double value) {
    sum_ += value;
    squares_ += value * value;
    largest_ = std::max(largest_, value);
}

double SampleSum::varianceOfMean(double samples) const {
    return std::max(squares_ - sum_ * sum_ / samples, 0.0) / (samples * samples);
}

Estimate SampleSum::symmetric(long long samples) const {
    const auto count = static_cast<double>(samples);
    const double reach = normalQuantile * std::sqrt(varianceOfMean(count));
    return {sum_ / count, sum_ / count - reach, sum_ / count + reach};
}

Estimate SampleSum::skewed(long long samples, double unseen) const {
    const auto count = static_cast<double>(samples);
    const double mean = sum_ / count;
    const double variance = varianceOfMean(count);
    // Where every sample so far has lost load, it is the samples that do not which may be unseen.
    const double withoutUnseenZeros = mean * std::max(1 - gammaQuantile(1, 1, normalQuantile) / count, 0.0);
    return {mean, std::min(gammaQuantile(mean, variance, -normalQuantile), withoutUnseenZeros),
            gammaQuantile(mean + unseen, variance + unseen * unseen, normalQuantile)};
}

} // namespace gridwright
