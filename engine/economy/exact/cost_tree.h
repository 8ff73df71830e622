#pragma once

#include "engine/economy/exact/node_solver.h"
#include "engine/economy/fast/plan_pricer.h"

namespace gridwright {

/// Branch and bound on the total cost. A fixed number of lanes each work on a node, in step, so that the outcome does
/// not depend on the threads.
class CostTree {
public:
    /// What a round has come across.
    struct Finds {
        std::vector<Plan> plans;                 ///< They must be priced and offered before the next round.
        std::vector<std::vector<double>> points; ///< The best fractional plans of the nodes that were split.
    };

    CostTree(const CostModel& model, PlanPricer::Distributor distribute);

    /// One round in each lane. Plans that cost `cutoff` or more are of no interest.
    /// NodeSolver::advance explains `meansError`.
    Finds step(double cutoff, double meansError = 0);
    bool isFinished() const;
    /// Whether it has had to give up a node, which the bound then still counts.
    bool hasGivenUp() const { return givenUpBound_ < infinity; }
    /// No plan costs less than this or the last cutoff, other than those that were found.
    double bound() const;
    /// The points that it has priced.
    std::int64_t evaluations() const { return evaluations_; }
    double pricedHours() const { return pricedHours_; }

private:
    struct Lane {
        NodeSolver solver;
        std::optional<NodeSolver::State> state; ///< Nothing while it has no node.
        std::vector<BatchCost> costs;
    };
    /// What splitting at a variable has raised the bound by, for each unit that its count moved.
    struct Gain {
        double sum = 0;
        int count = 0;
    };

    void fillLanes(double cutoff);
    void priceLanes();
    void learn(const CostNode& node, double cutoff);
    void split(const NodeSolver& solver);
    void keep(CostNode node);

    const CostModel* model_;
    PlanPricer::Distributor distribute_;
    std::vector<Lane> lanes_;
    std::vector<CostNode> open_; ///< A heap, with the lowest bound first.
    std::vector<CostNode> deep_; ///< A stack, for the nodes beyond those that memory allows the heap.
    std::size_t mostOpen_;
    std::vector<std::array<Gain, 2>> gains_; ///< By variable: down and up.
    std::array<Gain, 2> gainsByCharge_;      ///< Of all variables, for each unit of their charge.
    double givenUpBound_ = infinity;
    std::int64_t evaluations_ = 0;
    double pricedHours_ = 0;
};

} // namespace gridwright
