// Outage distribution: losing a circuit that carried f moves the angles by t·f / (1 − b·(t_from − t_to)), where
// t = B⁻¹(e_from − e_to).
#include "engine/transmission/fast/outage_screen.h"

#include <cmath>

namespace gridwright {

void OutageScreen::setIntact(std::span<const int> circuits, std::span<const double> anglesRad) {
    intactAngles_.assign(anglesRad.begin(), anglesRad.end());
    if (!anglesRad.empty())
        factor_.setCircuits(circuits);
}

bool OutageScreen::passes(std::span<const int> circuits, int outage) {
    const Contingency& contingency = problem_->contingency(outage);
    if (intactAngles_.empty() || !contingency.isOneCircuit())
        return false;
    const int struck = contingency.circuits.front().corridor;
    const Branch& lost = problem_->branch(struck);
    outageAngles_.assign(intactAngles_.size(), 0);
    outageAngles_[lost.from] = 1;
    outageAngles_[lost.to] = -1;
    factor_.solve(outageAngles_);
    const double elsewhere = 1 - lost.susceptanceMw * (outageAngles_[lost.from] - outageAngles_[lost.to]);
    if (std::abs(elsewhere) < 1e-4)
        return false;
    const double divertedMw = lost.flowMw(intactAngles_) / elsewhere;
    for (int bus = 0; bus < countOf(outageAngles_); ++bus)
        outageAngles_[bus] = intactAngles_[bus] + divertedMw * outageAngles_[bus];
    // The angles are not refined, so a bus tie must keep clear of its limit by what their last digits are worth.
    double doubtRad = 0;
    for (int bus = 0; factor_.needsRefinement() && bus < countOf(outageAngles_); ++bus)
        doubtRad = std::max(doubtRad, 1e-12 * (std::abs(intactAngles_[bus]) + std::abs(outageAngles_[bus])));
    const Situation situation{.outage = outage};
    for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
        const Branch& branch = problem_->branch(corridor);
        if (problem_->flowRange(corridor, situation).excessMw(branch.flowMw(outageAngles_)) >
                -doubtRad * std::abs(branch.susceptanceMw) &&
            circuits[corridor] > (corridor == struck ? 1 : 0))
            return false;
    }
    return true;
}

} // namespace gridwright
