#include "engine/search/session.h"

#include "engine/model/text.h"
#include "engine/search/operators.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

constexpr int mostCurvePoints = 600;
/// Each may cost a verification that the user waits for.
constexpr int mostInReserve = 4;

/// More whole years, and then less cost.
bool isPreferred(const Score& score, const Score& rival) {
    if (score.years && score.shown() != rival.shown())
        return score.shown() > rival.shown();
    return score.cost < rival.cost - 1e-12 * std::abs(rival.cost);
}

} // namespace

Session::Session(Options options) : options_(std::move(options)), random_(options_.seed), pool_(options_.threads) {}

void Session::startFrom(Plan plan) {
    // Verified at once and not offered, so that neither a time limit nor a later rejection can lose it.
    if (const auto verdict = problem().verify(plan, options_.stopVerifying); verdict && verdict->feasible) {
        Score score{.cost = verdict->cost};
        if (problem().maximisesYears())
            score.years = verdict->adequateYears;
        best_ = verified_ = Incumbent{{plan, score}, seconds(), evaluations(), verdict};
        shownPlan_ = std::make_shared<const Plan>(problem().forDisplay(plan));
        reachedTarget_ = meetsTarget(score);
    }
    confine(plan, problem());
    if (!problem().improvesQuickly()) {
        const double cost = problem().cost(plan);
        given_ = {std::move(plan), {.cost = cost, .objective = cost, .violation = verified_ ? 0.0 : 1.0}};
        return;
    }
    const Score score = problem().improve(plan, {}, {});
    offer(given_.emplace(ScoredPlan{std::move(plan), score}));
}

bool Session::ranOutOfTime() const {
    constexpr double noticeableSeconds = 0.1;
    const double limit = options_.timeLimitSeconds.value_or(infinity);
    return verifyingSeconds_ > noticeableSeconds && seconds() > std::max(limit - 3.5 * verifyingSeconds_, limit / 2);
}

void Session::setBound(double bound) {
    if (!lostBest_)
        bound_ = problem().maximisesYears() ? bound : std::max(bound, bound_.value_or(bound));
}

bool Session::meetsTarget(const Score& score) const {
    return options_.targetCost && score.cost <= *options_.targetCost * (1 + 1e-9);
}

void Session::forEach(int count, const std::function<void(SearchProblem&, int, Random&)>& task) {
    distribute(count, [&](int thread, int index, Random& random) { task(*problems_[thread], index, random); });
}

void Session::distribute(int count, const std::function<void(int, int, Random&)>& task) {
    const std::uint64_t batchSeed = random_.bits();
    pool_.forEach(count, [&](int thread, int index) {
        Random random(batchSeed + static_cast<std::uint64_t>(index));
        task(thread, index, random);
    });
}

std::int64_t Session::evaluations() const {
    std::int64_t total = 0;
    for (const auto& problem : problems_)
        total += problem->evaluations();
    return total;
}

void Session::offer(const ScoredPlan& scored) {
    const Score& score = scored.score;
    if (!score.feasible() || score.cost > problem().budget() || !tookEveryOffer())
        return;
    if (best_ && !isPreferred(score, best_->scored.score)) {
        if (!best_->verdict && scored.plan != best_->scored.plan)
            keepInReserve(scored, seconds(), evaluations());
        return;
    }
    if (best_ && !best_->verdict)
        keepInReserve(best_->scored, best_->seconds, best_->evaluations);
    best_ = {scored, seconds(), evaluations()};
    shownPlan_ = std::make_shared<const Plan>(problem().forDisplay(scored.plan));
    if (meetsTarget(score)) {
        verifyBest();
        reachedTarget_ = verified_ && verified_->scored.plan == scored.plan;
    }
}

void Session::keepInReserve(const ScoredPlan& scored, double foundSeconds, std::int64_t foundEvaluations) {
    const auto isWorse = [&](const Incumbent& kept) { return isPreferred(scored.score, kept.scored.score); };
    const auto isSame = [&](const Incumbent& kept) { return kept.scored.plan == scored.plan; };
    const auto place = std::ranges::find_if(reserve_, isWorse);
    if (place - reserve_.begin() == mostInReserve || (verified_ && !isWorse(*verified_)) ||
        std::ranges::any_of(reserve_, isSame))
        return;
    reserve_.insert(place, {scored, foundSeconds, foundEvaluations});
    if (countOf(reserve_) > mostInReserve)
        reserve_.pop_back();
}

void Session::verifyBest() {
    const double before = seconds();
    while (best_ && !best_->verdict) {
        announce(Phase::Verifying);
        best_->verdict = problem().verify(best_->scored.plan, options_.stopVerifying);
        // Verifying along the way leaves a second Stop a plan to keep. It gets a tenth of the time at most.
        verifyingSeconds_ = seconds() - before;
        nextVerificationSeconds_ = seconds() + std::max(9 * verifyingSeconds_, 0.2);
        const std::optional<Verdict>& verdict = best_->verdict;
        const Score& score = best_->scored.score;
        if (verdict && verdict->feasible && (!score.years || verdict->adequateYears == score.shown()))
            verified_ = best_;
        else
            dropBest();
    }
    reserve_.clear();
}

/// A rejected plan gives way to the next best. An abandoned one leaves no time for that, only the last that passed.
void Session::dropBest() {
    abandoned_ = abandoned_ || !best_->verdict;
    const std::string reason =
        best_->verdict ? concat("The verifier ", best_->verdict->undecided > 0 ? "could not decide" : "rejected",
                                " a plan that the fast evaluator had passed, and it was dropped. Look for "
                                "extreme reactances or ratings.")
                       : "The best plan found was dropped, because its verification was abandoned.";
    if (std::ranges::count(notes_, reason) == 0)
        note(reason);
    lostBest_ = true;
    if (abandoned_ || reserve_.empty()) {
        best_ = verified_;
    } else {
        best_ = std::move(reserve_.front());
        reserve_.erase(reserve_.begin());
    }
    shownPlan_ = best_ ? std::make_shared<const Plan>(problem().forDisplay(best_->scored.plan)) : nullptr;
}

Progress Session::progress() const {
    return {.iteration = iteration_,
            .seconds = seconds(),
            .evaluations = evaluations(),
            .best = best_ ? std::optional(best_->scored.score.shown()) : std::nullopt,
            .bound = bound_,
            .plan = shownPlan_};
}

void Session::endIteration(std::span<const ScoredPlan> population) {
    if (interrupted())
        return;
    double sum = 0;
    int feasible = 0;
    for (const ScoredPlan& member : population) {
        offer(member);
        if (member.score.feasible()) {
            sum += member.score.shown();
            ++feasible;
        }
    }
    if (seconds() >= nextVerificationSeconds_)
        verifyBest();
    ++iteration_;
    Progress now = progress();
    if (feasible > 0)
        now.mean = sum / feasible;
    publish(std::move(now));
}

void Session::reportStep(const ConstructionStep& step, const Plan& plan) {
    ++iteration_;
    Progress now = progress();
    now.step = step;
    now.plan = std::make_shared<const Plan>(problem().forDisplay(plan));
    publish(std::move(now));
}

void Session::announce(Phase phase, std::optional<double> overloadMw) const {
    Progress now = progress();
    now.phase = phase;
    now.overloadMw = overloadMw;
    if (options_.sink && !problem().improvesQuickly())
        options_.sink(now);
}

/// The curve keeps every step and every improvement, and thins out the rest as it grows.
void Session::publish(Progress progress) {
    if (options_.sink)
        options_.sink(progress);
    progress.plan = nullptr;
    curve_.push_back(std::move(progress));
    const auto isDispensable = [&](const Progress& point, const Progress& before) {
        return !point.step && point.best == before.best && point.iteration % curveStride_ != 0;
    };
    if (const int last = countOf(curve_) - 1; last >= 2 && isDispensable(curve_[last - 1], curve_[last - 2]))
        curve_.erase(curve_.end() - 2);
    if (iteration_ / curveStride_ < mostCurvePoints)
        return;
    curveStride_ *= 2;
    std::vector<Progress> thinned;
    for (Progress& point : curve_) {
        if (thinned.empty() || !isDispensable(point, thinned.back()))
            thinned.push_back(std::move(point));
    }
    curve_ = std::move(thinned);
}

const std::optional<Session::Incumbent>& Session::conclude() {
    verifyBest();
    const Progress now = progress();
    if (curve_.empty() || curve_.back().best != now.best || curve_.back().bound != now.bound) {
        ++iteration_;
        publish(progress());
    }
    return verified_;
}

} // namespace gridwright
