// `auto` and `exact` for a study that has an Economy. Both descend to a good plan, and then run branch and bound.
// `auto` also starts further descents from the tree's fractional plans and from changes to the best plan. Turns are
// measured in dispatched hours, not time, so that a run can be repeated.
#include "engine/economy/exact/cost_tree.h"
#include "engine/economy/fast/descent.h"
#include "engine/search/operators.h"
#include "engine/search/planners.h"

#include <numeric>

#include <utility>

namespace gridwright {
namespace {

/// A plan counts as optimal if no other can be cheaper by more than this share.
constexpr double provenShare = 1e-7;

class CostPlanner {
public:
    CostPlanner(CostSession& session, bool usesHeuristics)
        : session_(session), model_(session.search().model()), usesHeuristics_(usesHeuristics),
          pricer_(model_, distributor(), session.search().confirmer()), tree_(model_, distributor()) {}

    void run() {
        Plan first = session_.start() ? session_.start()->plan : session_.problem().emptyPlan();
        confine(first, session_.problem());
        if (!model_.economy().isPeak())
            session_.setBound(std::reduce(model_.floors().begin(), model_.floors().end()));
        offer(first);
        report();
        descend(first, HourChoice::Samples);
        while (!session_.shouldStop() && !tree_.isFinished()) {
            if (needsPolish_)
                polish();
            else if (usesHeuristics_ && !points_.empty() && heuristicWork_ <= heuristicShare() * tree_.pricedHours())
                tryStarts();
            else
                growTree();
        }
        if (!tree_.isFinished() || !session_.tookEveryOffer())
            return;
        if (tree_.hasGivenUp() || undecidedCost_ < cutoff())
            return session_.note("The arithmetic could not decide the cost of some plans, so there is no proof. Look "
                                 "for extreme reactances or ratings.");
        if (session_.best())
            session_.setBound(session_.best()->score.cost);
        session_.declareProof();
    }

private:
    PlanPricer::Distributor distributor() {
        return [this](int count, const std::function<void(BatchPricer&, int)>& task) {
            session_.forEachSearch(count,
                                   [&](CostSearch& search, int index, Random&) { task(search.batchPricer(), index); });
        };
    }

    double cutoff() const {
        const ScoredPlan* best = session_.best();
        return best ? best->score.cost - provenShare * std::abs(best->score.cost) : model_.ceiling();
    }

    double workOf(std::int64_t evaluations, HourChoice hours) const {
        return static_cast<double>(evaluations) * model_.startOf(model_.groupCount(), hours);
    }

    /// It falls while the descents find nothing better.
    double heuristicShare() const { return std::max(6.0 / (1 + idleStarts_), 0.15); }

    void report() {
        const std::int64_t evaluations = pricer_.evaluations() + tree_.evaluations();
        session_.search().countEvaluations(evaluations - std::exchange(counted_, evaluations));
        session_.endIteration({});
    }

    /// Returns whether it is the new best.
    bool offer(const Plan& plan) {
        const double before = cutoff();
        const PlanValue value = pricer_.valueOf(plan, HourChoice::All);
        session_.offer({plan, session_.search().scoreOf(value)});
        undecidedCost_ = std::min(undecidedCost_, value.isUndecided ? value.cost : infinity);
        if (cutoff() < before && model_.isReduced())
            meansError_ = session_.best()->score.cost - pricer_.valueOf(plan, HourChoice::Means).cost;
        return cutoff() < before;
    }

    /// A long descent offers its plan now and then, so that a time limit finds one.
    void descend(Plan plan, HourChoice hours) {
        confine(plan, session_.problem());
        const int leastEvaluations = 2 * model_.hours(HourChoice::All).count() / model_.hours(hours).count();
        Descent::Options options{.hours = hours, .isThorough = true, .mostEvaluations = std::max(leastEvaluations, 30)};
        for (bool isDone = false; !isDone && !session_.shouldStop();
             options.mostEvaluations += options.mostEvaluations / 2) {
            isDone = Descent(pricer_, options, session_.stopToken()).improve(plan);
            offer(plan);
            report();
        }
    }

    /// Typical hours rank close plans wrongly, so the best plan gets a descent on all hours.
    void polish() {
        needsPolish_ = false;
        const std::int64_t before = pricer_.evaluations();
        if (model_.isReduced() && session_.best() && usesHeuristics_)
            descend(session_.best()->plan, HourChoice::All);
        heuristicWork_ += workOf(pricer_.evaluations() - before, HourChoice::All) / 4;
    }

    Plan startOf(int index, CostSearch& search, Random& random) const {
        if (index % 2 == 0 || !session_.best())
            return roundedPlan(model_.portfolio(), points_[random.below(countOf(points_))], random.uniform(0.4, 0.95));
        Plan plan = session_.best()->plan;
        std::vector<double> addFactors(plan.projects());
        std::ranges::generate(addFactors, [&] { return random.uniform(0.3, 1.3); });
        const std::vector<Addition> additions = plan.additions();
        for (int drop = random.between(1, 3); drop > 0 && !additions.empty(); --drop) {
            const Addition& own = additions[random.below(countOf(additions))];
            plan.at(own.stage, own.project) = random.below(own.count);
            addFactors[own.project] = 20;
        }
        confine(plan, search);
        Descent(search.pricer(), {.addFactors = addFactors, .removeFactors = addFactors}, session_.stopToken())
            .improve(plan);
        return plan;
    }

    void tryStarts() {
        constexpr int startsAtOnce = 4;
        std::vector<std::pair<PlanValue, Plan>> ends(startsAtOnce);
        const std::int64_t before = session_.evaluations();
        session_.forEachSearch(startsAtOnce, [&](CostSearch& search, int index, Random& random) {
            Plan plan = startOf(index, search, random);
            confine(plan, search);
            Descent(search.pricer(), {.isThorough = true}, session_.stopToken()).improve(plan);
            ends[index] = {search.pricer().valueOf(plan, HourChoice::Samples), plan};
        });
        heuristicWork_ += workOf(session_.evaluations() - before, HourChoice::Samples);
        ++idleStarts_;
        for (const auto& [value, plan] : ends) {
            if (offer(plan)) {
                idleStarts_ = 0;
                needsPolish_ = true;
            }
        }
        report();
    }

    void growTree() {
        CostTree::Finds finds = tree_.step(cutoff(), meansError_);
        for (const Plan& plan : finds.plans)
            needsPolish_ = offer(plan) || needsPolish_;
        constexpr std::size_t mostPoints = 32;
        for (std::vector<double>& point : finds.points) {
            if (points_.empty() || (!usesHeuristics_ && ++splits_ % 100 == 0))
                descend(roundedPlan(model_.portfolio(), point, 0.7), HourChoice::Samples);
            if (points_.size() == mostPoints)
                points_.pop_front();
            points_.push_back(std::move(point));
        }
        if (const double bound = std::min({tree_.bound(), cutoff(), undecidedCost_});
            session_.tookEveryOffer() && std::isfinite(bound) && bound < model_.ceiling())
            session_.setBound(bound);
        report();
    }

    CostSession& session_;
    const CostModel& model_;
    bool usesHeuristics_;
    PlanPricer pricer_; ///< It prices one plan on all threads.
    CostTree tree_;
    std::deque<std::vector<double>> points_; ///< Those of the last nodes that were split.
    double undecidedCost_ = infinity;        ///< The least that a plan whose hours were not all decided may cost.
    bool needsPolish_ = true;
    int idleStarts_ = 0;
    int splits_ = 0;
    double heuristicWork_ = 0;
    double meansError_ = 0; ///< Of the best plan.
    std::int64_t counted_ = 0;
};

} // namespace

Planner<CostSession> costAutoPlanner() {
    return {autoPlanner().algorithm, [](CostSession& session) { CostPlanner(session, true).run(); }};
}

Planner<CostSession> costExactPlanner() {
    return {exactPlanner().algorithm, [](CostSession& session) { CostPlanner(session, false).run(); }};
}

} // namespace gridwright
