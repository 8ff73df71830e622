#pragma once

#include "engine/transmission/large/local_network.h"
#include "engine/transmission/large/stage_counts.h"

namespace gridwright {

/// A few projects that act on one another, with the rest of the plan held as it is.
class Neighbourhood {
public:
    /// Chooses the projects that most share the flow of the `focus` corridors in that list's network.
    static std::vector<int> around(const Problem& problem, const StageCounts& counts, const WatchList& list,
                                   std::span<const int> focus, Random& random);

    /// The projects have at most laneCount corridors together. `penaltyPrice` turns the lists' penalties into cost.
    Neighbourhood(const Problem& problem, const StageCounts& counts, std::span<const WatchList> lists,
                  std::span<const int> projects, double penaltyPrice);

    /// A tabu search. It starts by giving up the first project, if told so. The move is empty if it finds no other
    /// counts that are at least as good.
    Move search(int steps, bool dropsFirst, Random& random);
    /// The cheapest counts that serve, for as many of the first projects as have at most `mostPlans` together. The move
    /// is empty if none is cheaper than the present ones.
    Move solve(int mostPlans);

private:
    struct Member {
        int project = 0;
        double cost = 0;
        int built = 0;
        int least = 0;
        int most = 0;
        int firstLane = 0;
        int lanes = 0;
        bool isPlain = true; ///< One corridor that keeps a circuit in every list, so the vectors can price its moves.
        std::array<int, 2> barredUntil{}; ///< The step until which it may not be removed, and added.
    };
    struct Step {
        int member = -1;
        int sign = 0;
        double score = infinity;
    };

    bool apply(const Member& member, int sign);
    double searchPenaltyAfter(const Member& member, int sign);
    Step bestStep(int now, Random& random);
    bool take(const Step& step, int now, Random& random);

    std::vector<Member> members_;
    std::vector<LocalNetwork> networks_;
    std::vector<LocalNetwork> saved_;
    double penaltyPrice_;
    double cost_ = 0; ///< Beyond that of the start.
    bool isViolated_ = false;
};

} // namespace gridwright
