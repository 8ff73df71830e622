#pragma once

#include "engine/transmission/problem.h"

namespace gridwright {

/// The islands and blocks of the network with all its candidates and links. A block is a largest group of corridors
/// that no single bus separates. The windings of a transformer always share a block.
class Blocks {
public:
    struct Group {
        std::vector<int> buses;     ///< The first is the one that the search reached first.
        std::vector<int> corridors; ///< In rising order, and never empty.
    };

    explicit Blocks(const Problem& problem);

    const std::vector<Group>& islands() const { return islands_; }
    const std::vector<Group>& blocks() const { return blocks_; }
    /// For each bus, the place in `group.buses` of the bus through which it reaches the group; −1 in other islands.
    std::vector<int> gatewaysTo(const Group& group) const;
    /// Turns values by bus into their sums over each bus and all that the search reached through it.
    void sumOverBranches(std::span<double> values) const;
    /// The first bus of the bus's island.
    int rootOf(int bus) const { return roots_[bus]; }

private:
    std::vector<int> order_;   ///< The buses as a depth-first search reaches them.
    std::vector<int> parents_; ///< By bus; −1 for a root.
    std::vector<int> roots_;
    std::vector<Group> islands_;
    std::vector<Group> blocks_;
};

} // namespace gridwright
