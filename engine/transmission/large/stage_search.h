#pragma once

#include "engine/transmission/large/neighbourhood.h"

#include <stop_token>

namespace gridwright {

inline constexpr int mostBusesOfSmallGrid = 150;

/// Whether the study is one for this search: a large network, and no demand but least cost.
bool isLargeGridStudy(const Problem& problem);

/// A local search for what stands in one stage of a large grid, with every injection held fixed. With rescheduling it
/// holds one balanced dispatch, so its plans serve but may be dearer than they need be. Copies search independently.
class StageSearch {
public:
    StageSearch(const Problem& problem, int stage, StageCounts counts, std::stop_token stop);

    const StageCounts& counts() const { return counts_; }
    /// Takes only the limits, which must hold the present counts.
    void setLimits(StageCounts limits);
    double cost() const { return counts_.cost(*problem_); }
    /// Whether the last sweep found every situation served, and nothing has changed since.
    bool serves() const { return serves_; }
    /// By how much the corridors are overloaded, each in its worst situation.
    double overloadMw() const;
    /// How many neighbourhoods were searched, and sweeps made.
    std::int64_t work() const { return work_; }

    /// A rough start: connects the islands, and doubles overloaded corridors.
    void roughIn();
    /// Mends violations until a sweep finds none, or so many neighbourhoods have been tried. Says whether it serves.
    bool mend(int mostTries, Random& random);
    /// Searches around circuits that are built, the dearer the more often. Once that gains nothing, half the tries go
    /// to kicks. Returns the moves that it made.
    std::vector<Move> improve(int tries, Random& random);
    /// Takes a move of another copy, if it pays here too.
    void adopt(const Move& move);

    /// Watches the pairs that are far from their limits too, so that worstWithout() seldom needs a sweep.
    void watchClosely();
    /// Where the network would be strained most if the project were built once less; nothing if it would still serve.
    std::optional<Situation> worstWithout(int project);

    std::vector<Unmended> violations() const;

private:
    struct Fault {
        int list = 0;
        int pair = 0;
    };

    std::vector<double> injectionsIn(const Situation& situation) const;
    void sweep();
    void watchOtherContingencies();
    bool connectIslands();
    void mendOne(std::span<const Fault> found, Random& random);
    Move improveAround(int project, Random& random);
    std::vector<Move> thinOut();
    Move solveAround(int project, Random& random);
    Move kick(int project, Random& random);
    void setBuilt(const Move& move, int sign);
    bool tryMove(const Move& move);
    double value() const;
    std::vector<Fault> faults() const;
    Situation situationOf(const Fault& fault) const {
        return lists_[fault.list].situationOf(lists_[fault.list].pairs()[fault.pair]);
    }
    std::optional<Situation> worstSituation() const;
    Move searchAround(const WatchList& list, std::span<const int> focus, int steps, bool dropsFirst, Random& random);

    const Problem* problem_;
    int stage_;
    std::stop_token stop_;
    StageCounts counts_;
    std::vector<int> circuits_;
    std::vector<WatchList> lists_;     ///< The intact network of each scenario first.
    std::vector<Situation> unwatched_; ///< Contingencies of more than one circuit that have never been violated.
    double penaltyPrice_ = 1;
    double value_ = 0;
    bool serves_ = false;
    bool isThinned_ = false; ///< The last call of thinOut() gained little.
    bool isStalled_ = false; ///< The last call of improve() gained nothing by plain neighbourhoods.
    std::int64_t work_ = 0;
};

} // namespace gridwright
