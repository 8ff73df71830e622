#pragma once

#include "engine/reliability/loss_sample.h"
#include "engine/reliability/sample_sum.h"

namespace gridwright {

/// Adds the samples up, round after round, and chooses how the next round is drawn.
class LossLedger {
public:
    /// Both must outlive it.
    LossLedger(const AdequacyModel& model, const StateSampler& sampler);

    /// The chances of the ways of drawing, in the present round.
    const ByWay& shares() const { return shares_; }
    void enter(const LossSample& sample);
    /// The counts take in the samples that lost nothing.
    void endRound(long long samples, long long lpSamples);

    long long samples() const { return counts_.samples; }
    long long lossSamples() const { return counts_.lossSamples; }
    /// As if the undecided samples were known to lose all their load.
    LossIndices sampledTotal() const { return estimate(total_); }
    /// The lower ends take the undecided samples as served.
    LossIndices total() const;
    ReliabilityIndices indices() const;

private:
    struct Sums {
        SampleSum hours;
        SampleSum energyMwh;
    };

    LossIndices estimate(const Sums& sums) const;
    void chooseShares();

    const AdequacyModel& model_;
    ByWay leastRatios_;
    ByWay shares_{};
    ReliabilityIndices counts_;
    /// The samples so far would have found a loss of load at least as readily as so many drawn as they occur.
    double plainSamples_ = 0;
    Sums total_;
    Sums decided_;
    std::array<Sums, lossCauseCount> causes_;
    std::vector<Sums> buses_;
    std::vector<SampleSum> spared_; ///< By failing row.
    ByWay hourSquares_{};           ///< This and the next are each way's part in the variance, at a share of 1.
    ByWay energySquares_{};
};

} // namespace gridwright
