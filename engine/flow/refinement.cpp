// Iterative refinement, carried out on the flows.
//
// A bus tie of 1e-9 pu carries 1e11 MW for each radian, so the last digit of an angle is worth more than a watt, and
// no vector of angles gives its flow. The flows are therefore kept as a sum: each round finds what the buses' balances
// still lack, solves for the angles δ that would carry just that, and adds b·(δfrom − δto). Every part obeys the
// voltage law, so the sum does too, and the rounds go on until it obeys the current law to the last digits.
#include "engine/flow/refinement.h"

#include <cmath>

namespace gridwright {
namespace {

/// Knuth's two-sum keeps what each addition rounds off. A balance is a small difference of large flows.
struct ExactSum {
    double sum = 0;
    double lost = 0;

    void add(double value) {
        const double next = sum + value;
        const double taken = next - sum;
        lost += (sum - (next - taken)) + (value - taken);
        sum = next;
    }
};

/// Not a number counts as infinite.
void raiseTo(double& largest, double value) {
    if (!(std::abs(value) <= largest))
        largest = std::isnan(value) ? infinity : std::abs(value);
}

void findImbalances(const Grid& grid, std::span<const int> circuits, std::span<const double> injectionsMw,
                    std::span<const double> circuitFlowsMw, std::vector<double>& imbalancesMw) {
    std::vector<ExactSum> balances(injectionsMw.size());
    for (int bus = 0; bus < grid.busCount; ++bus)
        balances[bus].sum = injectionsMw[bus];
    for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
        const double mw = circuits[corridor] * circuitFlowsMw[corridor];
        balances[grid.branches[corridor].from].add(-mw);
        balances[grid.branches[corridor].to].add(mw);
    }
    for (int bus = 0; bus < grid.busCount; ++bus)
        imbalancesMw[bus] = balances[bus].sum + balances[bus].lost;
}

} // namespace

RefinedFlow refinedFlow(const Grid& grid, std::span<const int> circuits, std::span<const double> injectionsMw,
                        Shifters shifters, const RoughSolver& solve) {
    RefinedFlow flow{std::vector<double>(injectionsMw.size()), std::vector<double>(circuits.size())};
    std::vector<double> step(injectionsMw.begin(), injectionsMw.end());
    if (shifters == Shifters::Work)
        grid.addShifterInjections(circuits, step);
    constexpr int mostRounds = 8;
    for (int round = 0; round < mostRounds && flow.error > 1e-13; ++round) {
        if (round > 0)
            findImbalances(grid, circuits, injectionsMw, flow.circuitFlowsMw, step);
        solve(step);
        double largestRad = 1e-30;
        double changeRad = 0;
        for (int bus = 0; bus < grid.busCount; ++bus) {
            raiseTo(changeRad, step[bus]);
            raiseTo(largestRad, flow.anglesRad[bus] += step[bus]);
        }
        double largestMw = 1;
        double changeMw = 0;
        for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
            if (circuits[corridor] == 0)
                continue;
            const Branch& branch = grid.branches[corridor];
            const double shiftRad = round == 0 && shifters == Shifters::Work ? branch.shiftRad : 0;
            const double mw = branch.susceptanceMw * (step[branch.from] - step[branch.to] - shiftRad);
            raiseTo(changeMw, mw);
            raiseTo(largestMw, flow.circuitFlowsMw[corridor] += mw);
        }
        if (std::isinf(largestRad + largestMw))
            return {std::vector<double>(injectionsMw.size()), std::vector<double>(circuits.size())};
        flow.error = round == 0 ? 1 : std::max(changeRad / largestRad, changeMw / largestMw);
    }
    return flow;
}

} // namespace gridwright
