#pragma once

#include "engine/model/plan.h"
#include "engine/model/verdict.h"

#include <cstdint>
#include <memory>
#include <stop_token>

namespace gridwright {

struct Score {
    double cost = 0;
    std::optional<double> years; ///< With the adequacy objective; fractional.
    double objective = 0;        ///< Lower is better, and never negative.
    double violation = 0;        ///< 0 for a feasible plan; otherwise a penalty in the objective's units.

    bool feasible() const { return violation == 0; }
    double penalised(double weight = 1) const { return objective + weight * violation; }
    /// Feasibility first (Chu and Beasley).
    bool beats(const Score& other) const {
        return std::pair(violation, objective) < std::pair(other.violation, other.objective);
    }
    /// What progress reports: years or cost.
    double shown() const;
};

struct ScoredPlan {
    Plan plan;
    Score score;
};

/// All that a population algorithm knows of what it plans. Each thread works on its own clone (see SessionOf).
class SearchProblem {
public:
    virtual ~SearchProblem() = default;

    virtual Plan emptyPlan() const = 0;
    /// The limits on a project's total over all stages.
    virtual int least(int project) const = 0;
    virtual int most(int project) const = 0;
    /// The limit on what one stage adds.
    virtual int mostInStage(int /*stage*/, int project) const { return most(project); }
    /// What a plan may cost; infinite if there is no limit.
    virtual double budget() const = 0;
    virtual bool maximisesYears() const = 0;

    virtual double cost(const Plan& plan) const = 0;
    /// Whether the plan meets the demand, whatever it costs.
    virtual bool serves(const Plan& plan) = 0;
    /// Whether the plan does as well as before one unit of the project was put off from that stage, or dropped from the
    /// last.
    virtual bool isNoWorse(const Plan& plan, int /*stage*/, int /*project*/) { return serves(plan); }
    virtual Score score(const Plan& plan) = 0;
    /// Local improvement: repairs the plan and prunes it. The factors, by project, distort the costs that each of the
    /// two steps sees; empty for none.
    virtual Score improve(Plan& plan, std::span<const double> repairFactors, std::span<const double> pruneFactors) = 0;
    /// False where one call of improve() may take minutes.
    virtual bool improvesQuickly() const { return true; }
    /// A feasible plan in the least time, where pruning the first one may take long. Otherwise nothing.
    virtual std::optional<ScoredPlan> draft() { return std::nullopt; }
    virtual std::int64_t evaluations() const = 0;

    /// The independent check. Nothing if stopped.
    virtual std::optional<Verdict> verify(const Plan& plan, const std::stop_token& stop) const = 0;
    /// The plan over all the case's stages.
    virtual Plan forDisplay(const Plan& plan) const = 0;
};

inline double Score::shown() const {
    return years ? static_cast<int>(*years) : cost;
}

} // namespace gridwright
