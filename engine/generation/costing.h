#pragma once

#include "engine/generation/convolution.h"
#include "engine/model/plan.h"

// The cost of a plan, as a sum over stages that each depend on their own state alone.
//
// A state x is the count of new units of each type in service. With K(t) the discounted investment less salvage of a
// unit built in stage t, Σ K(t)·(x(t) − x(t−1)) = Σ (K(t) − K(t+1))·x(t): each stage pays a rent for what stands.
//
// With G(c) the mean load above c, and C(k) the capacity available from the k cheapest plants, plant k serves
// E[G(C(k−1))] − E[G(C(k))]. Summed by parts, the running cost is Σ (price(k+1) − price(k))·E[G(C(k))], where the price
// after the last plant is that of unserved energy. The existing plants are folded into the weights beforehand, which
// leaves Σ E[W(r)(capacity of the new units of ranks 0 to r)], with the types ranked by running cost.
namespace gridwright {

/// New units in service, by type.
using Counts = std::vector<int>;

struct StageCosting {
    double leastMw = 0; ///< The reserve band, with the tolerance.
    double mostMw = 0;
    double existingMw = 0;
    std::vector<double> existingByFuelMw;
    Counts mostAdded;
    Counts mostBuilt;

    double baseCost = 0;          ///< What no choice changes.
    std::vector<double> rent;     ///< By type, with the fixed cost; never negative.
    std::vector<Weights> running; ///< W, by rank. All but the last are convex.
    Weights lastRunningConvex;    ///< The last, without the credit for energy that goes unserved.
    double mostCredit = 0;        ///< A limit on that credit in any state that meets the LOLP.
    Weights lolp;

    int length() const { return countOf(lolp); }
};

struct StateCost {
    double cost = 0;
    double lolp = 0;
};

/// Immutable, and shared between threads. The case must be valid, and outlive it.
class Costing {
public:
    explicit Costing(const Case& system);

    const Case& system() const { return system_; }
    int stages() const { return countOf(stages_); }
    int types() const { return countOf(units_); }
    const StageCosting& stage(int stage) const { return stages_[stage]; }

    int typeAtRank(int rank) const { return meritOrder_[rank]; }
    const GridUnit& unit(int type) const { return units_[type]; }
    double unitMw(int type) const { return system_.plantTypes[type].unitMw; }
    int fuel(int type) const { return fuels_[type]; }
    /// These three include the tolerance.
    double leastShare(int fuel) const { return system_.fuels[fuel].minShare * (1 - limitTolerance); }
    double mostShare(int fuel) const { return system_.fuels[fuel].maxShare * (1 + limitTolerance); }
    double mostLolp() const { return system_.generation->lolpMax * (1 + limitTolerance); }

    StateCost costOf(int stage, std::span<const int> state, Availability& scratch) const;

private:
    StageCosting limitsOf(int stage) const;
    void addRents(int stage, StageCosting& costing) const;
    void addWeights(int stage, StageCosting& costing) const;

    const Case& system_;
    double stepMw_;
    std::vector<int> meritOrder_;
    std::vector<GridUnit> units_;
    std::vector<int> fuels_;
    std::vector<StageCosting> stages_;
};

Counts stateOf(const Plan& plan, int stage);

} // namespace gridwright
