#pragma once

#include "engine/model/generation.h"
#include "engine/model/settings.h"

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
    std::vector<StageOutcome> stages; ///< For a generation plan, which uses only `feasible` and `cost` besides.

    /// Nothing is known to be wrong with the plan, yet it is not known to be feasible.
    bool isUnknown(const Settings& settings) const {
        return undecided > 0 && shedMw <= settings.allowedSheddingMw() && withinBudget && withinCircuitLimits;
    }

    bool operator==(const Verdict&) const = default;
};

} // namespace gridwright
