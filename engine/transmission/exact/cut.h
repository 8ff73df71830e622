#pragma once

#include "engine/transmission/exact/box.h"
#include "engine/transmission/preventive_lp.h"

namespace gridwright {

/// Σ coefficient · variable ≥ least, for every feasible plan of the node that it was made for.
struct Cut {
    struct Entry {
        int cell = 0;
        double coefficient = 0;
    };

    std::vector<Entry> entries;
    double least = 0;
    State state;            ///< The one whose needs it states.
    bool isCovering = true; ///< Whether every coefficient is positive.

    /// What the box's lower bounds leave of `least`.
    double shortfall(const Box& box) const;
};

/// What the certificate proves about the plans of the box, if anything. It must come from the network of the box's
/// lower bounds. The cut is valid whatever LP the prices came from, and however poorly it was solved.
std::optional<Cut> cutFrom(const Problem& problem, const Box& box, const State& state, const Certificate& certificate);

/// The same for the sum of several situations' certificates.
std::optional<Cut> cutFrom(const Problem& problem, const Box& box, int stage,
                           const PreventiveLp::Refutation& refutation);

/// Strengthens a covering cut by the wholeness of circuits, in the way that `point` violates most. Nothing if none is
/// violated.
std::optional<Cut> roundCut(const Cut& cut, const Box& box, std::span<const double> point);

} // namespace gridwright
