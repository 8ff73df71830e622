#include "engine/reliability/standing_network.h"

namespace gridwright {

StandingNetwork::StandingNetwork(const Grid& grid) : grid_(&grid), factor_(grid), flowsMw_(grid.branches.size()) {
    setRatingShare(1);
    for (int corridor = 0; corridor < countOf(grid.branches); ++corridor) {
        if (grid.branches[corridor].shiftRad != 0)
            shifters_.push_back(corridor);
    }
}

void StandingNetwork::setRatingShare(double share) {
    limits_.clear();
    for (const Branch& branch : grid_->branches)
        limits_.push_back(branch.flowRange(share * branch.ratingMw));
}

bool StandingNetwork::setCircuits(std::span<const int> circuits) {
    if (!std::ranges::equal(circuits, circuits_)) {
        circuits_.assign(circuits.begin(), circuits.end());
        factor_.setCircuits(circuits);
    }
    return factor_.isReliable();
}

bool StandingNetwork::flow(std::span<const double> injectionsMw) {
    anglesRad_.assign(injectionsMw.begin(), injectionsMw.end());
    for (const int corridor : shifters_) {
        const Branch& branch = grid_->branches[corridor];
        const double shiftMw = circuits_[corridor] * branch.susceptanceMw * branch.shiftRad;
        anglesRad_[branch.from] += shiftMw;
        anglesRad_[branch.to] -= shiftMw;
    }
    factor_.solve(anglesRad_, &surplusesMw_);
    if (factor_.needsRefinement()) {
        RefinedFlow refined = factor_.refine(injectionsMw, Shifters::Work);
        if (!refined.isSharp())
            return false;
        flowsMw_ = std::move(refined.circuitFlowsMw);
        return true;
    }
    std::ranges::transform(grid_->branches, flowsMw_.begin(),
                           [angles = std::span(anglesRad_)](const Branch& branch) { return branch.flowMw(angles); });
    return true;
}

std::optional<StandingNetwork::Overload> StandingNetwork::worstOverload() const {
    Overload worst{-1, flowRoundingMw};
    for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
        if (const double mw = circuits_[corridor] * limits_[corridor].excessMw(flowsMw_[corridor]); mw > worst.mw)
            worst = {corridor, mw};
    }
    return worst.corridor < 0 ? std::nullopt : std::optional(worst);
}

FlowRange StandingNetwork::roomOf(int corridor) const {
    const double mw = flowsMw_[corridor];
    return {circuits_[corridor] * (limits_[corridor].minMw - mw), circuits_[corridor] * (limits_[corridor].maxMw - mw)};
}

bool StandingNetwork::sensitivities(int corridor, std::span<double> byBus) {
    const std::span<const double> angles = factor_.transferAngles(corridor);
    const double susceptanceMw = circuits_[corridor] * grid_->branches[corridor].susceptanceMw;
    std::ranges::transform(angles, byBus.begin(), [&](double angle) { return susceptanceMw * angle; });
    return !angles.empty();
}

} // namespace gridwright
