// Hopcroft and Tarjan's blocks. In a depth-first search, a bus opens a new block if neither it nor a descendant has an
// edge to a bus that was reached before its parent. Each edge lies in the block of its later end.
#include "engine/transmission/exact/blocks.h"

#include <algorithm>
#include <utility>

namespace gridwright {
namespace {

std::vector<std::vector<int>> neighboursByBus(const Problem& problem, std::span<const int> mostCircuits) {
    std::vector<std::vector<int>> neighbours(problem.grid().busCount);
    const auto connect = [&](int a, int b) {
        neighbours[a].push_back(b);
        neighbours[b].push_back(a);
    };
    for (const Project& project : problem.projects()) {
        const Branch* first = nullptr;
        for (const int corridor : project.corridors) {
            if (mostCircuits[corridor] == 0)
                continue;
            const Branch& branch = problem.branch(corridor);
            connect(branch.from, branch.to);
            if (!first) {
                first = &branch;
                continue;
            }
            // These close a loop through both windings.
            connect(branch.from, first->from);
            connect(branch.to, first->to);
        }
    }
    for (const LinkFlow& link : problem.intactPoint({}).links)
        connect(link.from, link.to);
    return neighbours;
}

} // namespace

Blocks::Blocks(const Problem& problem) : parents_(problem.grid().busCount, -1), roots_(parents_) {
    std::vector<int> mostCircuits;
    problem.projects().standingCircuits([&](int project) { return problem.project(project).most; }, mostCircuits);
    std::vector<std::vector<int>> unvisited = neighboursByBus(problem, mostCircuits);
    const int buses = countOf(parents_);
    std::vector<int> places(buses);
    std::vector<int> earliest(buses);
    std::vector<int> islandOf(buses);
    for (int root = 0; root < buses; ++root) {
        if (roots_[root] >= 0)
            continue;
        const auto reach = [&](int bus) {
            roots_[bus] = root;
            islandOf[bus] = countOf(islands_) - 1;
            places[bus] = earliest[bus] = countOf(order_);
            order_.push_back(bus);
            islands_.back().buses.push_back(bus);
        };
        islands_.emplace_back();
        reach(root);
        for (int bus = root; bus >= 0;) {
            if (unvisited[bus].empty()) {
                const int child = std::exchange(bus, parents_[bus]);
                if (bus >= 0)
                    earliest[bus] = std::min(earliest[bus], earliest[child]);
                continue;
            }
            const int other = unvisited[bus].back();
            unvisited[bus].pop_back();
            if (roots_[other] >= 0) {
                earliest[bus] = std::min(earliest[bus], places[other]);
            } else {
                parents_[other] = std::exchange(bus, other);
                reach(other);
            }
        }
    }

    std::vector<int> blockOf(buses);
    for (const int bus : order_) {
        const int parent = parents_[bus];
        if (parent < 0)
            continue;
        blockOf[bus] = earliest[bus] < places[parent] ? blockOf[parent] : countOf(blocks_);
        if (blockOf[bus] == countOf(blocks_))
            blocks_.push_back({.buses = {parent}});
        blocks_[blockOf[bus]].buses.push_back(bus);
    }
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        if (const Branch& branch = problem.branch(corridor); mostCircuits[corridor] > 0) {
            const int later = places[branch.from] > places[branch.to] ? branch.from : branch.to;
            islands_[islandOf[later]].corridors.push_back(corridor);
            blocks_[blockOf[later]].corridors.push_back(corridor);
        }
    }
    for (std::vector<Group>* groups : {&islands_, &blocks_})
        std::erase_if(*groups, [](const Group& group) { return group.corridors.empty(); });
}

std::vector<int> Blocks::gatewaysTo(const Group& group) const {
    std::vector<int> gateways(order_.size(), -1);
    gateways[roots_[group.buses.front()]] = 0;
    for (int place = 0; place < countOf(group.buses); ++place)
        gateways[group.buses[place]] = place;
    for (const int bus : order_) {
        if (gateways[bus] < 0 && parents_[bus] >= 0)
            gateways[bus] = gateways[parents_[bus]];
    }
    return gateways;
}

void Blocks::sumOverBranches(std::span<double> values) const {
    std::for_each(order_.rbegin(), order_.rend(), [&](int bus) {
        if (parents_[bus] >= 0)
            values[parents_[bus]] += values[bus];
    });
}

} // namespace gridwright
