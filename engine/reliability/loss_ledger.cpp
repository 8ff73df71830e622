// A sample counts for the hours of the year, divided by how many times as often as it occurs the mix of the ways draws
// it. The mix of a round depends on earlier rounds alone, so every round is unbiased.
#include "engine/reliability/loss_ledger.h"

#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// So many of the samples are always drawn as they occur. That bounds every weight, however ill the tilts suit a case.
constexpr double leastPlainShare = 0.2;

double mixed(const ByWay& shares, const ByWay& ratios) {
    return std::inner_product(shares.begin(), shares.end(), ratios.begin(), 0.0);
}

} // namespace

LossLedger::LossLedger(const AdequacyModel& model, const StateSampler& sampler)
    : model_(model), leastRatios_(sampler.leastRatios()), buses_(model.grid().busCount),
      spared_(model.failingRows().size()) {
    chooseShares();
}

void LossLedger::enter(const LossSample& sample) {
    const double ratio = mixed(shares_, sample.ratios);
    const double hours = model_.yearHours() / ratio;
    const auto add = [&](Sums& sums, double mw, bool countsHours = true) {
        sums.hours.add(countsHours ? hours : 0);
        sums.energyMwh.add(hours * mw);
    };
    const double lostMw = sample.shedding ? sample.shedding->mw : sample.demandMw;
    ++counts_.lossSamples;
    add(total_, lostMw);
    for (int way = 0; way < samplingWays; ++way) {
        const double part = hours * hours * shares_[way] * (shares_[way] * sample.ratios[way] / ratio);
        hourSquares_[way] += part;
        energySquares_[way] += part * lostMw * lostMw;
    }
    if (!sample.shedding) {
        ++counts_.undecidedSamples;
        return add(causes_[static_cast<std::size_t>(LossCause::Undecided)], lostMw);
    }
    add(decided_, lostMw);
    double explainedMw = 0;
    for (int cause = 0; const double upToMw : {sample.shedding->shortageMw, sample.shedding->unconnectedMw, lostMw}) {
        if (upToMw > servedToleranceMw && upToMw > explainedMw + flowRoundingMw) {
            add(causes_[cause], upToMw - explainedMw, explainedMw == 0);
            explainedMw = upToMw;
        }
        ++cause;
    }
    for (const auto [bus, mw] : sample.buses)
        add(buses_[bus], mw);
    for (const auto [row, mw] : sample.spared)
        spared_[row].add(hours * mw);
}

void LossLedger::endRound(long long samples, long long lpSamples) {
    counts_.samples += samples;
    counts_.lpSamples += lpSamples;
    plainSamples_ += static_cast<double>(samples) * mixed(shares_, leastRatios_);
    chooseShares();
}

/// The variance is least where each way's share follows the root of its part in it. What the upper ends allow for
/// unseen losses counts as variance too, of the way that draws states as they occur. Every way keeps a share, which
/// dwindles.
void LossLedger::chooseShares() {
    ByWay needs{1};
    if (const double hours = total_.hours.sum(), energy = total_.energyMwh.sum(); hours > 0 && energy > 0) {
        for (int way = 0; way < samplingWays; ++way)
            needs[way] = hourSquares_[way] / hours / hours + energySquares_[way] / energy / energy;
        if (!model_.actsAsOneBus())
            needs[0] += 8 * std::pow(model_.yearHours() / hours, 2) / shares_[0];
    }
    std::ranges::transform(needs, needs.begin(), [](double need) { return std::sqrt(need); });
    if (!std::isnormal(std::reduce(needs.begin(), needs.end())))
        needs = {1};
    const double least = std::clamp(4 / std::sqrt(static_cast<double>(samples() + 1)), 1.0 / 512, 1.0 / 8);
    const double perNeed = (1 - leastPlainShare - (samplingWays - 1) * least) / std::reduce(needs.begin(), needs.end());
    for (int way = 0; way < samplingWays; ++way)
        shares_[way] = (way == 0 ? leastPlainShare : least) + perNeed * needs[way];
}

/// A loss that is yet unseen is taken to be of the mean size so far or, if there has been none, the whole peak.
LossIndices LossLedger::estimate(const Sums& sums) const {
    LossIndices loss{{0, 0, infinity}, {0, 0, infinity}};
    if (samples() > 0) {
        const Sums& like = sums.hours.isEmpty() ? total_ : sums;
        const double unseenHours = model_.yearHours() / plainSamples_;
        const double sizeMw = like.hours.isEmpty() ? model_.peakDemandMw() : like.energyMwh.sum() / like.hours.sum();
        const double largestMwh = sums.energyMwh.largest() / static_cast<double>(samples());
        loss = {sums.hours.skewed(samples(), unseenHours),
                sums.energyMwh.skewed(samples(), std::max(unseenHours * sizeMw, largestMwh))};
    }
    const auto upTo = [](const Estimate& own, double most) {
        return Estimate{std::min(own.value, most), std::min(own.low, most), std::min(own.high, most)};
    };
    return {upTo(loss.hours, model_.yearHours()), upTo(loss.energyMwh, model_.demandMwh())};
}

LossIndices LossLedger::total() const {
    LossIndices loss = sampledTotal();
    const LossIndices decided = estimate(decided_);
    loss.hours.low = decided.hours.low;
    loss.energyMwh.low = decided.energyMwh.low;
    return loss;
}

ReliabilityIndices LossLedger::indices() const {
    ReliabilityIndices indices = counts_;
    indices.total = total();
    std::ranges::transform(causes_, indices.causes.begin(), [&](const Sums& sums) { return estimate(sums); });
    for (int bus = 0; bus < countOf(buses_); ++bus) {
        if (!buses_[bus].hours.isEmpty())
            indices.buses.push_back({bus, estimate(buses_[bus])});
    }
    for (int place = 0; place < countOf(spared_); ++place) {
        if (const FailingRow& own = model_.failingRows()[place]; !spared_[place].isEmpty())
            indices.outages.push_back({own.kind, own.row, own.count, own.rate, spared_[place].symmetric(samples())});
    }
    std::ranges::stable_sort(indices.buses, std::greater(),
                             [](const BusLoss& own) { return own.loss.energyMwh.value; });
    std::ranges::stable_sort(indices.outages, std::greater(),
                             [](const OutageLoss& own) { return own.sparedMwh.value; });
    return indices;
}

} // namespace gridwright
