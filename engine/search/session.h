#pragma once

#include "engine/model/random.h"
#include "engine/search/parameters.h"
#include "engine/search/progress.h"
#include "engine/search/search_problem.h"
#include "engine/search/thread_pool.h"

#include <chrono>
#include <concepts>

namespace gridwright {

/// The planner interface: one run of an algorithm. It hands out the problem, parameters, random numbers and threads,
/// and takes back plans, bounds and progress. Only the tasks of forEach run outside the algorithm's own thread.
class Session {
public:
    struct Options {
        ParameterValues parameters;
        std::uint32_t seed = 1;
        int threads = 0;
        std::optional<double> targetCost;
        std::optional<std::int64_t> maxEvaluations;
        std::stop_token stopSearch;
        std::stop_token stopVerifying;
        ProgressSink sink;
        std::optional<double> timeLimitSeconds; ///< At which `stopSearch` stops.
        double memoryShare = 1; ///< Of what one run may take; less where several sessions make up a run.
    };

    struct Incumbent {
        ScoredPlan scored;
        double seconds = 0;
        std::int64_t evaluations = 0;
        std::optional<Verdict> verdict;
    };

    /// Before the algorithm runs: takes a given plan as the one to beat, if it passes the verifier.
    void startFrom(Plan plan);
    /// That plan, after repair and pruning if they are quick, for the algorithm to build on; null if none was given.
    const ScoredPlan* start() const { return given_ ? &*given_ : nullptr; }

    SearchProblem& problem() { return *problems_.front(); }
    const SearchProblem& problem() const { return *problems_.front(); }
    double parameter(std::string_view name) const { return options_.parameters.find(name)->second; }
    int count(std::string_view name) const { return static_cast<int>(parameter(name)); }
    const Options& options() const { return options_; }
    Random& random() { return random_; }

    /// Runs task(problem, index, random) on all threads. Each task has its own random numbers, so the outcome does not
    /// depend on which thread takes it. After a stop the results may be rubbish, and offer() ignores them.
    void forEach(int count, const std::function<void(SearchProblem&, int, Random&)>& task);

    bool shouldStop() const { return interrupted() || reachedTarget_ || spentEvaluations() || ranOutOfTime(); }
    /// Whether what is left of the time limit is needed to verify and examine the plan.
    bool ranOutOfTime() const;
    bool interrupted() const { return options_.stopSearch.stop_requested(); }
    const std::stop_token& stopToken() const { return options_.stopSearch; }
    bool reachedTarget() const { return reachedTarget_; }
    bool spentEvaluations() const { return options_.maxEvaluations && evaluations() >= *options_.maxEvaluations; }

    /// Keeps the plan if it is feasible, within the budget and the best so far, or one of the next best.
    void offer(const ScoredPlan& scored);
    /// False once a stop or the target has made offer() ignore plans; no bound or proof may then be declared.
    bool tookEveryOffer() const { return !interrupted() && !reachedTarget_; }
    const ScoredPlan* best() const { return best_ ? &best_->scored : nullptr; }
    /// No plan costs less or, with the adequacy objective, lasts longer.
    /// A weaker bound than the last is ignored. So is any once a best plan has been dropped, since the search may have
    /// pruned by its cost.
    void setBound(double bound);
    /// No plan is better than best(); if there is none, none exists.
    void declareProof() { proven_ = true; }
    void note(std::string text) { notes_.push_back(std::move(text)); }

    /// Offers every member, and reports the iteration.
    void endIteration(std::span<const ScoredPlan> population);
    /// Reports a step of a plan under construction as an iteration.
    void reportStep(const ConstructionStep& step, const Plan& plan);
    /// Tells the sink of work that is no iteration, if the problem is large enough for that work to take long.
    void announce(Phase phase, std::optional<double> overloadMw = {}) const;

    /// Verifies the best plan, and returns the best that passed.
    const std::optional<Incumbent>& conclude();
    /// Whether a plan was dropped because its verification was stopped.
    bool abandoned() const { return abandoned_; }
    /// Whether the proof holds for what conclude() returned.
    bool proven() const { return proven_ && !lostBest_; }
    std::optional<double> bound() const { return bound_; }
    double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }
    std::int64_t evaluations() const;
    const std::vector<Progress>& curve() const { return curve_; }
    const std::vector<std::string>& notes() const { return notes_; }

protected:
    explicit Session(Options options);
    ~Session() = default;

    int threads() const { return pool_.size(); }
    /// Takes the problem of the next thread. Each thread must have one before the session is used.
    void adopt(std::unique_ptr<SearchProblem> problem) { problems_.push_back(std::move(problem)); }
    /// As forEach, with the number of the thread in place of its problem.
    void distribute(int count, const std::function<void(int, int, Random&)>& task);

private:
    bool meetsTarget(const Score& score) const;
    Progress progress() const;
    void publish(Progress progress);
    void keepInReserve(const ScoredPlan& scored, double foundSeconds, std::int64_t foundEvaluations);
    void verifyBest();
    void dropBest();

    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    Options options_;
    Random random_;
    std::vector<std::unique_ptr<SearchProblem>> problems_; ///< One for each thread.
    ThreadPool pool_;
    std::optional<ScoredPlan> given_;
    std::optional<Incumbent> best_;
    std::optional<Incumbent> verified_;
    std::vector<Incumbent> reserve_; ///< The next best plans that beat `verified_`, best first; none is verified.
    std::shared_ptr<const Plan> shownPlan_;
    double verifyingSeconds_ = 0; ///< How long the last verification took.
    double nextVerificationSeconds_ = 0.2;
    std::optional<double> bound_;
    bool proven_ = false;
    bool lostBest_ = false;
    bool abandoned_ = false;
    bool reachedTarget_ = false;
    std::int64_t iteration_ = 0;
    std::int64_t curveStride_ = 1;
    std::vector<Progress> curve_;
    std::vector<std::string> notes_;
};

/// A session that knows the type of its problem, for algorithms that need more than a SearchProblem offers.
/// `Search::clone` makes the copy for each further thread.
template <std::derived_from<SearchProblem> Search>
class SessionOf final : public Session {
public:
    SessionOf(std::unique_ptr<Search> first, Options options) : Session(std::move(options)) {
        add(std::move(first));
        while (countOf(searches_) < threads())
            add(search().clone());
    }

    /// problem(), in its own type.
    Search& search() { return *searches_.front(); }
    /// forEach, with each thread's problem in its own type.
    void forEachSearch(int count, const std::function<void(Search&, int, Random&)>& task) {
        distribute(count, [&](int thread, int index, Random& random) { task(*searches_[thread], index, random); });
    }

private:
    void add(std::unique_ptr<Search> own) {
        searches_.push_back(own.get());
        adopt(std::move(own));
    }

    std::vector<Search*> searches_;
};

} // namespace gridwright
