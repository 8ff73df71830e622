#pragma once

#include "engine/model/case.h"

#include <array>
#include <cstdint>

namespace gridwright {

/// A figure for a year, with its 95 % confidence interval.
struct Estimate {
    double value = 0;
    double low = 0;
    double high = 0;

    /// How far the further end lies from the value, as a share of that. Infinite for a value of 0.
    double precision() const { return value > 0 ? std::max(high - value, value - low) / value : infinity; }

    bool operator==(const Estimate&) const = default;
};

struct LossIndices {
    Estimate hours; ///< In which load is shed: the loss-of-load expectation.
    Estimate energyMwh;

    bool operator==(const LossIndices&) const = default;
};

enum class LossCause : std::uint8_t {
    Shortage,  ///< Too little generation in the whole system.
    Islanding, ///< Generation that no circuit or link joins to the load.
    Limits,    ///< Those of circuits and links.
    Undecided, ///< No dispatch was found. Its whole demand counts as lost.
};
inline constexpr int lossCauseCount = 4;

struct BusLoss {
    int bus = 0;
    LossIndices loss;

    bool operator==(const BusLoss&) const = default;
};

/// What the outages of a row of generators, circuits or links cost.
struct OutageLoss {
    EquipmentKind kind = EquipmentKind::Generator;
    int row = 0;
    int count = 0;
    double rate = 0;
    Estimate sparedMwh; ///< If they never failed. Negative where their outage relieves the network.

    bool operator==(const OutageLoss&) const = default;
};

struct ReliabilityIndices {
    LossIndices total;
    /// An hour counts for the first cause that alone would shed load in it, and its energy is split among them.
    std::array<LossIndices, lossCauseCount> causes;
    std::vector<BusLoss> buses; ///< Those that shed load. This and the next are by falling energy.
    std::vector<OutageLoss> outages;
    long long samples = 0;
    long long lossSamples = 0; ///< With the undecided ones.
    long long undecidedSamples = 0;
    long long lpSamples = 0;

    const LossIndices& of(LossCause cause) const { return causes[static_cast<std::size_t>(cause)]; }

    bool operator==(const ReliabilityIndices&) const = default;
};

} // namespace gridwright
