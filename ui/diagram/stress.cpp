// Minimises the stress Σ w (|p_i − p_j| − d_ij)², w = 1 / d², where d is the distance in the graph, by stochastic
// gradient descent. Each bus has terms for its nearest buses, and for a few pivots that stand in for all the others,
// so the work grows in step with the size of the grid.
#include "ui/diagram/layout.h"

#include <queue>
#include <random>

namespace gridwright::diagram {
namespace {

constexpr double hopLength = 2.4 * latticeStep;
constexpr int stressRounds = 40;

struct Reached {
    int bus;
    double hops; ///< A usual line is one hop long.
};

using Neighbours = std::vector<std::vector<Reached>>;

/// The buses in order of their distance from `start`, at most `most` of them. `seen` is all false before and after.
std::vector<Reached> walkFrom(const Neighbours& neighbours, int start, int most, std::vector<bool>& seen) {
    std::vector<Reached> found;
    std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> front;
    for (front.emplace(0, start); !front.empty() && countOf(found) < most;) {
        const auto [hops, bus] = front.top();
        front.pop();
        if (seen[bus])
            continue;
        seen[bus] = true;
        found.push_back({bus, hops});
        for (const Reached& next : neighbours[bus]) {
            if (!seen[next.bus])
                front.emplace(hops + next.hops, next.bus);
        }
    }
    for (const Reached& reached : found)
        seen[reached.bus] = false;
    return found;
}

/// With islands tied together as a tree, from the far end of each, so that all distances are finite.
Neighbours connectedNeighbours(const LayoutGraph& graph) {
    Neighbours neighbours(graph.size());
    const auto join = [&](int from, int to, double hops) {
        neighbours[from].push_back({to, hops});
        neighbours[to].push_back({from, hops});
    };
    for (const LayoutGraph::Link& link : graph.links)
        join(link.from, link.to, link.length);
    std::vector<bool> seen(graph.size());
    std::vector<bool> tied(graph.size());
    std::vector<int> ends;
    for (int bus = 0; bus < graph.size(); ++bus) {
        if (tied[bus])
            continue;
        const std::vector<Reached> island = walkFrom(neighbours, bus, graph.size(), seen);
        for (const Reached& reached : island)
            tied[reached.bus] = true;
        ends.push_back(island.back().bus);
    }
    for (int island = 1; island < countOf(ends); ++island)
        join(ends[island], ends[(island - 1) / 2], 1);
    return neighbours;
}

/// Draws `bus` towards its distance from `other`.
struct StressTerm {
    int bus;
    int other;
    float hops;
    float weight;
};

std::vector<StressTerm> stressTerms(const Neighbours& neighbours, const std::vector<bool>& fixed) {
    const int size = countOf(neighbours);
    const bool isVeryLarge = size > mostBusesInFullCare;
    const int nearest = isVeryLarge ? 20 : 40;
    std::vector<StressTerm> terms;
    const auto add = [&](int bus, int other, double hops, double standsFor) {
        if (hops > 0 && !fixed[bus])
            terms.push_back({bus, other, static_cast<float>(hops), static_cast<float>(standsFor / hops / hops)});
    };
    std::vector<bool> seen(size);
    for (int bus = 0; bus < size; ++bus) {
        for (const Reached& near : walkFrom(neighbours, bus, nearest, seen))
            add(bus, near.bus, near.hops, 1);
    }
    // Each pivot is the bus farthest from those before it.
    const int pivots = size <= nearest ? 0 : std::min(size, isVeryLarge ? 30 : 50);
    std::vector<double> hopsToPivot(size, infinity);
    for (int count = 0; count < pivots; ++count) {
        const auto pivot = static_cast<int>(std::ranges::max_element(hopsToPivot) - hopsToPivot.begin());
        for (const auto [bus, hops] : walkFrom(neighbours, pivot, size, seen)) {
            hopsToPivot[bus] = std::min(hopsToPivot[bus], hops);
            add(bus, pivot, hops, std::min<double>(hops, static_cast<double>(size) / pivots));
        }
    }
    return terms;
}

} // namespace

void minimiseStress(const LayoutGraph& graph, Draft& draft, const KeepGoing& keepGoing) {
    std::vector<StressTerm> terms = stressTerms(connectedNeighbours(graph), draft.fixed);
    std::mt19937 random(1);
    std::uniform_real_distribution<double> jitter(-hopLength, hopLength);
    const auto anchor = std::ranges::find(draft.fixed, true);
    const QPointF start = anchor == draft.fixed.end() ? QPointF() : draft.points[anchor - draft.fixed.begin()];
    for (int bus = 0; bus < graph.size(); ++bus) {
        if (!draft.fixed[bus])
            draft.points[bus] = start + QPointF{jitter(random), jitter(random)};
    }
    if (terms.empty())
        return;

    // At first every term is met in full; at last even the stiffest moves its bus only a little.
    const double firstRate = 1 / std::ranges::min(terms, {}, &StressTerm::weight).weight;
    constexpr double lastRate = 0.03;
    for (int round = 0; round < stressRounds; ++round) {
        const double done = round / (stressRounds - 1.0);
        if (!keepGoing(done))
            return;
        const double rate = firstRate * std::pow(lastRate / firstRate, done);
        // One order serves a large grid throughout: shuffling would take longer than the round.
        if (round == 0 || graph.size() <= mostBusesInFullCare)
            std::ranges::shuffle(terms, random);
        for (const StressTerm& term : terms) {
            const QPointF span = draft.points[term.other] - draft.points[term.bus];
            const double excess = lengthOf(span) - term.hops * hopLength;
            draft.points[term.bus] += unitOf(span) * excess * std::min(1.0, rate * term.weight) / 2;
        }
    }
}

// Neighbour embedding: a link of length d costs log(l + d²), where l is the length that suits it, so a long line pulls
// less than a short one, and each bus is pushed from a few others drawn at random.
void unfoldRegions(const LayoutGraph& graph, std::vector<QPointF>& points, const KeepGoing& keepGoing) {
    constexpr int rounds = 300;
    constexpr int pushesPerBus = 5;
    constexpr double unit = 1.5 * hopLength;
    const Neighbours neighbours = connectedNeighbours(graph);
    std::mt19937 random(1);
    for (int round = 0; round < rounds && keepGoing(static_cast<double>(round) / rounds); ++round) {
        const double rate = 1 - static_cast<double>(round) / rounds;
        for (int bus = 0; bus < graph.size(); ++bus) {
            for (const auto [other, hops] : neighbours[bus]) {
                const QPointF span = (points[other] - points[bus]) / unit;
                const QPointF pull = span * unit * std::min(0.5, rate / (hops + dot(span, span))) / 2;
                points[bus] += pull;
                points[other] -= pull;
            }
            for (int push = 0; push < pushesPerBus; ++push) {
                const QPointF span = (points[bus] - points[random() % points.size()]) / unit;
                const double square = dot(span, span);
                points[bus] +=
                    span * unit * rate * std::min(2 / std::sqrt(square + 1e-9), 1 / ((0.01 + square) * (1 + square)));
            }
        }
    }
}

} // namespace gridwright::diagram
