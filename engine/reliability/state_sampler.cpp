// Importance sampling of hours and outages.
//
// Let d be a state's deficit: its demand less what its units in service can give. A way with the tilt t draws the state
// exp(t·d) / M times as often as it occurs, where M is the mean of exp(t·d). Units stay independent under it: one of
// c MW with the rate q is out with the chance q / (q + (1 − q)·exp(−t·c)). The tilt that makes M least puts the mean
// deficit at 0, so that about half its states are short of generation. Milder tilts find the shortages of single
// regions. The last way also takes out one circuit or link, chosen by its rate. That multiplies the ratio by the
// number of them that are out, over the mean of that number.
#include "engine/reliability/state_sampler.h"

#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// The tilt is fitted to so many of the hours with the least margin.
constexpr int tightHours = 256;
/// A tilt that makes M smaller than this would spend its samples on states too rare to matter.
constexpr double leastLogMean = -16;

int climb(std::span<const double> ladder, Random& random) {
    const auto step = std::ranges::upper_bound(ladder, random.uniform() * ladder.back());
    return std::min(static_cast<int>(step - ladder.begin()), countOf(ladder) - 1);
}

double logOfSum(const std::vector<double>& logs) {
    const double most = std::ranges::max(logs);
    double sum = 0;
    for (const double own : logs)
        sum += std::exp(own - most);
    return most + std::log(sum);
}

} // namespace

StateSampler::StateSampler(const AdequacyModel& model) : model_(model), hazards_{0} {
    for (int place = 0; place < countOf(model.failingRows()); ++place) {
        const FailingRow& row = model.failingRows()[place];
        for (int unit = 0; unit < row.count; ++unit) {
            rowOfUnit_.push_back(place);
            hazards_.push_back(hazards_.back() - std::log1p(-row.rate));
            if (row.kind == EquipmentKind::Generator)
                ++firstBranch_;
            else
                branchLadder_.push_back(row.rate + (branchLadder_.empty() ? 0 : branchLadder_.back()));
        }
    }
    const double tilt = findTilt();
    ways_ = {makeWay(0, false), makeWay(tilt, false), makeWay(tilt / 2, false),
             makeWay(tilt / 4, !branchLadder_.empty())};
}

/// The logarithm of the mean of exp(tilt · MW out), over the units without a profile or over those with one.
double StateSampler::logMeanOfUnits(int scenario, int hour, double tilt, bool constant) const {
    double sum = 0;
    for (int place = 0; place < model_.failingGeneratorRows(); ++place) {
        const AdequacyModel::Feed& unit = model_.unitOf(place, scenario);
        const double exponent = model_.isConstant(unit) == constant ? tilt * model_.mwOf(unit, hour) : 0;
        if (const FailingRow& row = model_.failingRows()[place]; exponent > 0)
            sum += row.count * (exponent + std::log(row.rate + (1 - row.rate) * std::exp(-exponent)));
    }
    return sum;
}

/// The logarithm of what each of these hours adds to M. They are numbered scenario after scenario.
std::vector<double> StateSampler::logMasses(std::span<const int> rows, double tilt) const {
    std::vector<double> ofConstantUnits(model_.scenarioCount());
    for (int scenario = 0; scenario < model_.scenarioCount(); ++scenario)
        ofConstantUnits[scenario] = logMeanOfUnits(scenario, 0, tilt, true);
    std::vector<double> logs;
    logs.reserve(rows.size());
    for (const int row : rows) {
        const auto [scenario, hour] = std::div(row, model_.hourCount());
        logs.push_back(std::log(model_.weight(scenario, hour) / model_.yearHours()) + ofConstantUnits[scenario] +
                       logMeanOfUnits(scenario, hour, tilt, false) - tilt * model_.marginMw(scenario, hour));
    }
    return logs;
}

double StateSampler::findTilt() const {
    const int hours = model_.hourCount();
    const auto marginMw = [&](int row) { return model_.marginMw(row / hours, row % hours); };
    std::vector<int> rows;
    for (int row = 0; row < model_.scenarioCount() * hours; ++row) {
        if (model_.weight(row / hours, row % hours) > 0)
            rows.push_back(row);
    }
    std::ranges::stable_sort(rows, {}, marginMw);
    rows.resize(std::min(countOf(rows), tightHours));
    constexpr int mostSteps = 100;
    constexpr double step = 1.15;
    double best = 0;
    double least = logOfSum(logMasses(rows, 0));
    double tilt = 0.1 / (1 + model_.peakDemandMw() + std::max(marginMw(rows.back()), 0.0));
    for (int steps = 0; steps < mostSteps; ++steps, tilt *= step) {
        const double logMean = logOfSum(logMasses(rows, tilt));
        if (!(logMean < least) || logMean < leastLogMean)
            break;
        least = logMean;
        best = tilt;
    }
    return best;
}

StateSampler::Way StateSampler::makeWay(double tilt, bool takesOutBranch) const {
    std::vector<int> rows(model_.scenarioCount() * model_.hourCount());
    std::iota(rows.begin(), rows.end(), 0);
    Way way{.tilt = tilt, .takesOutBranch = takesOutBranch, .ladder = logMasses(rows, tilt)};
    way.logMean = logOfSum(way.ladder);
    for (double sum = 0; double& step : way.ladder)
        step = sum += std::exp(step - way.logMean);
    return way;
}

void StateSampler::draw(const ByWay& shares, Random& random, SystemState& state) const {
    ByWay ladder;
    std::partial_sum(shares.begin(), shares.end(), ladder.begin());
    const Way& way = ways_[climb(ladder, random)];
    const int row = climb(way.ladder, random);
    state.scenario = row / model_.hourCount();
    state.hour = row % model_.hourCount();
    state.outages.clear();
    const int units = countOf(rowOfUnit_);
    int next = 0;
    if (way.tilt > 0) {
        drawTiltedUnits(way.tilt, random, state);
        next = firstBranch_;
    }
    if (way.takesOutBranch) {
        const int taken = firstBranch_ + climb(branchLadder_, random);
        drawAsTheyOccur(next, taken, random, state);
        state.outages.push_back(rowOfUnit_[taken]);
        next = taken + 1;
    }
    drawAsTheyOccur(next, units, random, state);
}

void StateSampler::drawTiltedUnits(double tilt, Random& random, SystemState& state) const {
    for (int place = 0; place < model_.failingGeneratorRows(); ++place) {
        const FailingRow& row = model_.failingRows()[place];
        const double unitMw = model_.mwOf(model_.unitOf(place, state.scenario), state.hour);
        const double chance = row.rate / (row.rate + (1 - row.rate) * std::exp(-tilt * unitMw));
        for (int unit = 0; unit < row.count; ++unit) {
            if (random.chance(chance))
                state.outages.push_back(place);
        }
    }
}

/// It leaps from one outage to the next, since few units are out.
void StateSampler::drawAsTheyOccur(int first, int end, Random& random, SystemState& state) const {
    while (first < end) {
        const double reach = hazards_[first] - std::log(1 - random.uniform());
        if (reach >= hazards_[end])
            return;
        first = static_cast<int>(std::upper_bound(hazards_.begin() + first, hazards_.begin() + end, reach) -
                                 hazards_.begin());
        state.outages.push_back(rowOfUnit_[first - 1]);
    }
}

ByWay StateSampler::ratiosOf(const SystemState& state) const {
    constexpr double mostExponent = 600; // Beyond it the state weighs nothing, and exp would overflow.
    const double deficitMw = model_.deficitMw(state);
    const auto branchesOut = static_cast<double>(
        std::ranges::count_if(state.outages, [&](int outage) { return outage >= model_.failingGeneratorRows(); }));
    ByWay ratios;
    std::ranges::transform(ways_, ratios.begin(), [&](const Way& way) {
        return std::exp(std::min(way.tilt * deficitMw - way.logMean, mostExponent)) *
               (way.takesOutBranch ? branchesOut / branchLadder_.back() : 1);
    });
    return ratios;
}

/// On one bus, only a positive deficit loses load. In a network, any state may.
ByWay StateSampler::leastRatios() const {
    ByWay ratios{1};
    if (model_.actsAsOneBus())
        std::ranges::transform(ways_, ratios.begin(), [](const Way& way) { return std::exp(-way.logMean); });
    return ratios;
}

} // namespace gridwright
