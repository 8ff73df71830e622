// How StageSearch makes a plan that serves cheaper.
#include "engine/transmission/large/stage_search.h"

namespace gridwright {

Move StageSearch::improveAround(int project, Random& random) {
    std::vector<int> focus{problem_->project(project).corridors.front()};
    const WatchList& list = lists_[random.below(problem_->scenarioCount())];
    // The outage that strains the circuit most has a neighbourhood of its own.
    if (const std::optional<int> outage = random.chance(0.5) ? list.worstOutageFor(focus.front()) : std::nullopt)
        focus.push_back(*outage);
    return searchAround(list, focus, random.chance(0.8) ? 60 : 200, true, random);
}

/// Gives up each circuit that the watched pairs can do without, the dearest first.
std::vector<Move> StageSearch::thinOut() {
    const double before = cost();
    std::vector<Move> moves;
    for (const int project : counts_.dearestBuilt(*problem_)) {
        if (const Move move{{project, -1}}; !stop_.stop_requested() && tryMove(move))
            moves.push_back(move);
    }
    isThinned_ = cost() > before * 0.99;
    return moves;
}

Move StageSearch::solveAround(int project, Random& random) {
    constexpr int mostPlans = 750;
    const std::array focus{problem_->project(project).corridors.front()};
    const std::vector<int> projects = Neighbourhood::around(*problem_, counts_, lists_.front(), focus, random);
    const Move move = Neighbourhood(*problem_, counts_, lists_, projects, penaltyPrice_).solve(mostPlans);
    return tryMove(move) ? move : Move();
}

/// Some changes pay only once a wider region has followed them. A kick tears down what is built around a project, bars
/// that project and often imposes a rival for a while, and rebuilds the region. It is undone unless the result is
/// cheaper.
Move StageSearch::kick(int project, Random& random) {
    if (counts_.built[project] == counts_.least[project])
        return {};
    StageSearch trial = *this;
    const std::array focus{problem_->project(project).corridors.front()};
    std::vector<int> region = Neighbourhood::around(*problem_, counts_, lists_.front(), focus, random);
    const double share = random.uniform();
    Move ruin;
    for (const int other : region) {
        if (counts_.built[other] > counts_.least[other] && (other == project || random.chance(share)))
            ruin.push_back({other, -1});
    }
    const double luck = random.uniform();
    const int rival = region[static_cast<int>(luck * luck * countOf(region))];
    const bool triesRival = random.chance(0.6) && counts_.built[rival] < counts_.most[rival] &&
                            std::ranges::count(ruin, rival, &Change::project) == 0;
    if (triesRival)
        ruin.push_back({rival, 1});
    trial.setBuilt(ruin, 1);
    if (triesRival)
        trial.counts_.least[rival] = trial.counts_.built[rival];
    trial.counts_.most[project] = trial.counts_.built[project];
    for (WatchList& list : trial.lists_) {
        list.follow(trial.circuits_);
        list.keep();
    }
    trial.value_ = trial.value();
    constexpr int mostMends = 12;
    for (int tries = 0; tries < mostMends && !trial.faults().empty(); ++tries) {
        if (tries == mostMends - 3)
            trial.setLimits(counts_);
        trial.mendOne(trial.faults(), random);
    }
    constexpr int mostImprovements = 10;
    for (int tries = 0; tries < mostImprovements && trial.faults().empty() && !stop_.stop_requested(); ++tries) {
        const Move sofar = trial.counts_.changesFrom(counts_.built);
        if (sofar.empty())
            break;
        if (tries == mostImprovements - 4)
            trial.setLimits(counts_);
        trial.improveAround(sofar[random.below(countOf(sofar))].project, random);
    }
    work_ = trial.work_;
    const Move move = trial.counts_.changesFrom(counts_.built);
    return trial.cost() < cost() && tryMove(move) ? move : Move();
}

std::vector<Move> StageSearch::improve(int tries, Random& random) {
    // Its hasty choices cost a little in the end, so it is only for grids on which a run has few rounds.
    constexpr int mostUnthinnedCorridors = 6000;
    const bool thins = !isThinned_ && problem_->corridorCount() > mostUnthinnedCorridors;
    std::vector<Move> moves = thins ? thinOut() : std::vector<Move>();
    const auto record = [&](Move move) {
        if (!move.empty())
            moves.push_back(std::move(move));
    };
    const std::int64_t end = work_ + tries;
    const double before = cost();
    for (const int project : counts_.drawBuilt(*problem_, lists_.front(), isStalled_ ? tries / 2 : tries, random)) {
        if (!stop_.stop_requested())
            record(improveAround(project, random));
    }
    isStalled_ = cost() > before * (1 - 1e-4);
    // Trying every plan costs as much as many tabu searches, which seldom miss the best.
    for (const int project :
         counts_.drawBuilt(*problem_, lists_.front(), isStalled_ && random.chance(0.1) ? 1 : 0, random))
        record(solveAround(project, random));
    for (const int project : counts_.drawBuilt(*problem_, lists_.front(), tries, random)) {
        if (work_ < end && !stop_.stop_requested())
            record(kick(project, random));
    }
    return moves;
}

void StageSearch::adopt(const Move& move) {
    if (counts_.allowsAll(move))
        tryMove(move);
}

} // namespace gridwright
