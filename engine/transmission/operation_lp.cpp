// minimise Σ r
//   g + r − Σ F(leaving) + Σ F(arriving) = d      at each bus
//   F = n·b·(θfrom − θto − shift)                 in each corridor of n circuits
//   n·min ≤ F ≤ n·max,  gmin ≤ g ≤ gmax,  0 ≤ r ≤ d
// For the least overload, the limits on F become |F| ≤ t·n·rating + o, with t ≤ 1, and o and t are priced too.
#include "engine/transmission/operation_lp.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

OperationLp::OperationLp(const Problem& problem, Goal goal) : problem_(problem), goal_(goal), angles_(problem.grid()) {
    const bool overloads = goal == Goal::LeastOverload;
    // A megawatt that is shed can relieve many corridors, and must still cost more.
    const double sheddingPrice = overloads ? 1e4 : 1;
    std::vector<std::vector<Term>> balances(problem.grid().busCount);
    for (int bus = 0; bus < countOf(balances); ++bus)
        lp_.addColumn(-infinity, infinity);
    for (std::vector<Term>& balance : balances) {
        const BusColumns& bus =
            buses_.emplace_back(BusColumns{lp_.addColumn(0, 0), lp_.addColumn(0, 0, sheddingPrice)});
        balance = {{bus.generation, 1}, {bus.shedding, 1}};
    }
    double leastRatingMw = 1;
    for (const Branch& branch : problem.grid().branches) {
        CorridorColumns& corridor = corridors_.emplace_back();
        corridor.flow = lp_.addColumn(-infinity, infinity);
        corridor.voltageLawRow = lp_.addRow({}, 0, 0);
        balances[branch.from].push_back({corridor.flow, -1});
        balances[branch.to].push_back({corridor.flow, 1});
        if (overloads) {
            corridor.overload = lp_.addColumn(0, infinity, 1);
            corridor.upperRow = lp_.addRow({}, -infinity, 0);
            corridor.lowerRow = lp_.addRow({}, -infinity, 0);
            leastRatingMw = std::min(leastRatingMw, branch.ratingMw);
        }
    }
    if (overloads)
        peakLoading_ = lp_.addColumn(0, 1, leastRatingMw / 2);
    for (int bus = 0; bus < countOf(buses_); ++bus)
        buses_[bus].balanceRow = lp_.addRow(std::move(balances[bus]), 0, 0);
}

LinearProgram::Outcome OperationLp::solve(std::span<const int> circuits, const State& state,
                                          const std::stop_token& stop) {
    std::vector<int> inService(circuits.begin(), circuits.end());
    std::optional<OperatingPoint> tripped;
    if (state.outage != noOutage) {
        inService[state.outage] = std::max(inService[state.outage] - 1, 0);
        tripped = afterTrips(problem_.point(state), problem_.grid().islands(inService));
    }
    setBuses(tripped ? *tripped : problem_.point(state), state.growth);
    const bool anglesChanged = angles_.follow(inService);
    for (int corridor = 0; corridor < countOf(corridors_); ++corridor) {
        const CorridorColumns& own = corridors_[corridor];
        if (anglesChanged || own.circuits != inService[corridor] || own.ratingFactor != problem_.ratingFactor(state))
            setCorridor(corridor, inService[corridor], problem_.ratingFactor(state));
    }
    const LinearProgram::Outcome outcome = lp_.solve(stop);
    solved_ = outcome == LinearProgram::Outcome::Optimal;
    return outcome;
}

void OperationLp::setBuses(const OperatingPoint& point, double growth) {
    for (int bus = 0; bus < countOf(buses_); ++bus) {
        const double demandMw = point.demandMw[bus] * growth;
        lp_.setColumnBounds(buses_[bus].generation, point.minMw[bus] * growth, point.maxMw[bus] * growth);
        lp_.setColumnBounds(buses_[bus].shedding, 0, demandMw);
        lp_.setRowBounds(buses_[bus].balanceRow, demandMw, demandMw);
    }
}

void OperationLp::setCorridor(int corridor, int circuits, double ratingFactor) {
    CorridorColumns& own = corridors_[corridor];
    own.circuits = circuits;
    own.ratingFactor = ratingFactor;

    // An empty corridor keeps its row, but free, because taking entries out of the matrix would leave the last basis
    // singular.
    const Branch& branch = problem_.branch(corridor);
    AngleColumns::Sum law =
        angles_.across(branch, circuits > 0 ? -circuits * branch.susceptanceMw : -problem_.grid().baseMva);
    law.terms.push_back({own.flow, 1});
    lp_.setTerms(own.voltageLawRow, std::move(law.terms));
    if (circuits == 0) {
        lp_.setRowBounds(own.voltageLawRow, -infinity, infinity);
        lp_.setColumnBounds(own.flow, 0, 0);
        return;
    }
    lp_.setRowBounds(own.voltageLawRow, -law.constant, -law.constant);
    const FlowRange range = goal_ == Goal::LeastShedding ? branch.flowRange(ratingFactor) : FlowRange();
    lp_.setColumnBounds(own.flow, circuits * range.minMw, circuits * range.maxMw);
    if (goal_ == Goal::LeastOverload && std::isfinite(branch.ratingMw)) {
        const double ratingMw = circuits * branch.ratingMw * ratingFactor;
        lp_.setTerms(own.upperRow, {{own.flow, 1}, {own.overload, -1}, {peakLoading_, -ratingMw}});
        lp_.setTerms(own.lowerRow, {{own.flow, -1}, {own.overload, -1}, {peakLoading_, -ratingMw}});
    }
}

double OperationLp::sheddingMw() const {
    if (!solved_)
        return infinity;
    double totalMw = 0;
    for (int bus = 0; bus < countOf(buses_); ++bus)
        totalMw += sheddingMw(bus);
    return totalMw < 1e-7 ? 0 : totalMw;
}

std::optional<int> OperationLp::bottleneck() const {
    std::optional<int> worst;
    double highest = 1e-9;
    for (int corridor = 0; solved_ && corridor < countOf(corridors_); ++corridor) {
        const double rent = std::abs(lp_.reducedCost(corridors_[corridor].flow) * flowMw(corridor));
        if (rent > highest) {
            highest = rent;
            worst = corridor;
        }
    }
    return worst;
}

} // namespace gridwright
