#include "engine/generation/convolution.h"

#include <algorithm>
#include <numeric>

namespace gridwright {

GridUnit::GridUnit(const UnitData& unit, double stepMw) : out(unit.forcedOutageRate) {
    const SteppedSize size = steppedSize(unit.unitMw, stepMw);
    steps = size.steps;
    oneMore = (1 - out) * size.oddsOfOneMore;
    atSteps = 1 - out - oneMore;
    meanSteps = (1 - out) * steps + oneMore;
}

void foldInto(Weights& weights, const GridUnit& unit) {
    const int length = countOf(weights);
    const auto at = [&](int step) { return step < length ? weights[step] : 0; };
    for (int step = 0; step < length; ++step)
        weights[step] =
            unit.out * weights[step] + unit.atSteps * at(step + unit.steps) + unit.oneMore * at(step + unit.steps + 1);
}

void Availability::add(const GridUnit& unit, int length) {
    const int before = countOf(odds_);
    const int after = std::min(before + unit.steps + (unit.oneMore > 0 ? 1 : 0), length);
    const int shift = std::min(unit.steps, after);
    const double out = unit.out;
    const double in = unit.atSteps;
    odds_.resize(after);
    scratch_.resize(after);
    const double* from = odds_.data();
    double* to = scratch_.data();
    for (int step = 0; step < shift; ++step)
        to[step] = out * from[step];
    for (int step = shift; step < after; ++step)
        to[step] = out * from[step] + in * from[step - shift];
    if (const double oneMore = unit.oneMore; oneMore > 0) {
        for (int step = shift + 1; step < after; ++step)
            to[step] += oneMore * from[step - shift - 1];
    }
    odds_.swap(scratch_);
}

double Availability::expected(const Weights& weights) const {
    return std::transform_reduce(odds_.begin(), odds_.end(), weights.begin(), 0.0);
}

} // namespace gridwright
