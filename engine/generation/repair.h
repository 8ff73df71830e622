#pragma once

#include "engine/generation/costing.h"

#include <unordered_map>

namespace gridwright {

/// Costs and repairs whole plans for the population algorithms. It remembers states, so each thread needs its own.
class PlanEvaluator {
public:
    struct Evaluation {
        double cost = 0;
        double breachMw = 0; ///< 0 for a feasible plan; otherwise about how much capacity is wrong or missing.
    };

    explicit PlanEvaluator(const Costing& costing) : costing_(costing) {}

    Evaluation evaluate(const Plan& plan);

    /// Stage by stage, brings what stands within the construction limits, toward the bands, and then up to the LOLP.
    /// Of several remedies it takes the one with the least rent times the type's factor; empty for none.
    void repair(Plan& plan, std::span<const double> factors);

private:
    StateCost costOf(int stage, const Counts& state);
    double outsideBandsMw(int stage, const Counts& state);
    bool stepTowardBands(int stage, Counts& state, const Counts& least, const Counts& most);
    bool addForReliability(int stage, Counts& state, const Counts& most);

    const Costing& costing_;
    Availability scratch_;
    std::vector<double> fuelMw_;
    std::vector<double> prices_;
    /// By a 64-bit hash. A collision is as good as impossible, and the verifier would catch its effect.
    std::unordered_map<std::uint64_t, StateCost> known_;
};

} // namespace gridwright
