// Each round runs a fixed number of tasks, whatever the number of threads: a step of the bound, and copies of the local
// search. The cheapest copy goes on, and takes over those moves of the others that still pay. Moves in different parts
// of a large grid hardly act on one another, so little is lost.
//
// With stages, cost = Σ (wₜ − wₜ₊₁) · (what stands in stage t). The stages are searched in turn, each between what its
// neighbours have, and each is bounded by itself.
#include "engine/search/large_grid.h"

#include "engine/search/prover.h"
#include "engine/transmission/exact/parts.h"
#include "engine/transmission/exact/price_sum.h"
#include "engine/transmission/large/covering_bound.h"
#include "engine/transmission/large/dispatch_search.h"
#include "engine/transmission/large/stage_search.h"

#include <functional>

namespace gridwright {
namespace {

constexpr int copiesEachRound = 3;
/// Up to so many additions, branch and cut has a fair chance of a proof.
constexpr int mostProvableAdditions = 40;

std::vector<int> startingCounts(const Problem& problem, const ScoredPlan* start) {
    std::vector<int> built;
    for (const Project& project : problem.projects())
        built.push_back(std::clamp(start ? start->plan.total(countOf(built)) : 0, project.least, project.most));
    return built;
}

/// For when the local search finds no plan. A grid of moderate size gets a while of branch and cut, which misses none.
bool findByBranching(TransmissionSession& session) {
    constexpr int mostBuses = 600;
    const std::int64_t mostEvaluations = session.evaluations() + 50'000;
    const double mostSeconds = session.options().timeLimitSeconds.value_or(infinity) / 2;
    const SearchSteps next = exactSteps(session);
    while (session.search().problem().grid().busCount <= mostBuses && !session.best() && !session.shouldStop() &&
           session.evaluations() < mostEvaluations && session.seconds() < mostSeconds && next()) {
    }
    return session.best() && !session.proven();
}

/// `Search` is StageSearch or DispatchSearch.
template <class Search>
class LargeGridSearch {
public:
    explicit LargeGridSearch(TransmissionSession& session)
        : session_(session), problem_(session.search().problem()), stages_(problem_.stageCount()),
          isThinned_(stages_.size()) {}

    bool run() {
        for (int stage = 0; stage < problem_.stageCount(); ++stage)
            bounds_.push_back(std::make_unique<CoveringBound>(problem_, stage, session_.stopToken()));
        if (!buildFirstPlan() && !buildForOneDispatch())
            return !isSettled_ && (isProvable() || findByBranching(session_));
        offer();
        for (int idle = 0; !isSettled_ && !session_.shouldStop(); ++round_) {
            const int stage = round_ % problem_.stageCount();
            stages_[stage]->setLimits(limitsOf(stage));
            idle = improve(stage) ? 0 : idle + 1;
            offer();
            if (idle >= 2 * problem_.stageCount() && isProvable())
                return true;
        }
        return false;
    }

    /// False if the search gives up, or is stopped.
    bool buildFirstPlan() {
        const int horizon = problem_.horizon();
        session_.announce(Phase::Screening);
        start(horizon, limitsOf(horizon, startingCounts(problem_, session_.start())));
        session_.announce(Phase::Mending, stages_[horizon]->overloadMw());
        if constexpr (std::same_as<Search, StageSearch>) {
            if (!session_.start())
                stages_[horizon]->roughIn();
        }
        if (!mend(horizon))
            return false;
        for (; horizon > 0 && mayDwellOnHorizon(); ++round_)
            improve(horizon);
        if (!mend(horizon))
            return false;
        // More circuits can overload a neighbour, so an earlier stage may need some that the later ones must then keep.
        for (int stage = horizon - 1; stage >= 0; --stage) {
            StageCounts counts = limitsOf(stage, stages_[stage + 1]->counts().built);
            std::ranges::transform(problem_.projects(), counts.most.begin(), &Project::most);
            start(stage, std::move(counts));
            if (!mend(stage))
                return false;
        }
        for (int stage = 1; stage <= horizon; ++stage) {
            StageCounts counts = stages_[stage]->counts();
            counts.least = limitsOf(stage).least;
            std::ranges::transform(counts.built, counts.least, counts.built.begin(), std::ranges::max);
            start(stage, std::move(counts));
            if (!mend(stage))
                return false;
        }
        return true;
    }

    Plan plan() const {
        Plan whole = problem_.emptyPlan();
        for (int stage = 0; stage < problem_.stageCount(); ++stage) {
            for (int project = 0; project < problem_.projectCount() && stages_[stage]; ++project)
                whole.at(stage, project) =
                    std::max(stages_[stage]->counts().built[project] - whole.builtBy(stage - 1, project), 0);
        }
        return whole;
    }

    void offer() {
        if (std::ranges::all_of(stages_, [](const auto& stage) { return stage && stage->serves(); })) {
            const Plan whole = plan();
            session_.offer({whole, {.cost = problem_.cost(whole), .objective = problem_.cost(whole)}});
        }
        reportBound();
        session_.endIteration({});
    }

private:
    /// Where limits are hard to mend, the tabu search finds ways that a greedy choice misses.
    bool buildForOneDispatch() {
        if (std::same_as<Search, StageSearch> || isSettled_ || session_.shouldStop())
            return false;
        LargeGridSearch<StageSearch> held(session_);
        if (!held.buildFirstPlan())
            return false;
        held.offer();
        const Plan draft = held.plan();
        for (int stage = problem_.horizon(); stage >= 0; --stage) {
            std::vector<int> built;
            while (countOf(built) < problem_.projectCount())
                built.push_back(draft.builtBy(stage, countOf(built)));
            start(stage, {built, built, built});
        }
        for (int stage = 0; stage < problem_.stageCount(); ++stage)
            mend(stage);
        return true;
    }

    /// The last stage decides most, and is searched alone for a while before the earlier ones tie it down.
    bool mayDwellOnHorizon() const {
        constexpr int mostRounds = std::same_as<Search, StageSearch> ? 8 : 1;
        return round_ < mostRounds && !session_.shouldStop() &&
               session_.seconds() < session_.options().timeLimitSeconds.value_or(infinity) / 5;
    }

    void start(int stage, StageCounts counts) {
        stages_[stage].emplace(problem_, stage, std::move(counts), session_.stopToken());
    }

    StageCounts limitsOf(int stage, std::vector<int> built = {}) const {
        StageCounts counts{std::move(built)};
        const bool isLast = stage == problem_.horizon();
        for (int project = 0; project < problem_.projectCount(); ++project) {
            const int earlier = stage > 0 && stages_[stage - 1] ? stages_[stage - 1]->counts().built[project] : 0;
            counts.least.push_back(std::max(earlier, isLast ? problem_.project(project).least : 0));
            counts.most.push_back(isLast ? problem_.project(project).most
                                         : stages_[stage + 1]->counts().built[project]);
        }
        return counts;
    }

    bool isProvable() const { return countOf(plan().additions()) <= mostProvableAdditions; }

    /// Runs the task on copies of the stage's search, beside a step of one bound.
    std::vector<Search> inCopies(int stage, int count, const std::function<void(Search&, int, Random&)>& task) {
        std::vector<Search> copies(count, *stages_[stage]);
        std::optional<int> bounded;
        for (int turn = 0; turn < countOf(bounds_) && !bounded; ++turn) {
            nextBound_ = (nextBound_ + countOf(bounds_) - 1) % countOf(bounds_);
            bounded = bounds_[nextBound_]->finished() ? std::nullopt : std::optional(nextBound_);
        }
        std::vector<int> bestCounts;
        for (int project = 0; project < problem_.projectCount() && bounded && session_.best(); ++project)
            bestCounts.push_back(session_.best()->plan.builtBy(*bounded, project));
        const int steps = count == 1 ? 1 : (problem_.corridorCount() + 3000) / 2500;
        session_.forEachSearch(count + 1, [&](TransmissionSearch& search, int index, Random& random) {
            // The bound's steps are the longest task, so it comes first.
            for (int step = 0; index == 0 && bounded && step < steps && !bounds_[*bounded]->finished(); ++step)
                bounds_[*bounded]->step(bestCounts);
            if (index == 0)
                return;
            task(copies[index - 1], index - 1, random);
            search.evaluator().countEvaluations(copies[index - 1].work() - stages_[stage]->work());
        });
        return copies;
    }

    bool mend(int stage) {
        constexpr int mostIdleRounds = 12;
        int fewest = std::numeric_limits<int>::max();
        for (int idle = 0; !stages_[stage]->serves(); ++idle) {
            if (idle == mostIdleRounds || isSettled_ || session_.shouldStop())
                return false;
            stages_[stage] =
                std::move(inCopies(stage, 1, [](Search& own, int, Random& random) { own.mend(300, random); }).front());
            if (const int left = countOf(stages_[stage]->violations()); left < fewest || left == 0) {
                // With rescheduling, none are known until a pass has come upon them.
                fewest = left > 0 ? left : fewest;
                idle = -1;
            }
            offer();
            if (!session_.best())
                session_.announce(Phase::Mending, stages_[stage]->overloadMw());
        }
        return true;
    }

    /// Says whether the stage got cheaper.
    bool improve(int stage) {
        const double before = stages_[stage]->cost();
        const bool isBounding = std::ranges::any_of(bounds_, [](const auto& bound) { return !bound->finished(); });
        const int copies = copiesEachRound + (isBounding ? 0 : 1);
        const int tries = std::max(60, problem_.corridorCount() / 40);
        if constexpr (std::same_as<Search, StageSearch>)
            improveWithSweeps(stage, copies, tries);
        else
            improveThenConfirm(stage, copies, tries);
        return stages_[stage]->cost() < before * (1 - 1e-9);
    }

    void improveWithSweeps(int stage, int count, int tries) {
        std::vector<std::vector<Move>> moves(count);
        std::vector<Search> copies = inCopies(stage, count, [&](Search& own, int index, Random& random) {
            moves[index] = own.improve(tries, random);
            own.mend(tries, random);
        });
        const auto best = std::ranges::min_element(
            copies, {}, [](const Search& own) { return std::pair(!own.serves(), own.cost()); });
        stages_[stage] = std::move(*best);
        offer();
        for (int index = 0; index < count; ++index) {
            for (const Move& move : index == best - copies.begin() ? std::vector<Move>() : moves[index])
                stages_[stage]->adopt(move);
        }
        // With one stage, the next round's sweeps do this anyway.
        if (problem_.stageCount() > 1)
            stages_[stage]->mend(tries, session_.random());
    }

    /// With rescheduling, a pass over all outages takes as long as many moves, so one confirms those of all copies.
    void improveThenConfirm(int stage, int count, int tries) {
        if (!isThinned_[stage]) {
            const auto thinOut = [&](Search& own, int, Random& random) {
                isThinned_[stage] = !own.thinOut(3 * tries, random);
            };
            stages_[stage] = std::move(inCopies(stage, 1, thinOut).front());
        } else {
            std::vector<Search> copies =
                inCopies(stage, count, [&](Search& own, int, Random& random) { own.improve(tries, random); });
            std::ranges::stable_sort(copies, {}, &Search::cost);
            stages_[stage] = std::move(copies.front());
            for (const Search& other : std::span(copies).subspan(1))
                stages_[stage]->merge(other);
        }
        mend(stage);
    }

    void reportBound() {
        if (bounds_.empty() || !session_.tookEveryOffer())
            return;
        double bound = 0;
        for (int stage = 0; stage < problem_.stageCount(); ++stage) {
            const double own = bounds_[stage]->bound();
            bound +=
                std::isinf(own)
                    ? own
                    : own * (problem_.weight(stage) - (stage < problem_.horizon() ? problem_.weight(stage + 1) : 0));
        }
        const ScoredPlan* best = session_.best();
        isSettled_ = leavesNothingCheaper(problem_, bound, best ? std::optional(best->score.cost) : std::nullopt);
        if (!isSettled_)
            session_.setBound(bound);
        else if (best)
            session_.setBound(best->score.cost);
        if (isSettled_)
            session_.declareProof();
    }

    TransmissionSession& session_;
    const Problem& problem_;
    std::vector<std::optional<Search>> stages_;
    std::vector<std::unique_ptr<CoveringBound>> bounds_;
    std::vector<bool> isThinned_; ///< By stage.
    int nextBound_ = 0;
    int round_ = 0;
    bool isSettled_ = false;
};

} // namespace

bool searchLargeGrid(TransmissionSession& session) {
    const Problem& problem = session.search().problem();
    if (!isLargeGridStudy(problem))
        return true;
    const Blocks blocks(problem);
    const auto isSmall = [](const Blocks::Group& group) { return countOf(group.buses) <= mostBusesOfSmallGrid; };
    if (std::ranges::all_of(independentGroups(problem, blocks), isSmall))
        return true;
    return problem.settings().dispatch == Dispatch::Fixed ? LargeGridSearch<StageSearch>(session).run()
                                                          : LargeGridSearch<DispatchSearch>(session).run();
}

} // namespace gridwright
