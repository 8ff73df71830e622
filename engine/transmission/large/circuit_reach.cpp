#include "engine/transmission/large/circuit_reach.h"

#include <cmath>
#include <queue>

namespace gridwright {

CircuitReach::CircuitReach(const Problem& problem, const PlanLevels& levels)
    : problem_(problem), levels_(levels), corridorsAt_(problem.grid().busCount) {
    for (int corridor = 0; const Branch& branch : problem.grid().branches) {
        corridorsAt_[branch.from].push_back(corridor);
        corridorsAt_[branch.to].push_back(corridor++);
    }
}

double CircuitReach::mostMw(int corridor, const Situation& situation) {
    const Branch& branch = problem_.branch(corridor);
    const auto pathIn = [&](const Situation& own) -> const Path& {
        const auto [place, isNew] = paths_.try_emplace({corridor, own.outage});
        if (isNew)
            place->second = shortestPath(branch, own);
        return place->second;
    };
    const Path& usual = pathIn({});
    const bool survives = std::ranges::all_of(usual.corridors, [&](int step) { return isCertain(step, situation); });
    return std::abs(branch.susceptanceMw) *
           ((survives ? usual : pathIn(situation)).angleRad + std::abs(branch.shiftRad));
}

bool CircuitReach::isCertain(int corridor, const Situation& situation) const {
    return levels_.leastCircuits(problem_, corridor) >
           (situation.outage ? problem_.contingency(*situation.outage).lostIn(corridor) : 0);
}

CircuitReach::Path CircuitReach::shortestPath(const Branch& ends, const Situation& situation) const {
    struct Arrival {
        double angleRad = infinity;
        int corridor = 0;
    };
    std::map<int, Arrival> arrivals{{ends.from, {0, 0}}};
    std::priority_queue<std::pair<double, int>> queue; // The angles are negated, so that the least is on top.
    for (queue.emplace(0, ends.from); !queue.empty() && queue.top().second != ends.to;) {
        const int bus = queue.top().second;
        queue.pop();
        for (const int corridor : corridorsAt_[bus]) {
            const Branch& branch = problem_.branch(corridor);
            double mostMw = 0;
            for (const Situation& own : {Situation{}, Situation{.outage = 0}})
                mostMw = std::max(
                    {mostMw, -problem_.flowRange(corridor, own).minMw, problem_.flowRange(corridor, own).maxMw});
            const double angleRad =
                arrivals[bus].angleRad + std::abs(branch.shiftRad) + (mostMw + 1e-5) / std::abs(branch.susceptanceMw);
            const int next = branch.from + branch.to - bus;
            if (isCertain(corridor, situation) && angleRad < arrivals[next].angleRad) {
                arrivals[next] = {angleRad, corridor};
                queue.emplace(-angleRad, next);
            }
        }
    }
    Path path{arrivals[ends.to].angleRad, {}};
    for (int bus = ends.to; bus != ends.from && std::isfinite(path.angleRad);) {
        const Branch& branch = problem_.branch(path.corridors.emplace_back(arrivals[bus].corridor));
        bus = branch.from + branch.to - bus;
    }
    return path;
}

} // namespace gridwright
