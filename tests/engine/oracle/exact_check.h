#pragma once

#include "engine/model/plan.h"
#include "tests/engine/oracle/exact_network.h"

#include <map>

namespace gridwright::oracle {

/// Answers what `check` and `solve` answer, in exact arithmetic and by trying every plan. It follows "The problem" in
/// docs/algorithms.md, and shares no code with the solvers. The case must outlive it.
class ExactCheck {
public:
    /// The margin widens the limits on flows and the shedding tolerance, or narrows them if it is negative.
    /// A plan that sheds nothing is always within the tolerance.
    ExactCheck(const Case& network, const Settings& settings, double marginMw = 0);

    Rational cost(const Plan& plan) const;
    /// In the worst stage, scenario and outage.
    Shedding worstShedding(const Plan& plan);
    bool isFeasible(const Plan& plan);
    /// Nothing if no plan is feasible.
    const std::optional<Plan>& cheapestPlan();

private:
    struct Contingency {
        int stage = 0;
        int scenario = 0;
        std::vector<int> lost; ///< A corridor for each circuit that is out; empty for the intact network.
    };

    const Shedding& sheddingIn(const Plan& plan, const Contingency& contingency);

    const Case& network_;
    ExactNetwork model_;
    Rational allowedMw_;
    std::vector<Rational> prices_;           ///< Discounted, for each cell of a plan.
    std::vector<Contingency> contingencies_; ///< The last one that failed comes first.
    std::map<Snapshot, Shedding> known_;
    bool searched_ = false;
    std::optional<Plan> cheapest_;
};

} // namespace gridwright::oracle
