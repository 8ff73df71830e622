// Let the prices π solve B·π = b·(e_from − e_to) for the watched circuit, in a reference network with m circuits in
// each corridor. Δπ is a corridor's factor. For any angles, with φ = b·(Δθ − shift) in every corridor, even an empty
// one,
//   φ(watched) + b·shift = π·B·θ = Σ m·Δπ·(φ + b·shift).
// A plan with n circuits balances every bus, so π·p = Σ n·Δπ·φ for its injections p. The difference is
//   φ(watched) = π·p + Σ m·Δπ·b·shift − b·shift − Σ (n − m)·Δπ·φ,
// whose first three terms are the flow in the reference.
#include "engine/transmission/large/reference_network.h"

#include <cmath>
#include <numeric>

namespace gridwright {

ReferenceNetwork::ReferenceNetwork(const Problem& problem, const PlanLevels& levels)
    : problem_(problem), levels_(levels), factor_(problem.grid()),
      hasNegativeReactance_(problem.grid().hasNegativeReactance()) {}

bool ReferenceNetwork::set(std::span<const int> circuits, const DispatchRange& dispatch) {
    work_ += 30 * problem_.corridorCount();
    dispatch_ = &dispatch;
    factor_.setCircuits(circuits);
    injectionsMw_.assign(dispatch.centreMw().begin(), dispatch.centreMw().end());
    problem_.grid().addShifterInjections(circuits, injectionsMw_);
    grossMw_ = 0;
    for (const double mw : injectionsMw_)
        grossMw_ += std::abs(mw);
    anglesRad_ = injectionsMw_;
    factor_.solve(anglesRad_);
    return factor_.isReliable();
}

bool ReferenceNetwork::respond(int corridor, int sign, FlowResponse& response) {
    const Branch& branch = problem_.branch(corridor);
    const double susceptanceMw = sign * branch.susceptanceMw;
    work_ += 8 * problem_.corridorCount();
    prices_.assign(injectionsMw_.size(), 0);
    prices_[branch.from] = susceptanceMw;
    prices_[branch.to] = -susceptanceMw;
    if (factor_.needsRefinement()) {
        work_ += 40 * problem_.corridorCount();
        RefinedFlow flow = factor_.refine(prices_, Shifters::Idle);
        if (!flow.isSharp())
            return false;
        prices_ = std::move(flow.anglesRad);
    } else {
        factor_.solve(prices_);
    }
    response.own = prices_[branch.from] - prices_[branch.to];
    // With positive reactances, the prices of all buses lie between those of the two ends.
    response.spread =
        hasNegativeReactance_ ? std::ranges::max(prices_) - std::ranges::min(prices_) : std::abs(response.own);
    const double shiftMw = susceptanceMw * branch.shiftRad;
    const double flowMw = std::transform_reduce(prices_.begin(), prices_.end(), injectionsMw_.begin(), -shiftMw);
    const double playMw = response.spread * dispatch_->playMw() +
                          std::max(response.spread, 1.0) * (1e-5 + 1e-9 * (grossMw_ + std::abs(shiftMw)));
    response.flowMw = {flowMw - playMw, flowMw + playMw};
    response.factors.resize(levels_.candidates().size());
    for (int index = 0; const Candidate& candidate : levels_.candidates())
        response.factors[index++] = prices_[candidate.from] - prices_[candidate.to];
    return true;
}

void ReferenceNetwork::sharpen(FlowResponse& response) const {
    if (dispatch_->playMw() < 0.1)
        return;
    const double centreMw = std::transform_reduce(prices_.begin(), prices_.end(), dispatch_->centreMw().begin(), 0.0);
    const double fallMw = centreMw - dispatch_->leastWorth(prices_);
    response.flowMw.low =
        std::min(response.flowMw.low + response.spread * dispatch_->playMw() - fallMw, response.flowMw.high);
}

} // namespace gridwright
