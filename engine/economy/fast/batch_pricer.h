#pragma once

#include "engine/economy/fast/cost_model.h"
#include "engine/economy/fast/period_dispatch.h"

namespace gridwright {

/// What stands in one stage, with each corridor as a mix of the ends of its project's range.
struct StageMix {
    StageMix(const Economy& economy, int ownStage, std::span<const CountRange> ranges, std::span<const double> counts);

    int stage;
    std::shared_ptr<const CutLayout> layout;
    DispatchSetup setup; ///< Without a market.
};

/// What a batch adds to the objective.
struct BatchCost {
    double cost = 0;         ///< Of its dispatched hours.
    int impossibleHours = 0; ///< At the peak, the situations that shed load.
    int undecidedHours = 0;
    double shedMw = 0;          ///< In those situations together, beyond the tolerance.
    std::vector<CostCut> cuts;  ///< By group, or one for the batch.
    std::vector<double> worths; ///< See CutBuilder; only with one cut for the batch.
};

/// One thread's means to price batches. An answer does not depend on what was asked before.
class BatchPricer {
public:
    enum class Cuts { ByGroup, One };

    BatchPricer(const CostModel& model, const std::stop_token& stop)
        : model_(&model), dispatch_(model.economy(), PeriodDispatch::Candidates::Valued, stop),
          builder_(model.economy()) {}

    /// After a stop, the hours that are left count as undecided.
    BatchCost price(const StageMix& mix, const CostModel::Batch& batch, HourChoice choice, Cuts cuts);

private:
    BatchCost priceHours(const StageMix& mix, const CostModel::Batch& batch, HourChoice choice, Cuts cuts,
                         CapTrial& trial);
    BatchCost pricePeak(const StageMix& mix, const CostModel::Batch& batch, Cuts cuts);
    void endGroup(int group, const CostModel::Batch& batch, Cuts cuts, BatchCost& result);

    const CostModel* model_;
    PeriodDispatch dispatch_;
    CutBuilder builder_;
    DispatchSetup setup_;
};

} // namespace gridwright
