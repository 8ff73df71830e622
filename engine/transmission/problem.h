#pragma once

#include "engine/model/contingencies.h"
#include "engine/model/projects.h"
#include "engine/model/verdict.h"
#include "engine/transmission/operating_point.h"

#include <memory>
#include <set>

namespace gridwright {

/// What a plan is let off, where nothing can mend it.
struct Waivers {
    std::set<int> limits;       ///< The corridors whose limits never count.
    std::set<int> outageLimits; ///< Those whose limits do not count during outages.
    std::set<int> outages;

    bool operator==(const Waivers&) const = default;
};

/// Other demands on a plan than the study's own: for the budget curve, alternatives, and plans with exceptions.
struct Restrictions {
    int leastYears = 0;         ///< Of adequacy after the horizon.
    std::vector<Plan> excluded; ///< No plan may contain all the circuits of one of these, in whatever stages.
    Waivers waivers;
};

struct Part;

/// A valid case and its settings, as the solvers need them. Its plans have only the stages that are being planned.
class Problem {
public:
    Problem(const Case& network, const Settings& settings, Restrictions restrictions = {});
    /// One part of another, as a problem of its own; see exact/parts.h.
    Problem(const Problem& whole, const Part& part);
    Problem(const Problem&) = delete;
    Problem& operator=(const Problem&) = delete;

    const Grid& grid() const { return grid_; }
    const Branch& branch(int corridor) const { return grid_.branches[corridor]; }
    const Projects& projects() const { return projects_; }
    const Project& project(int number) const { return projects_[number]; }
    int projectCount() const { return projects_.count(); }
    const Contingency& contingency(int outage) const { return contingencies_[outage]; }
    /// Those that a plan must withstand, in rising order.
    std::span<const int> outages() const { return outages_; }
    const Settings& settings() const { return settings_; }
    const Restrictions& restrictions() const { return restrictions_; }
    int corridorCount() const { return countOf(grid_.branches); }
    int stageCount() const { return countOf(weights_); }
    int horizon() const { return stageCount() - 1; }
    int scenarioCount() const { return scenarioCount_; }
    bool hasOutages() const { return !outages_.empty(); }
    bool pursuesAdequacy() const { return settings_.objective == Objective::Adequacy; }

    /// The discount factor.
    double weight(int stage) const { return weights_[stage]; }
    const OperatingPoint& intactPoint(const Situation& situation) const {
        return points_[situation.stage * scenarioCount_ + situation.scenario];
    }
    /// What the situation's contingency leaves of it. Given the islands that it leaves, units trip too (trips.h).
    std::shared_ptr<const OperatingPoint> pointIn(const Situation& situation, std::span<const int> islands = {}) const;
    /// Of one circuit.
    double ratingMw(int corridor, const Situation& situation) const { return limitsIn(situation)[corridor].ratingMw; }
    const FlowRange& flowRange(int corridor, const Situation& situation) const {
        return limitsIn(situation)[corridor].range;
    }
    /// What the situation's contingency leaves of the circuits.
    std::vector<int> inService(std::span<const int> circuits, const Situation& situation) const;

    double allowedSheddingMw() const { return settings_.allowedSheddingMw(); }
    /// The budget, with room for rounding in a sum of costs; infinite if there is none.
    double mostCost() const { return settings_.budget.value_or(infinity) * (1 + 1e-9); }
    double growthAfter(double years) const;
    /// Where counting adequate years ends.
    int mostYears() const;

    Plan emptyPlan() const { return {stageCount(), projectCount()}; }
    double cost(const Plan& plan) const;
    bool withinCircuitLimits(const Plan& plan) const;
    /// The excluded plan that this one contains, if any.
    const Plan* findExclusion(const Plan& plan) const;
    void circuitsIn(const Plan& plan, int stage, std::vector<int>& circuits) const {
        projects_.standingCircuits(plan, stage, circuits);
    }

    int caseStage(int stage) const { return settings_.onlyStage.value_or(stage); }
    Situation toCaseSituation(const Situation& situation) const {
        return {caseStage(situation.stage), situation.scenario, situation.outage};
    }
    Plan toCasePlan(const Plan& plan) const;
    /// Its circuits. For a single stage, those built by then.
    Plan fromCasePlan(const Plan& plan) const;

private:
    struct Limit {
        double ratingMw = infinity;
        FlowRange range;
    };

    const std::vector<Limit>& limitsIn(const Situation& situation) const {
        return situation.outage ? outageLimits_ : normalLimits_;
    }

    Grid grid_;
    Projects projects_;
    std::vector<Contingency> contingencies_;
    std::vector<int> outages_;
    std::vector<Limit> normalLimits_;
    std::vector<Limit> outageLimits_;
    Settings settings_;
    Restrictions restrictions_;
    int caseStageCount_;
    int scenarioCount_;
    std::vector<double> weights_;
    std::vector<OperatingPoint> points_;
};

} // namespace gridwright
