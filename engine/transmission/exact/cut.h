#pragma once

#include "engine/transmission/exact/plan_bounds.h"
#include "engine/transmission/fast/preventive_lp.h"

namespace gridwright {

/// Σ coefficient · variable ≥ least, for every feasible plan of the node that it was made for.
struct Cut {
    struct Entry {
        int variable = 0;
        double coefficient = 0;
    };

    std::vector<Entry> entries;
    double least = 0;
    Situation situation;    ///< The one whose needs it states.
    bool isCovering = true; ///< Whether every coefficient is positive.

    /// What the node's lower bounds leave of `least`.
    double shortfall(const PlanBounds& bounds) const;
};

/// What the certificate proves about the plans of the node, if anything. It must come from the network of the node's
/// lower bounds. The cut is valid whatever LP the prices came from, and however poorly it was solved.
std::optional<Cut> cutFrom(const Problem& problem, const PlanBounds& bounds, const Situation& situation,
                           const Certificate& certificate);

/// The same for the sum of several situations' certificates.
std::optional<Cut> cutFrom(const Problem& problem, const PlanBounds& bounds, int stage,
                           const PreventiveLp::Refutation& refutation);

/// Strengthens a covering cut by the wholeness of circuits, in the way that `point` violates most. Nothing if none is
/// violated.
std::optional<Cut> roundCut(const Cut& cut, const PlanBounds& bounds, std::span<const double> point);

} // namespace gridwright
