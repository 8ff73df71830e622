// Where one corridor is the only way between two sides of a network, whatever is built, it must carry what either side
// lacks: its demand, less its generators' maximums and the shedding tolerance. So it needs ⌈lack / limit⌉ circuits, and
// one more than that at the emergency limit if the loss of one is studied.
#include "engine/transmission/exact/presolve.h"

#include "engine/transmission/exact/blocks.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// Those that the corridor must have for `lackMw` to arrive at its to end, or else at its from end.
double circuitsToCarry(const Problem& problem, int corridor, double lackMw, bool forward) {
    if (lackMw <= 0)
        return 0;
    const auto circuitsIn = [&](const Situation& situation) {
        const FlowRange& range = problem.flowRange(corridor, situation);
        const double limitMw = forward ? range.maxMw : -range.minMw;
        return limitMw > 0 ? std::max(std::ceil(lackMw / limitMw), 1.0) : 1;
    };
    const int outage = problem.projects().ofCorridor(corridor);
    const bool isStudied = std::ranges::binary_search(problem.outages(), outage);
    return std::max(circuitsIn({}), isStudied ? circuitsIn({.outage = outage}) + 1 : 0);
}

void forceRadialCircuits(const Problem& problem, const Blocks& blocks, const Situation& intact, PlanBounds& bounds) {
    const OperatingPoint& point = problem.intactPoint(intact);
    std::vector<double> lacksMw(point.demandMw.size());
    std::ranges::transform(point.demandMw, point.maxMw, lacksMw.begin(), std::minus());
    blocks.sumOverBranches(lacksMw);
    const double turnoverMw =
        std::reduce(point.demandMw.begin(), point.demandMw.end()) + std::reduce(point.maxMw.begin(), point.maxMw.end());
    // With room for the tolerances of the evaluator and the verifier, and for rounding in the sums.
    const double excusedMw = problem.allowedSheddingMw() + 1e-4 + 1e-11 * turnoverMw;
    for (const Blocks::Group& block : blocks.blocks()) {
        if (block.corridors.size() > 1 || block.buses.size() > 2)
            continue;
        const int corridor = block.corridors.front();
        const Branch& branch = problem.branch(corridor);
        const auto runsAlongside = [&](const LinkFlow& link) {
            return std::minmax(link.from, link.to) == std::minmax(branch.from, branch.to);
        };
        if (std::ranges::any_of(point.links, runsAlongside))
            continue;
        const int far = block.buses.back();
        const double nearLackMw = lacksMw[blocks.rootOf(far)] - lacksMw[far];
        const double circuits = std::max(circuitsToCarry(problem, corridor, lacksMw[far] - excusedMw, branch.to == far),
                                         circuitsToCarry(problem, corridor, nearLackMw - excusedMw, branch.to != far));
        // If the candidates are too few, the tree finds that no plan exists.
        const int variable = intact.stage * problem.projectCount() + problem.projects().ofCorridor(corridor);
        bounds.raise(variable, static_cast<int>(std::min<double>(circuits - branch.existing, bounds.upper(variable))));
    }
}

} // namespace

PlanBounds presolvedBounds(const Problem& problem) {
    PlanBounds bounds(problem);
    const Blocks blocks(problem);
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario)
            forceRadialCircuits(problem, blocks, {stage, scenario}, bounds);
    }
    return bounds;
}

Plan leastPlan(const Problem& problem, const PlanBounds& bounds) {
    Plan plan = problem.emptyPlan();
    for (int variable = 0; variable < bounds.variableCount(); ++variable) {
        const int earlier = variable - problem.projectCount();
        plan.counts()[variable] = bounds.lower(variable) - (earlier < 0 ? 0 : bounds.lower(earlier));
    }
    return plan;
}

} // namespace gridwright
