#pragma once

#include "engine/transmission/problem.h"

#include <cstdint>

namespace gridwright {

/// A set of plans: bounds on the master's variables. Variable stage · projects + project counts how often the project
/// has been built by that stage.
class Box {
public:
    /// All the problem's plans.
    explicit Box(const Problem& problem);

    int cellCount() const { return countOf(lower_); }
    int lower(int cell) const { return lower_[cell]; }
    int upper(int cell) const { return upper_[cell]; }
    int room(int cell) const { return upper_[cell] - lower_[cell]; }
    bool holdsOnePlan() const { return lower_ == upper_; }

    /// What is built stays, so a lower bound holds in later stages too, and an upper bound in earlier ones.
    /// The bound must lie in the cell's range.
    void raise(int cell, int lower);
    void limit(int cell, int upper);

    /// The existing circuits and those that every plan of the box has built by the stage.
    void leastCircuits(const Problem& problem, int stage, std::vector<int>& circuits) const;

private:
    int projects_;
    std::vector<std::int8_t> lower_;
    std::vector<std::int8_t> upper_;
};

} // namespace gridwright
