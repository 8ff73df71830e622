#pragma once

#include "engine/economy/fast/batch_pricer.h"

#include <functional>

namespace gridwright {

/// What operating one stage's network adds to the total cost.
struct StageCost {
    double cost = 0;
    int impossibleHours = 0;
    int undecidedHours = 0;
    double shedMw = 0;
    // By project: what building it once more is likely to save, and the most that it can.
    std::vector<float> worths;
    std::vector<float> mostSavings;
};

/// How good a plan is. Less fault comes first, and then less cost.
struct PlanValue {
    double fault = 0; ///< 0 if every hour has a dispatch, and the plan keeps to all its rules.
    double cost = 0;
    bool isUndecided = false; ///< Whether all of its fault is that the arithmetic could not decide.

    bool beats(const PlanValue& other) const {
        return fault != other.fault ? fault < other.fault : cost < other.cost - 1e-9 * std::abs(other.cost);
    }
};

/// Prices whole plans, and remembers the stages' networks that it has seen.
class PlanPricer {
public:
    /// Calls task(pricer, index) for each index below the count, on any threads.
    using Distributor = std::function<void(int, const std::function<void(BatchPricer&, int)>&)>;

    /// At the peak: whether a plan serves, by the verifier's own rules. Nothing if it cannot tell.
    using Confirmer = std::function<std::optional<bool>(const Plan&)>;

    /// A confirmer is needed where the peak's markets allow more than the verifier does.
    PlanPricer(const CostModel& model, Distributor distribute, Confirmer confirm = {})
        : model_(&model), distribute_(std::move(distribute)), confirm_(std::move(confirm)) {}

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
    Confirmer confirm_;
    std::map<Plan, std::optional<bool>> confirmed_;
    std::unordered_map<std::string, std::shared_ptr<const StageCost>> known_;
    std::int64_t evaluations_ = 0;
};

} // namespace gridwright
