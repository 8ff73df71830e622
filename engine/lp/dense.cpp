#include "engine/lp/dense.h"

#include "engine/model/vectorised.h"

#include <array>

namespace gridwright {
namespace {

GRIDWRIGHT_VECTORISED void addScaledWide(double* __restrict target, const double* __restrict source, double factor,
                                         int count) {
    for (int i = 0; i < count; ++i)
        target[i] += factor * source[i];
}

GRIDWRIGHT_VECTORISED double dotProductWide(const double* a, const double* b, int count) {
    constexpr int width = 8;
    std::array<double, width> sums{};
    for (; count >= width; count -= width, a += width, b += width) {
        for (int lane = 0; lane < width; ++lane)
            sums[lane] += a[lane] * b[lane];
    }
    double sum = ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
    for (int i = 0; i < count; ++i)
        sum += a[i] * b[i];
    return sum;
}

} // namespace

void addScaled(double* target, const double* source, double factor, int count) {
    addScaledWide(target, source, factor, count);
}

double dotProduct(const double* a, const double* b, int count) {
    return dotProductWide(a, b, count);
}

} // namespace gridwright
