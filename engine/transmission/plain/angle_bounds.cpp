#include "engine/transmission/plain/angle_bounds.h"

#include "engine/model/finding.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace gridwright {
namespace {

using Neighbours = std::vector<std::vector<std::pair<int, double>>>;

/// Dijkstra, until `target` is reached; without one, to every bus.
std::vector<double> shortestPaths(const Neighbours& neighbours, int source, int target = -1) {
    std::vector<double> distances(neighbours.size(), infinity);
    std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
    queue.emplace(distances[source] = 0, source);
    for (; !queue.empty() && queue.top().second != target;) {
        const auto [distance, bus] = queue.top();
        queue.pop();
        for (const auto& [next, length] : neighbours[bus]) {
            if (distance + length < distances[next])
                queue.emplace(distances[next] = distance + length, next);
        }
    }
    return distances;
}

/// Of the island of `start`. Twice its radius stands in for a large one's.
double diameter(const Neighbours& neighbours, int start) {
    const auto farthest = [&](int bus) {
        std::vector<double> distances = shortestPaths(neighbours, bus);
        std::erase(distances, infinity);
        return std::ranges::max(distances);
    };
    if (neighbours.size() > 500)
        return 2 * farthest(start);
    const std::vector<double> fromStart = shortestPaths(neighbours, start);
    double longest = 0;
    for (int bus = 0; bus < countOf(neighbours); ++bus)
        longest = std::max(longest, std::isfinite(fromStart[bus]) ? farthest(bus) : 0);
    return longest;
}

} // namespace

std::vector<FlowRange> boundedFlowRanges(const Problem& problem, const Situation& situation) {
    // With positive reactances no flow exceeds all that is injected, and a phase shifter acts as a pair of injections.
    const auto point = problem.pointIn(situation);
    double mostMw = 0;
    for (int bus = 0; bus < problem.grid().busCount; ++bus)
        mostMw += situation.growth * (point->demandMw[bus] + std::max(-point->minMw[bus], 0.0));
    for (const Branch& branch : problem.grid().branches)
        mostMw += 2 * (branch.existing + branch.maxNew) * std::abs(branch.susceptanceMw * branch.shiftRad);
    for (const LinkFlow& link : point->links)
        mostMw += std::max(-link.range.minMw, link.range.maxMw);
    const bool isBounded = !problem.grid().hasNegativeReactance();

    std::vector<FlowRange> ranges;
    for (const Branch& branch : problem.grid().branches) {
        FlowRange& range = ranges.emplace_back(problem.flowRange(countOf(ranges), situation));
        if (!isBounded && std::isinf(range.maxMw - range.minMw) && branch.existing + branch.maxNew > 0)
            throw InputError("The model needs a limit on every flow, and with negative reactances an unrated corridor "
                             "has none. Give each corridor a rating.");
        range = {std::isinf(range.minMw) ? -mostMw : range.minMw, std::isinf(range.maxMw) ? mostMw : range.maxMw};
    }
    return ranges;
}

std::vector<double> angleBoundsRad(const Problem& problem, const Situation& situation,
                                   std::span<const FlowRange> ranges) {
    const Grid& grid = problem.grid();
    const std::vector<int> circuits = problem.inService(grid.existingCircuits(), situation);
    const std::vector<int> islands = grid.islands(circuits);
    Neighbours neighbours(grid.busCount);
    std::vector<double> bridgesRad;
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        const Branch& branch = problem.branch(corridor);
        const double widestRad = std::abs(branch.shiftRad) + std::max(-ranges[corridor].minMw, ranges[corridor].maxMw) /
                                                                 std::abs(branch.susceptanceMw);
        if (circuits[corridor] > 0) {
            neighbours[branch.from].emplace_back(branch.to, std::max(widestRad, 0.0));
            neighbours[branch.to].emplace_back(branch.from, std::max(widestRad, 0.0));
        } else if (islands[branch.from] != islands[branch.to] && branch.maxNew > 0) {
            bridgesRad.push_back(widestRad);
        }
    }

    // Between islands: a path crosses each island at most once, and at worst over the widest bridges.
    double acrossRad = 0;
    std::ranges::sort(bridgesRad, std::greater());
    for (int bus = 0, crossings = 0; bus < grid.busCount && !bridgesRad.empty(); ++bus) {
        if (islands[bus] == bus)
            acrossRad +=
                diameter(neighbours, bus) + (bus > 0 && crossings < countOf(bridgesRad) ? bridgesRad[crossings++] : 0);
    }
    std::vector<double> bounds;
    for (const Branch& branch : grid.branches) {
        const bool joined = islands[branch.from] == islands[branch.to] && branch.maxNew > 0;
        bounds.push_back(joined ? shortestPaths(neighbours, branch.from, branch.to)[branch.to] : acrossRad);
    }
    return bounds;
}

} // namespace gridwright
