#pragma once

#include "engine/transmission/large/base_dispatch.h"
#include "engine/transmission/large/neighbourhood.h"

#include <stop_token>
#include <utility>

namespace gridwright {

/// A local search for what stands in one stage of a large grid, with rescheduling. It is used like StageSearch, but an
/// LP decides each situation, and its dual values say what to build. Copies search independently.
class DispatchSearch {
public:
    DispatchSearch(const Problem& problem, int stage, StageCounts counts, std::stop_token stop);

    const StageCounts& counts() const { return counts_; }
    /// Takes only the limits, which must hold the present counts.
    void setLimits(StageCounts limits);
    double cost() const { return counts_.cost(*problem_); }
    /// Whether the last pass found every situation served, and nothing has changed since.
    bool serves() const { return serves_; }
    /// How many LPs were solved.
    std::int64_t work() const { return work_; }
    /// By how much the base dispatch overloads the corridors, each in its worst situation.
    double overloadMw() const;
    /// What the last pass could not mend.
    std::span<const Unmended> violations() const { return unmended_; }

    /// Goes on through all situations, and builds what they lack. False if the tries, one for each circuit, run out.
    bool pass(int& triesLeft, Random& random);
    /// Makes passes until one finds nothing to do, or something that it cannot mend. Says whether it serves.
    bool mend(int mostTries, Random& random);
    /// Tries to do without so many of the circuits that have not had such a try, the dearest first. False if no more
    /// are left. Like the next two, it leaves moves that only mend() confirms.
    bool thinOut(int tries, Random& random);
    /// Rebuilds the regions around circuits that are built, the dearer the more often.
    void improve(int tries, Random& random);
    /// Takes what another copy has learnt, and those of its moves that pay here too.
    void merge(const DispatchSearch& other);

    /// Under preventive security, an intact situation stands for all that keep its dispatch.
    struct Failure {
        Situation situation;
        Shortfall shortfall;
    };
    /// For a plan that serves: where it would fail if the project were built once less.
    std::optional<Failure> failureWithout(int project);
    /// By bus, for ReducedLp::startFrom.
    std::span<const double> generationMw(int scenario) const { return bases_[scenario].generationMw(); }

    /// From now on, each shortfall is kept as a weakness.
    void collectWeaknesses() { collects_ = true; }
    std::vector<Weakness> takeWeaknesses() { return std::exchange(weaknesses_, {}); }
    /// Goes on from another plan. Unless `holdsDispatch`, it treats preventive security as corrective.
    void moveTo(StageCounts counts, bool holdsDispatch);

private:
    static constexpr double mostCaution = 10; ///< See chooseChange().

    /// The state that a move starts from.
    struct Mark {
        std::vector<int> built;
        std::vector<std::vector<double>> settingsMw; ///< By scenario.
        std::vector<std::vector<double>> strains;    ///< By scenario; see strainsOf().
    };

    void build(const Move& move, int sign = 1);
    std::optional<Shortfall> shortfallIn(const Situation& situation);
    std::optional<Shortfall> noted(std::optional<Shortfall> shortfall, const Situation& situation);
    std::vector<double> gainsOf(const Shortfall& shortfall) const;
    std::optional<Change> chooseChange(const Shortfall& shortfall, std::span<const Change> barred, double caution,
                                       Random& random) const;
    void remember(int project, const Situation& situation);

    std::vector<Situation> doubtfulSituations(int scenario);
    std::optional<Shortfall> shortfallInPass(const Situation& situation);
    bool mendIn(const Situation& situation, int& triesLeft, Random& random);
    bool takeBack(const Situation& situation, const Shortfall& shortfall);

    std::vector<double> strainsOf(const WatchList& list) const;
    Mark mark() const;
    Move changesSince(const Mark& mark) const;
    void returnTo(const Mark& mark);
    std::vector<Situation> suspects(const Mark& mark, const Move& move) const;
    std::optional<Failure> findFailure(const Mark& mark);
    std::optional<Failure> nearestFailure(int corridor, int scenario);
    bool rebuild(const Mark& mark, Move barred, double mostCost, Random& random);
    void prune(const Mark& mark, std::vector<int> projects, double toBeat, Random& random);
    void improveAround(int project, bool isModest, Random& random);
    void adopt(const Move& move);
    void settle(const Mark& mark);

    const Problem* problem_;
    int stage_;
    std::stop_token stop_;
    StageCounts counts_;
    bool holdsDispatch_;
    std::vector<int> circuits_;
    ReducedLp lp_;
    std::vector<BaseDispatch> bases_;              ///< By scenario.
    std::vector<std::vector<Situation>> failures_; ///< By project: those in which it has mattered, the latest first.
    std::vector<bool> isTried_;                    ///< By project, in thinOut().
    std::vector<Move> unconfirmed_;                ///< The moves that no whole pass has seen.

    std::vector<Situation> waiting_; ///< In this pass; the next is last.
    Move removals_;                  ///< By passes, since the plan last served.
    bool passIsClean_ = false;
    std::vector<Unmended> unmended_;
    bool serves_ = false;
    bool collects_ = false;
    std::vector<Weakness> weaknesses_;
    std::int64_t work_ = 0;
};

} // namespace gridwright
