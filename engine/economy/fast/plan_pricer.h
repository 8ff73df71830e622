#pragma once

#include "engine/economy/fast/cost_model.h"

#include <functional>

namespace gridwright {

/// What operating one stage's network adds to the total cost.
struct StageCost {
    double cost = 0;
    int impossibleHours = 0;
    int undecidedHours = 0;
    // By project: what building it once more is likely to save, and the most that it can.
    std::vector<float> worths;
    std::vector<float> mostSavings;
};

/// How good a plan is. Less fault comes first, and then less cost.
struct PlanValue {
    double fault = 0; ///< 0 if every hour has a dispatch, and the plan keeps to the budget and the restrictions.
    double cost = 0;

    bool beats(const PlanValue& other) const {
        return fault != other.fault ? fault < other.fault : cost < other.cost - 1e-9 * std::abs(other.cost);
    }
};

/// Prices whole plans, and remembers the stages' networks that it has seen.
class PlanPricer {
public:
    /// Calls task(pricer, index) for each index below the count, on any threads.
    using Distributor = std::function<void(int, const std::function<void(BatchPricer&, int)>&)>;

    PlanPricer(const CostModel& model, Distributor distribute) : model_(&model), distribute_(std::move(distribute)) {}

    const CostModel& model() const { return *model_; }
    std::shared_ptr<const StageCost> stageCost(const Plan& plan, int stage, HourChoice choice);
    PlanValue valueOf(const Plan& plan, HourChoice choice);
    /// The part of a plan's fault that takes no dispatch to find.
    double ruleFault(const Plan& plan) const;

    /// The plans that it was asked for, known or not.
    std::int64_t evaluations() const { return evaluations_; }

private:
    StageCost price(std::span<const int> counts, int stage, HourChoice choice);

    const CostModel* model_;
    Distributor distribute_;
    std::unordered_map<std::string, std::shared_ptr<const StageCost>> known_;
    std::int64_t evaluations_ = 0;
};

} // namespace gridwright
