#include "engine/search/tree_search.h"

#include "engine/transmission/exact/presolve.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

constexpr int mostDiveNodes = 4;

std::size_t bytesOf(const Node& node) {
    std::size_t bytes = sizeof(Node) + 64 + 2 * static_cast<std::size_t>(node.bounds.variableCount());
    // A node shares most of its cuts with its sibling and their kin.
    constexpr std::size_t sharers = 2;
    for (const auto& cut : node.cuts)
        bytes += sizeof(cut) + (sizeof(Cut) + cut->entries.capacity() * sizeof(Cut::Entry)) / sharers;
    return bytes;
}

std::size_t shareOfBytes(const Session& session, std::size_t bytes) {
    return static_cast<std::size_t>(session.options().memoryShare * static_cast<double>(bytes));
}

} // namespace

TreeSearch::TreeSearch(TransmissionSession& session, int years, TreeMemory memory)
    : session_(session), problem_(session.search().problem()), years_(years), memory_(memory), pseudoCosts_(problem_) {
    memory_.bytesWithCuts = shareOfBytes(session, memory.bytesWithCuts);
    memory_.mostBytes = shareOfBytes(session, memory.mostBytes);
    // Without outages the first cuts find the same, and presolving gains nothing.
    push({problem_.hasOutages() ? presolvedBounds(problem_) : PlanBounds(problem_)});
}

void TreeSearch::push(Node node) {
    if (openBytes_ > memory_.bytesWithCuts)
        node.cuts = CutList();
    openBytes_ += bytesOf(node);
    open_.push_back(std::move(node));
    std::ranges::push_heap(open_, std::greater(), &Node::bound);
}

std::vector<Node> TreeSearch::takeBatch(double cutoff) {
    // Small at first, so that the pseudo-costs learn; never dependent on the number of threads.
    const auto size = static_cast<std::size_t>(std::clamp<std::int64_t>(dives_ / 8, 2, 32));
    std::vector<Node> batch;
    while (!open_.empty() && batch.size() < size) {
        if (openBytes_ <= memory_.mostBytes)
            std::ranges::pop_heap(open_, std::greater(), &Node::bound);
        openBytes_ -= bytesOf(open_.back());
        if (open_.back().bound <= cutoff)
            batch.push_back(std::move(open_.back()));
        open_.pop_back();
    }
    return batch;
}

std::vector<ScoredPlan> TreeSearch::step(double cutoff) {
    std::vector<Node> batch = takeBatch(cutoff);
    std::vector<Dive> dives(batch.size());
    session_.forEachSearch(countOf(batch), [&](TransmissionSearch& problem, int index, Random&) {
        dives[index] = dive(problem, batch[index], cutoff, dives_ < 100 || index % 8 == 0);
    });
    std::vector<ScoredPlan> found;
    if (session_.interrupted()) {
        for (Node& node : batch)
            push(std::move(node));
        return found;
    }
    dives_ += countOf(dives);
    for (Dive& dive : dives) {
        undecidedCost_ = std::min(undecidedCost_, dive.undecidedCost);
        for (const PseudoCosts::Observation& observation : dive.observations)
            pseudoCosts_.record(observation);
        for (Node& node : dive.open)
            push(std::move(node));
        std::ranges::move(dive.found, std::back_inserter(found));
    }
    return found;
}

TreeSearch::Dive TreeSearch::dive(TransmissionSearch& problem, Node node, double cutoff, bool polish) const {
    Explorer explorer(problem.evaluator());
    const bool isRoot = node.split.variable < 0;
    Dive dive;
    dive.open.push_back(std::move(node));
    Plan last;
    for (int depth = 0; depth < (isRoot ? 1 : mostDiveNodes) && !dive.open.empty() && !session_.interrupted();
         ++depth) {
        const Split split = dive.open.back().split;
        const double before = dive.open.back().bound;
        Explorer::Result result = explorer.explore(std::move(dive.open.back()), years_, cutoff, pseudoCosts_);
        dive.observations.insert(dive.observations.end(), result.observations.begin(), result.observations.end());
        dive.open.pop_back();
        if (const double gain = std::min(result.bound - before, cutoff - before);
            split.variable >= 0 && !split.observed && std::isfinite(gain))
            dive.observations.push_back({split, gain});
        if (result.solution) {
            const Score score = problem.score(*result.solution);
            dive.found.push_back({*result.solution, score});
            // Scoring asks other LPs. If one of them is undecided, the session will not count the plan.
            if (!score.feasible() || score.years.value_or(years_) < years_)
                dive.undecidedCost = std::min(dive.undecidedCost, score.cost);
        }
        if (result.undecided)
            dive.undecidedCost = std::min(dive.undecidedCost, result.bound);
        if (!result.children.empty())
            last = std::move(result.rounded);
        std::ranges::move(result.children, std::back_inserter(dive.open));
    }
    if (polish && last.stages() > 0) {
        const Score score = problem.improve(last, {}, {});
        dive.found.push_back({std::move(last), score});
    }
    return dive;
}

} // namespace gridwright
