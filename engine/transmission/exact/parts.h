#pragma once

#include "engine/transmission/exact/blocks.h"

namespace gridwright {

/// Some of a problem's corridors. As a problem of its own it is a relaxation: what a feasible plan of the whole builds
/// there is feasible for the part. Its corridors and projects are numbered by their places in `corridors`.
struct Part {
    std::vector<int> corridors;
    int busCount = 0;
    std::vector<int> gateways; ///< By bus of the whole: the part's bus that takes its load and generation, or −1.
    std::optional<int> stage;  ///< If given, this one alone, undiscounted.

    /// What the whole's plan builds in the part; for one stage, what stands by then.
    Plan shareOf(const Plan& whole) const;
    /// Writes the part's plan into that of the whole. The part must have all stages.
    void place(const Plan& own, Plan& whole) const;
};

/// The groups that can be planned apart: the blocks if every injection is fixed, and otherwise the islands.
const std::vector<Blocks::Group>& independentGroups(const Problem& problem, const Blocks& blocks);

Part partOf(const Blocks& blocks, const Blocks::Group& group);
/// The whole network in one stage.
Part stageAlone(const Problem& problem, int stage);

} // namespace gridwright
