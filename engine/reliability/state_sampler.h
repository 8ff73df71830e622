#pragma once

#include "engine/model/random.h"
#include "engine/reliability/adequacy_model.h"

#include <array>

namespace gridwright {

/// States are drawn in several ways. The first is as they occur, and the others favour stressed ones.
inline constexpr int samplingWays = 4;
using ByWay = std::array<double, samplingWays>;

/// Draws hours and outages.
class StateSampler {
public:
    /// The model must outlive it.
    explicit StateSampler(const AdequacyModel& model);

    /// `shares` are the chances of the ways, and add up to 1.
    void draw(const ByWay& shares, Random& random, SystemState& state) const;
    /// How many times as often as it occurs each way draws the state.
    ByWay ratiosOf(const SystemState& state) const;
    /// The least of those ratios over all states that can lose load.
    ByWay leastRatios() const;

private:
    struct Way {
        double tilt = 0; ///< For each MW of deficit.
        bool takesOutBranch = false;
        double logMean = 0;         ///< Of exp(tilt · deficit).
        std::vector<double> ladder; ///< The running sum of the hours' chances, scenario after scenario.
    };

    double logMeanOfUnits(int scenario, int hour, double tilt, bool constant) const;
    std::vector<double> logMasses(std::span<const int> rows, double tilt) const;
    double findTilt() const;
    Way makeWay(double tilt, bool takesOutBranch) const;
    void drawTiltedUnits(double tilt, Random& random, SystemState& state) const;
    void drawAsTheyOccur(int first, int end, Random& random, SystemState& state) const;

    const AdequacyModel& model_;
    std::vector<int> rowOfUnit_;  ///< For each single unit, circuit and link, its failing row.
    std::vector<double> hazards_; ///< The running sum of −log(1 − rate) over those, from 0.
    int firstBranch_ = 0;
    std::vector<double> branchLadder_; ///< The running sum of the rates of the circuits and links.
    std::array<Way, samplingWays> ways_;
};

} // namespace gridwright
