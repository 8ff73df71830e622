#pragma once

#include "engine/model/verdict.h"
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

    /// Whether the situation has a dispatch of its own. One that the study does not ask for counts as served.
    bool serves(const Plan& plan, const Situation& situation);
    /// Whether the situation must share a preventive dispatch with others, and there is none.
    bool lacksSharedDispatch(const Plan& plan, const Situation& situation);

private:
    struct Contingency {
        int stage = 0;
        int scenario = 0;
        int outage = 0; ///< In the model's list.
    };

    bool isAllowed(const Shedding& shedMw) const { return shedMw && *shedMw <= allowedMw_; }
    std::optional<Contingency> find(const Situation& situation) const;
    const Shedding& sheddingIn(const Plan& plan, const Contingency& contingency);
    /// 0 unless the redispatch is preventive.
    Shedding sharedShedding(const Plan& plan, int condition);

    const Case& network_;
    bool preventive_;
    ExactNetwork model_;
    Rational allowedMw_;
    std::vector<Rational> prices_;           ///< Discounted, for each cell of a plan.
    std::vector<Contingency> contingencies_; ///< The last one that failed comes first.
    std::map<Snapshot, Shedding> known_;
    std::map<Snapshot, Shedding> knownShared_;
    bool searched_ = false;
    std::optional<Plan> cheapest_;
};

} // namespace gridwright::oracle
