#pragma once

#include "engine/model/generation.h"
#include "engine/model/plan.h"
#include "engine/model/settings.h"
#include "engine/model/total_cost.h"

#include <optional>

namespace gridwright {

/// One way in which a stage's network must run: in one scenario, and intact or in one contingency. Stages count from 0;
/// they are the case's, except in a Problem, which has only those that are being planned.
struct Situation {
    int stage = 0;
    int scenario = 0;
    std::optional<int> outage; ///< The contingency's place in contingenciesOf.
    double growth = 1;         ///< Multiplies load and generation.

    Situation intact() const { return {stage, scenario, std::nullopt, growth}; }
    bool operator==(const Situation&) const = default;
};

/// The outage that strains the network most: the one that sheds most or, if none sheds, loads a corridor highest.
struct WorstOutage {
    Situation situation;
    double shedMw = 0;
    std::optional<int> corridor; ///< The most loaded corridor during the outage.
    double loading = 0;          ///< Its flow over its emergency rating.

    bool operator==(const WorstOutage&) const = default;
};

/// Where the intact network gives way if load and generation keep growing after the horizon.
struct FirstOverload {
    int corridor = 0;
    double growth = 1; ///< The multiple of the horizon's demand at which the corridor reaches its limit.

    bool operator==(const FirstOverload&) const = default;
};

/// What goes wrong in a situation that is not served.
struct Violation {
    enum class Kind {
        Overload, ///< `corridor` passes its rating or its angle limits.
        CutOff,   ///< `buses` are parted from the rest, and cannot balance by themselves.
        Shortage, ///< Neither: there is too little generation, or too much that cannot come down.
    };

    Kind kind = Kind::Overload;
    Situation situation;
    std::optional<int> corridor;
    double loading = 0;     ///< The corridor's flow over its limit in that situation.
    std::vector<int> buses; ///< The first few.
    int busCount = 0;
    /// The flow beyond the limit or, where rescheduling holds the loading at 1, the load that it sheds for that. For
    /// the other kinds, what the buses lack; negative if they have too much.
    double mw = 0;

    bool operator==(const Violation&) const = default;
};

/// Why a plan has an addition.
struct Driver {
    Addition addition;
    bool required = false; ///< By min_new.
    /// The worst that happens if the project is built once less. Nothing if the plan would then still do.
    std::optional<Violation> violation;

    bool operator==(const Driver&) const = default;
};

/// What the verifier found out about a plan.
struct Verdict {
    bool feasible = false;
    double cost = 0;   ///< Discounted.
    double shedMw = 0; ///< In the worst situation; infinite if no dispatch keeps within the limits even by shedding.
    Situation worst;
    int situations = 0; ///< How many were checked.
    int undecided = 0;  ///< Those of them that the arithmetic could not decide. They do not count in `shedMw`.
    bool withinBudget = true;
    bool withinCircuitLimits = true;  ///< min_new and max_new.
    std::optional<int> adequateYears; ///< For the adequacy objective, if the horizon is served.
    std::optional<WorstOutage> worstOutage;
    std::optional<FirstOverload> firstOverload;
    std::vector<Driver> drivers; ///< Of a feasible plan, in the order of its additions, unless a stop cut them short.
    std::vector<StageOutcome> stages; ///< For a generation plan, which uses only `feasible` and `cost` besides.
    /// With the total-cost objective. `cost` is then its total, a situation is one hour of one condition, and the plan
    /// is feasible if every hour has a dispatch. Unserved energy is priced, so `shedMw` is 0, or infinite if an hour
    /// has none. The budget limits the discounted investment. There are no drivers or weak points.
    std::optional<TotalCost> totalCost;
    std::vector<std::string> brokenRules; ///< See Portfolio. A plan that breaks one is not feasible.

    /// Nothing is known to be wrong with the plan, yet it is not known to be feasible.
    bool isUnknown(const Settings& settings) const {
        return undecided > 0 && shedMw <= settings.allowedSheddingMw() && withinBudget && withinCircuitLimits &&
               brokenRules.empty();
    }

    bool operator==(const Verdict&) const = default;
};

} // namespace gridwright
