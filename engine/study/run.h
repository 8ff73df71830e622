#pragma once

#include "engine/model/case.h"
#include "engine/model/settings.h"
#include "engine/model/verdict.h"
#include "engine/search/parameters.h"
#include "engine/search/progress.h"

namespace gridwright {

/// How to look for a plan.
struct RunRequest {
    std::string algorithm;      ///< Empty for the default.
    ParameterValues parameters; ///< Those that differ from their defaults.
    std::uint32_t seed = 1;
    int threads = 0;                        ///< 0 for all cores.
    std::optional<double> timeLimitSeconds; ///< Nothing for the algorithm's default.
    std::optional<double> targetCost;
    std::optional<std::int64_t> maxEvaluations;

    bool operator==(const RunRequest&) const = default;
};

enum class Status {
    Optimal,    ///< Verified and proven.
    Feasible,   ///< Verified.
    Infeasible, ///< Proven to have no plan or, for a checked plan, found wanting.
    NoPlan,     ///< None was found; one may exist.
    Unknown,    ///< For a checked plan: the arithmetic could not decide whether it is feasible.
};

enum class Ending { Finished, Stopped, TimeLimit, EvaluationLimit, TargetReached, Failed };

/// What is on offer when no plan serves the study: one that mends all but some exceptions.
struct PartialPlan {
    Plan plan; ///< Over all the case's stages. It is verified with the exceptions waived.
    double cost = 0;
    std::vector<Violation> exceptions; ///< One for each corridor or outage, at its worst under this plan.

    bool operator==(const PartialPlan&) const = default;
};

struct Campaign;

/// A finished run, with everything that it was made from.
struct Run {
    std::string name;
    std::shared_ptr<const Case> network;
    Settings settings;
    RunRequest request; ///< With the algorithm and every parameter spelled out; no algorithm for a checked plan.

    Status status = Status::NoPlan;
    Ending ending = Ending::Finished;
    std::optional<Plan> plan;           ///< Over all the case's stages and corridors.
    std::optional<Verdict> verdict;     ///< Present whenever `plan` is.
    std::optional<PartialPlan> partial; ///< Only if there is no plan.
    std::optional<double> bound;        ///< No plan costs less or, with the adequacy objective, lasts more years.
    double seconds = 0;
    double secondsToBest = 0;
    std::int64_t evaluations = 0;
    std::int64_t evaluationsToBest = 0;
    std::vector<Progress> curve;    ///< Without plans.
    std::vector<std::string> notes; ///< What the user must be told: adjustments, or why there is no plan.

    std::shared_ptr<const Campaign> campaign; ///< Shared by its runs; null for a single run.
    int task = 0;                             ///< Its number in the campaign.
};

using RunList = std::vector<std::shared_ptr<const Run>>;

/// What a study file holds.
struct Study {
    Case network;
    Settings settings;
    RunRequest request;
    RunList runs;
    std::vector<Addition> whatIf; ///< The plan that the user is making by hand.
};

} // namespace gridwright
