#pragma once

#include "engine/flow/network_factor.h"
#include "engine/transmission/problem.h"

namespace gridwright {

/// Passes the outages that a dispatch of the intact network survives, without an LP.
class OutageScreen {
public:
    /// The factor is copied, to spare its analysis.
    OutageScreen(const Problem& problem, NetworkFactor factor) : problem_(&problem), factor_(std::move(factor)) {}

    /// Without angles, it passes nothing.
    void setIntact(std::span<const int> circuits, std::span<const double> anglesRad);
    /// False says nothing: only the loss of one circuit that has a detour is looked at.
    bool passes(std::span<const int> circuits, int outage);

private:
    const Problem* problem_;
    NetworkFactor factor_;
    std::vector<double> intactAngles_;
    std::vector<double> outageAngles_;
};

} // namespace gridwright
