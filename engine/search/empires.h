#pragma once

#include "engine/search/operators.h"

namespace gridwright {

/// Who rules whom in an imperialist competitive algorithm. Countries are positions in a list of costs.
class Empires {
public:
    /// The cheapest countries become imperialists, and share the rest by their power.
    Empires(std::span<const double> costs, int count, Random& random);

    int count() const { return countOf(empires_); }
    /// The country itself for an imperialist.
    int imperialistOf(int country) const { return rulers_[country]; }
    /// In each empire, the dearest colonies, about `share` of them.
    std::vector<bool> weakestColonies(std::span<const double> costs, double share, Random& random) const;

    /// A colony that is cheaper than its imperialist takes its place.
    void exchange(std::span<const double> costs);
    /// The weakest empire loses its weakest colony to one drawn by power, and collapses when it has none left.
    /// An empire's cost is its imperialist's plus `colonyWeight` (ξ) times the mean of its colonies'.
    void compete(std::span<const double> costs, double colonyWeight, Random& random);

private:
    struct Empire {
        int imperialist = 0;
        std::vector<int> colonies;
    };

    void recordRulers();

    std::vector<Empire> empires_;
    std::vector<int> rulers_;
};

} // namespace gridwright
