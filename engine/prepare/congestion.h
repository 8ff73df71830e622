#pragma once

#include "engine/flow/grid.h"

#include <stop_token>

namespace gridwright {

/// What a corridor bears at worst, as a share of its limit.
struct WorstLoading {
    double loading = 0;
    bool cutsOff = false; ///< Its outage parts buses that need it from the rest.

    bool isTooMuch() const { return cutsOff || loading > 1; }
};

/// Finds the worst loadings of a grid under fixed injections, and the parallel circuits that relieve it.
class Congestion {
public:
    /// One balanced vector of injections for each scenario. With an `emergencyFactor`, any one circuit may be out.
    Congestion(const Grid& grid, std::vector<std::vector<double>> injectionsMw, std::optional<double> emergencyFactor,
               std::stop_token stop);

    struct Relief {
        std::vector<WorstLoading> before; ///< By corridor, with the existing circuits.
        std::vector<int> added;           ///< By corridor.
        int unrelieved = 0;               ///< The corridors that still bear too much.
    };

    /// Adds circuits beside whatever is overloaded until nothing is, since each one draws flow to its neighbours.
    /// A corridor is relieved by its `twins` entry, which may take `room` more. Throws InputError if flows are
    /// not determined. After a stop, the result means nothing.
    Relief relieve(const std::vector<int>& twins, const std::vector<int>& room) const;

private:
    /// Narrows `outages` to those that overload something.
    std::vector<WorstLoading> worstLoadings(const std::vector<int>& circuits, std::vector<int>& outages) const;

    const Grid& grid_;
    std::vector<std::vector<double>> injectionsMw_;
    std::optional<double> emergencyFactor_;
    std::stop_token stop_;
};

} // namespace gridwright
