#pragma once

#include "engine/generation/conventions.h"

#include <span>

namespace gridwright {

/// A two-state unit on the capacity grid.
struct GridUnit {
    GridUnit(const UnitData& unit, double stepMw);

    int steps = 0;
    double out = 0;     ///< The probability of no capacity,
    double atSteps = 0; ///< of `steps`,
    double oneMore = 0; ///< and of one step more.
    double meanSteps = 0;
};

/// A function of available capacity, step by step; it is zero beyond its last entry.
using Weights = std::vector<double>;

/// w(y) becomes E[w(y + the unit's capacity)].
void foldInto(Weights& weights, const GridUnit& unit);

/// The distribution of the capacity that some units make available, below the peak.
class Availability {
public:
    /// No units: no capacity, for certain.
    void clear() { odds_.assign(1, 1); }
    void copy(const Availability& other) { odds_ = other.odds_; }
    /// Capacities of `length` steps or more are dropped, since every weight is zero there.
    void add(const GridUnit& unit, int length);
    double expected(const Weights& weights) const;

private:
    std::vector<double> odds_{1};
    std::vector<double> scratch_;
};

} // namespace gridwright
