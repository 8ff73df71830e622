#pragma once

#include "engine/transmission/problem.h"

#include <cstdint>

namespace gridwright {

/// A set of plans: bounds on the master's variables. Variable stage · projects + project counts how often the project
/// has been built by that stage.
class PlanBounds {
public:
    /// All the problem's plans.
    explicit PlanBounds(const Problem& problem);

    int variableCount() const { return countOf(lower_); }
    int lower(int variable) const { return lower_[variable]; }
    int upper(int variable) const { return upper_[variable]; }
    int width(int variable) const { return upper_[variable] - lower_[variable]; }
    bool holdsOnePlan() const { return lower_ == upper_; }

    /// What is built stays, so a lower bound holds in later stages too, and an upper bound in earlier ones.
    /// The bound must lie in the variable's range.
    void raise(int variable, int lower);
    void limit(int variable, int upper);

    /// The existing circuits and those that every plan of the node has built by the stage.
    void leastCircuits(const Problem& problem, int stage, std::vector<int>& circuits) const;

private:
    int projects_;
    std::vector<std::int8_t> lower_;
    std::vector<std::int8_t> upper_;
};

} // namespace gridwright
