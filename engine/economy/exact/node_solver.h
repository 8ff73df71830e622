#pragma once

#include "engine/economy/exact/cost_master.h"
#include "engine/economy/fast/batch_pricer.h"

namespace gridwright {

/// A set of plans. Its variables are those of CostMaster.
struct CostNode {
    /// How the node was split from its parent.
    struct Origin {
        int variable = -1;
        bool isUp = false;
        double distance = 0; ///< From the parent's point.
        double bound = 0;    ///< The parent's.
    };

    std::vector<CountRange> ranges;
    double bound = -infinity;
    std::vector<CostMaster::HeldCut> cuts;
    std::vector<float> start; ///< The parent's best point; empty for the root.
    Origin origin;
    int depth = 0;
    /// The means' cuts hold for all hours too, and cost far less. They serve until the node is nearly closed.
    HourChoice hours = HourChoice::All;
};

/// Raises one node's bound in rounds. In each, the master proposes a point, and the hours answer with cuts.
class NodeSolver {
public:
    enum class State {
        Pricing,   ///< The mixes await their costs.
        Closed,    ///< No plan in it is below the cutoff, other than candidate().
        Splitting, ///< More rounds would gain little.
        Undecided, ///< It is one plan, whose cost the arithmetic could not decide.
    };

    explicit NodeSolver(const CostModel& model) : model_(&model), master_(model) {}

    void start(CostNode node);
    /// Takes the costs of the last round, by stage and then by batch, and starts the next.
    /// `meansError` is about what the means leave out of a plan's cost.
    State advance(std::span<BatchCost> costs, double cutoff, double meansError);

    const CostNode& node() const { return node_; }
    /// By stage.
    std::span<const StageMix> mixes() const { return mixes_; }
    /// The fractional plan of least cost so far.
    std::span<const double> point() const { return centre_; }
    /// A plan whose own network the last round priced, if it did, and all its hours had a dispatch.
    const std::optional<Plan>& candidate() const { return candidate_; }
    /// Whether the variable, as it is at point(), could be part of a plan and has that plan's network.
    bool isExact(int variable) const;

private:
    void takeCosts(std::span<BatchCost> costs);
    bool tighten(const CostMaster::Answer& answer, double cutoff);
    bool isSettled(double cutoff) const;
    bool isOnePlan() const;
    void choosePoint();

    const CostModel* model_;
    CostMaster master_;
    CostNode node_;
    int rounds_ = 0;
    int stalls_ = 0;
    std::vector<double> masterPoint_;
    std::vector<double> trial_;
    std::vector<double> centre_;
    double centreCost_ = infinity;
    std::vector<StageMix> mixes_;
    std::optional<Plan> candidate_;
    int impossibleHours_ = 0;
    int undecidedHours_ = 0;
};

/// Narrows the ranges by the order of the stages and by the projects' rules. False if no plan is left.
bool reconcile(std::span<CountRange> ranges, const Portfolio& portfolio);
/// The plan whose counts are those rounded down after adding `lift`.
Plan roundedPlan(const Portfolio& portfolio, std::span<const double> counts, double lift);

} // namespace gridwright
