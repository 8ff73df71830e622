#pragma once

#include "engine/flow/grid.h"

#include <functional>

namespace gridwright {

/// A DC power flow in which the flows of bus ties are as accurate as any other.
struct RefinedFlow {
    std::vector<double> anglesRad;
    std::vector<double> circuitFlowsMw; ///< Of one circuit of each corridor; 0 where there is none.
    double error = infinity;            ///< The last correction, as a share of the solution.

    /// Good enough to decide whether a limit is passed.
    bool isSharp() const { return error <= 1e-11; }
};

enum class Shifters { Work, Idle };

/// Turns injections into angles in place, roughly. One bus of each island takes the surplus.
using RoughSolver = std::function<void(std::span<double>)>;

RefinedFlow refinedFlow(const Grid& grid, std::span<const int> circuits, std::span<const double> injectionsMw,
                        Shifters shifters, const RoughSolver& solve);

} // namespace gridwright
