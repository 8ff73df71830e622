#pragma once

#include "engine/model/random.h"
#include "engine/transmission/large/watch_list.h"

namespace gridwright {

/// Builds a project `times` more often, or less if that is negative.
struct Change {
    int project = 0;
    int times = 0;
};
using Move = std::vector<Change>;

/// How often each project is built in one stage, and may be.
struct StageCounts {
    std::vector<int> built;
    std::vector<int> least;
    std::vector<int> most;

    double cost(const Problem& problem) const;
    bool allows(const Change& change) const {
        const int count = built[change.project] + change.times;
        return count >= least[change.project] && count <= most[change.project];
    }
    bool allowsAll(const Move& move) const {
        return std::ranges::all_of(move, [this](const Change& change) { return allows(change); });
    }
    Move changesFrom(std::span<const int> before) const;
    /// All projects that could be built less often, the dearest first.
    std::vector<int> dearestBuilt(const Problem& problem) const;
    /// Projects that could be built less often, the dearer the likelier. None if there is no such project.
    std::vector<int> drawBuilt(const Problem& problem, const WatchList& list, int count, Random& random) const;
};

/// What a search could not mend.
struct Unmended {
    Situation situation;
    std::optional<int> corridor; ///< Nothing if buses are cut off.
    bool resists = false;        ///< Many tries have failed on it.
};

} // namespace gridwright
