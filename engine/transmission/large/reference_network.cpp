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
namespace {

/// A dispatch with less freedom is not worth a merit order.
constexpr double leastPlayMw = 0.1;

} // namespace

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

bool ReferenceNetwork::respond(std::span<const WeightedFlow> flows, std::span<const IslandPrice> islandPrices,
                               FlowResponse& response) {
    work_ += 8 * problem_.corridorCount();
    prices_.assign(injectionsMw_.size(), 0);
    double shiftMw = 0;
    double grossShiftMw = 0;
    for (const WeightedFlow& flow : flows) {
        const Branch& branch = problem_.branch(flow.corridor);
        const double susceptanceMw = flow.weight * branch.susceptanceMw;
        prices_[branch.from] += susceptanceMw;
        prices_[branch.to] -= susceptanceMw;
        shiftMw += susceptanceMw * branch.shiftRad;
        grossShiftMw += std::abs(susceptanceMw * branch.shiftRad);
    }
    if (factor_.needsRefinement()) {
        work_ += 40 * problem_.corridorCount();
        RefinedFlow flow = factor_.refine(prices_, Shifters::Idle);
        if (!flow.isSharp())
            return false;
        prices_ = std::move(flow.anglesRad);
    } else {
        factor_.solve(prices_);
    }
    for (const auto& [inside, price] : islandPrices) {
        const std::span<const int> islands = factor_.islands();
        for (int bus = 0; bus < countOf(prices_); ++bus)
            prices_[bus] += islands[bus] == islands[inside] ? price : 0;
    }
    const Branch& first = problem_.branch(flows.front().corridor);
    response.own = prices_[first.from] - prices_[first.to];
    // With positive reactances, the prices for one corridor lie between those of its two ends.
    const bool endsAreExtreme = flows.size() == 1 && islandPrices.empty() && !hasNegativeReactance_;
    response.spread = endsAreExtreme ? std::abs(response.own) : std::ranges::max(prices_) - std::ranges::min(prices_);
    const double flowMw = std::transform_reduce(prices_.begin(), prices_.end(), injectionsMw_.begin(), -shiftMw);
    const double roundingMw = std::max(response.spread, 1.0) * (1e-5 + 1e-9 * (grossMw_ + grossShiftMw));
    const double playMw = response.spread * dispatch_->playMw() + roundingMw;
    response.flowMw = {flowMw - playMw, flowMw + playMw};
    response.idleMw =
        flowMw - roundingMw - std::transform_reduce(prices_.begin(), prices_.end(), dispatch_->centreMw().begin(), 0.0);
    response.factors.resize(levels_.candidates().size());
    for (int index = 0; const Candidate& candidate : levels_.candidates())
        response.factors[index++] = prices_[candidate.from] - prices_[candidate.to];
    return true;
}

void ReferenceNetwork::raiseLeast(FlowResponse& response) {
    if (dispatch_->playMw() < leastPlayMw)
        return;
    work_ += 10 * problem_.corridorCount();
    response.flowMw.low = std::min(response.idleMw + dispatch_->leastWorth(prices_), response.flowMw.high);
}

void ReferenceNetwork::lowerMost(FlowResponse& response) {
    if (dispatch_->playMw() < leastPlayMw)
        return;
    work_ += 10 * problem_.corridorCount();
    std::vector<double> opposite(prices_.size());
    std::ranges::transform(prices_, opposite.begin(), std::negate());
    const double riseMw = -dispatch_->leastWorth(opposite) -
                          std::transform_reduce(prices_.begin(), prices_.end(), dispatch_->centreMw().begin(), 0.0);
    response.flowMw.high =
        std::max(response.flowMw.high - response.spread * dispatch_->playMw() + riseMw, response.flowMw.low);
}

} // namespace gridwright
