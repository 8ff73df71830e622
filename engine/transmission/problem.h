#pragma once

#include "engine/model/plan.h"
#include "engine/transmission/operating_point.h"

namespace gridwright {

inline constexpr int noOutage = -1;

/// One way of running a stage's network. Unlike a Situation, it counts the problem's stages.
struct State {
    int stage = 0;
    int scenario = 0;
    int outage = noOutage;
    double growth = 1; ///< Multiplies load and generation.

    bool operator==(const State&) const = default;
};

/// Further demands on a plan, for the budget curve and for alternatives.
struct Restrictions {
    int leastYears = 0;         ///< Of adequacy after the horizon.
    std::vector<Plan> excluded; ///< No plan may contain all the circuits of one of these, in whatever stages.
};

/// A valid case and its settings, as the solvers need them. Its plans have only the stages that are being planned.
class Problem {
public:
    Problem(const Case& network, const Settings& settings, Restrictions restrictions = {});
    Problem(const Problem&) = delete;
    Problem& operator=(const Problem&) = delete;

    const Grid& grid() const { return grid_; }
    const Branch& branch(int corridor) const { return grid_.branches[corridor]; }
    const Settings& settings() const { return settings_; }
    const Restrictions& restrictions() const { return restrictions_; }
    int corridorCount() const { return countOf(grid_.branches); }
    int stageCount() const { return countOf(weights_); }
    int horizon() const { return stageCount() - 1; }
    int scenarioCount() const { return scenarioCount_; }
    bool hasOutages() const { return settings_.security == Security::SingleOutage; }
    bool pursuesAdequacy() const { return settings_.objective == Objective::Adequacy; }

    /// The discount factor.
    double weight(int stage) const { return weights_[stage]; }
    const OperatingPoint& point(const State& state) const {
        return points_[state.stage * scenarioCount_ + state.scenario];
    }
    double ratingFactor(const State& state) const { return state.outage == noOutage ? 1 : settings_.emergencyFactor; }

    double allowedSheddingMw() const { return settings_.allowedSheddingMw(); }
    /// The budget, with room for rounding in a sum of costs; infinite if there is none.
    double mostCost() const { return settings_.budget.value_or(infinity) * (1 + 1e-9); }
    double growthAfter(double years) const;
    /// Where counting adequate years ends.
    int mostYears() const;

    Plan emptyPlan() const { return {stageCount(), corridorCount()}; }
    double cost(const Plan& plan) const;
    bool withinCircuitLimits(const Plan& plan) const;
    /// The excluded plan that this one contains, if any.
    const Plan* findExclusion(const Plan& plan) const;
    /// Existing and new.
    void circuitsIn(const Plan& plan, int stage, std::vector<int>& circuits) const;

    int caseStage(int stage) const { return settings_.onlyStage.value_or(stage); }
    Plan toCasePlan(const Plan& plan) const;
    /// For a single stage, what is built by then.
    Plan fromCasePlan(const Plan& plan) const;

private:
    Grid grid_;
    Settings settings_;
    Restrictions restrictions_;
    int caseStageCount_;
    int scenarioCount_;
    std::vector<double> weights_;
    std::vector<OperatingPoint> points_;
};

} // namespace gridwright
