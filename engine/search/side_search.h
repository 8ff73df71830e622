#pragma once

#include "engine/search/transmission_search.h"
#include "engine/transmission/exact/parts.h"

namespace gridwright {

/// Each call does a little of a search, and says whether anything is left to do.
using SearchSteps = std::function<bool()>;
/// Begins a search in a session, which must outlive the steps.
using SearchMethod = std::function<SearchSteps(TransmissionSession&)>;

/// A search of one part of a session's problem. It has the session's parameters, threads and stop, and its evaluations
/// count there.
class SideSearch {
public:
    /// The part is one of `among` that are searched at the same time, and share the memory.
    SideSearch(TransmissionSession& whole, Part part, const SearchMethod& method, int among);

    void step();
    /// The watcher is called whenever best() gets cheaper during a step, which may be long.
    void watch(std::function<void()> watcher) { watcher_ = std::move(watcher); }
    bool finished() const { return finished_; }
    /// Takes the part's share of the whole's best plan as one to beat, if that is new.
    void learnFromWhole();

    const Part& part() const { return part_; }
    const std::optional<ScoredPlan>& best() const { return best_; }
    /// No plan of the part costs less. Infinite if it has none.
    double bound() const { return bound_; }
    /// Evaluations, and one for each step.
    double effort() const { return static_cast<double>(evaluations_ + steps_); }

private:
    void takeStock();
    void noteProgress();

    TransmissionSession& whole_;
    Part part_;
    Problem problem_;
    std::optional<TransmissionSession> session_; ///< Given up at the finish, with its threads and memory.
    SearchSteps next_;
    std::function<void()> watcher_;
    std::optional<ScoredPlan> best_;
    double learntCost_ = infinity;
    double bound_ = 0;
    std::int64_t evaluations_ = 0;
    std::int64_t steps_ = 0;
    bool finished_ = false;
};

} // namespace gridwright
