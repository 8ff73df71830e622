#include "engine/study/statistics.h"

#include "engine/model/basics.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace gridwright {
namespace {

/// P(U ≤ u) without ties. The orderings with U = k number the coefficient of q^k in ∏ (1 − q^(n+i)) / (1 − q^i), i ≤ m.
double exactLowerTail(int m, int n, int u) {
    std::vector<double> orderings(u + 1);
    orderings[0] = 1;
    double all = 1;
    for (int i = 1; i <= m; ++i) {
        for (int k = u; k >= n + i; --k)
            orderings[k] -= orderings[k - n - i];
        for (int k = i; k <= u; ++k)
            orderings[k] += orderings[k - i];
        all = all * (n + i) / i;
    }
    return std::accumulate(orderings.begin(), orderings.end(), 0.0) / all;
}

} // namespace

double quantile(std::span<const double> sorted, double share) {
    const double position = share * (countOf(sorted) - 1);
    const double below = sorted[static_cast<int>(std::floor(position))];
    const double above = sorted[static_cast<int>(std::ceil(position))];
    if (std::isinf(below) || std::isinf(above))
        return std::isinf(above) ? above : below;
    return std::lerp(below, above, position - std::floor(position));
}

double median(std::vector<double> sample) {
    std::ranges::sort(sample);
    return quantile(sample, 0.5);
}

double standardDeviation(std::span<const double> sample) {
    // Measured from the first value, so that equal values give exactly 0.
    double mean = 0;
    for (const double value : sample)
        mean += (value - sample.front()) / countOf(sample);
    double squares = 0;
    for (const double value : sample)
        squares += std::pow(value - sample.front() - mean, 2);
    return std::sqrt(squares / (countOf(sample) - 1));
}

double rankSumTest(std::span<const double> first, std::span<const double> second) {
    std::map<double, std::pair<double, double>> counts;
    for (const double value : first)
        ++counts[value].first;
    for (const double value : second)
        ++counts[value].second;
    // U counts the pairs in which the first sample's value is the larger, and a tie as half.
    double u = 0;
    double smaller = 0;
    double ties = 0;
    for (const auto& [value, count] : counts) {
        u += count.first * (smaller + count.second / 2);
        smaller += count.second;
        ties += std::pow(count.first + count.second, 3) - (count.first + count.second);
    }
    const int m = std::min(countOf(first), countOf(second));
    const int n = std::max(countOf(first), countOf(second));
    const double pairs = 1.0 * m * n;
    u = std::min(u, pairs - u);
    if (ties == 0 && m <= 8)
        return std::min(1.0, 2 * exactLowerTail(m, n, static_cast<int>(u)));
    if (counts.size() == 1)
        return 1;
    const double total = m + n;
    const double variance = pairs / 12 * (total + 1 - ties / (total * (total - 1)));
    return std::min(1.0, std::erfc((pairs / 2 - u - 0.5) / std::sqrt(2 * variance)));
}

std::vector<double> holmAdjusted(std::span<const double> pValues) {
    std::vector<int> order(pValues.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int test) { return pValues[test]; });
    std::vector<double> adjusted(pValues.size());
    double least = 0;
    int remaining = countOf(pValues);
    for (const int test : order) {
        least = std::max(least, std::min(1.0, pValues[test] * remaining--));
        adjusted[test] = least;
    }
    return adjusted;
}

} // namespace gridwright
