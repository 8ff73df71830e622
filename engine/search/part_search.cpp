// Each part is a relaxation (parts.cpp), and no two share a project, so the sum of their bounds is a bound. Their plans
// together mostly hold in the whole too, but not always: they share the shedding tolerance, and a contingency may span
// them. So the whole's evaluator judges the joined plan, and there is a proof only if it passes at the bound's cost.
#include "engine/search/part_search.h"

#include "engine/transmission/exact/presolve.h"
#include "engine/transmission/exact/price_sum.h"

#include <algorithm>

namespace gridwright {

PartSearch::PartSearch(TransmissionSession& session, int mostBuses)
    : session_(session), problem_(session.search().problem()), plan_(problem_.emptyPlan()) {
    const Blocks blocks(problem_);
    const std::vector<Blocks::Group>& groups = independentGroups(problem_, blocks);
    // Years of adequacy and excluded plans tie all parts together.
    if (groups.size() < 2 || problem_.pursuesAdequacy() || !problem_.restrictions().excluded.empty()) {
        largestPartLeft_ = problem_.grid().busCount > mostBuses ? problem_.grid().busCount : 0;
        return;
    }
    plan_ = leastPlan(problem_, presolvedBounds(problem_));
    Plan elsewhere = plan_;
    for (const Blocks::Group& group : groups) {
        const int buses = countOf(group.buses);
        if (buses > mostBuses) {
            largestPartLeft_ = std::max(largestPartLeft_, buses);
            continue;
        }
        Part part = partOf(blocks, group);
        // A part that is nearly the whole is not worth a check of its own.
        const bool dominates = 5 * countOf(group.corridors) > 4 * problem_.corridorCount();
        if (!dominates && !session_.interrupted() && needsOnlyWhatIsForced(part))
            continue;
        isWorthwhile_ = isWorthwhile_ || !dominates;
        part.place(Plan(problem_.stageCount(), countOf(part.corridors)), elsewhere);
        open_.push_back(std::move(part));
    }
    std::ranges::stable_sort(open_, {}, &Part::busCount);
    isWorthwhile_ = isWorthwhile_ || open_.empty();
    boundElsewhere_ = laterIsNeverDearer(problem_) ? problem_.cost(elsewhere) : 0;
}

bool PartSearch::needsOnlyWhatIsForced(const Part& part) {
    if (!laterIsNeverDearer(problem_))
        return false;
    const Problem own(problem_, part);
    session_.search().evaluator().countEvaluation();
    return Evaluator(own, session_.stopToken()).serves(part.shareOf(plan_), own.restrictions().leastYears);
}

bool PartSearch::run(const SearchMethod& method) {
    std::deque<SideSearch> searches;
    for (const Part& part : open_) {
        if (session_.shouldStop())
            return false;
        searches.emplace_back(session_, part, method, countOf(open_)).learnFromWhole();
    }
    if (!searches.empty())
        searches.back().watch([&] { report(searches); });
    // In each round, every part catches up with the same effort, so that a hard one cannot starve the others.
    for (double effort = 1;; effort += std::clamp(effort / 4, 500.0, 20'000.0)) {
        for (SideSearch& search : searches) {
            while (!search.finished() && search.effort() < effort && !session_.shouldStop())
                search.step();
        }
        report(searches);
        if (session_.proven() || session_.shouldStop() || std::ranges::all_of(searches, &SideSearch::finished))
            return session_.proven();
    }
}

void PartSearch::offerJoinedPlan() {
    if (plan_ == offered_)
        return;
    offered_ = plan_;
    ScoredPlan joined{plan_, session_.search().score(plan_)};
    if (!joined.score.feasible())
        joined.score = session_.search().improve(joined.plan, {}, {});
    session_.offer(joined);
}

void PartSearch::report(const std::deque<SideSearch>& searches) {
    double bound = boundElsewhere_;
    bool eachHasPlan = largestPartLeft_ == 0;
    for (const SideSearch& search : searches) {
        bound += search.bound();
        if (search.best())
            search.part().place(search.best()->plan, plan_);
        eachHasPlan = eachHasPlan && search.best();
    }
    if (eachHasPlan)
        offerJoinedPlan();
    if (!session_.tookEveryOffer())
        return;
    const ScoredPlan* best = session_.best();
    const bool proven = leavesNothingCheaper(problem_, bound, best ? std::optional(best->score.cost) : std::nullopt);
    if (proven)
        session_.declareProof();
    if (!proven || best)
        session_.setBound(proven ? best->score.cost : std::max(bound, session_.bound().value_or(0)));
    session_.endIteration({});
}

void searchByParts(TransmissionSession& session, const SearchMethod& method) {
    if (PartSearch parts(session); parts.isWorthwhile() && parts.run(method))
        return;
    for (const SearchSteps step = method(session); !session.shouldStop();) {
        if (!step())
            return;
    }
}

} // namespace gridwright
