#include "engine/transmission/fast/evaluator.h"

#include "engine/model/random.h"
#include "engine/transmission/plain/preventive_check.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {

Evaluator::Evaluator(const Problem& problem, std::stop_token stop)
    : problem_(&problem), stop_(std::move(stop)), lp_(problem), screen_(problem, lp_.factor()),
      lastViolated_(problem.stageCount()), neededFor_(problem.projectCount()) {
    constexpr std::size_t mostSlots = 1 << 19; // 8 MB
    const std::size_t corridors = problem.grid().branches.size();
    cache_ = std::make_shared<AnswerCache>(std::clamp<std::size_t>(corridors * corridors * 16, 1024, mostSlots));
    Random random(0);
    std::generate_n(std::back_inserter(corridorKeys_), corridors, [&] { return random.bits(); });
}

template <class Compute>
double Evaluator::remembered(Question question, std::span<const int> circuits, int stage, int years, Compute compute) {
    ++evaluations_;
    std::uint64_t hash = mixBits(1 + static_cast<unsigned>(question) + 4U * (stage + 128 * years));
    for (int corridor = 0; corridor < countOf(circuits); ++corridor)
        hash += corridorKeys_[corridor] * static_cast<std::uint64_t>(circuits[corridor]);
    hash = mixBits(hash);
    if (const std::optional<double> known = cache_->find(hash))
        return *known;
    const double answer = compute();
    if (!stopped())
        cache_->store(hash, answer);
    return answer;
}

std::optional<double> Evaluator::sheddingMw(std::span<const int> circuits, const Situation& situation,
                                            double cutoffMw) {
    anglesAreValid_ = false;
    if (stopped())
        return infinity;
    lp_.setSituation(circuits, situation);
    if (const std::optional<double> fastMw = lp_.leastSheddingMw(cutoffMw)) {
        anglesAreValid_ = *fastMw <= problem_->allowedSheddingMw();
        return *fastMw;
    }
    const auto careful = PlainOperation::of(*problem_, PlainOperation::Goal::LeastShedding);
    if (careful->solve(circuits, situation, stop_) == LinearProgram::Outcome::Unknown)
        return std::nullopt;
    return careful->sheddingMw();
}

/// Takes the intact situation, and leaves the one that is most to blame.
std::optional<double> Evaluator::heldSheddingMw(std::span<const int> circuits, Situation& situation, double cutoffMw) {
    PreventiveLp fast = preventiveLp();
    if (const std::optional<double> shedMw = fast.leastSheddingMw(circuits, situation, cutoffMw)) {
        if (*shedMw > problem_->allowedSheddingMw()) {
            for (const auto& part : fast.refutation().parts)
                situation = situation.outage ? situation : part.first;
        }
        return shedMw;
    }
    const PreventiveCheck careful = checkPreventive(*problem_, circuits, situation, {}, stop_);
    return careful.outcome == PlainOperation::Outcome::Unknown ? std::nullopt : std::optional(careful.sheddingMw());
}

/// Calls visit(situation, shedding) for each situation that is not known to be served, until it returns false.
template <class Visit>
void Evaluator::forEachViolation(std::span<const int> circuits, const Situation& start, int years, double cutoffMw,
                                 Visit visit) {
    bool eachIsServed = true;
    const auto report = [&](const Situation& situation, std::optional<double> shedMw) {
        if (shedMw.value_or(infinity) <= problem_->allowedSheddingMw())
            return true;
        eachIsServed = eachIsServed && !shedMw;
        return visit(situation, shedMw) && !stopped();
    };
    const auto goesOn = [&](const Situation& situation) {
        return report(situation, sheddingMw(circuits, situation, cutoffMw));
    };
    const std::span<const int> outages = problem_->outages();
    const auto first = static_cast<int>(std::ranges::lower_bound(outages, start.outage.value_or(0)) - outages.begin());
    for (int turn = 0; turn < problem_->scenarioCount(); ++turn) {
        const Situation intact{start.stage, (start.scenario + turn) % problem_->scenarioCount()};
        if (years > 0 && start.stage == problem_->horizon() &&
            !goesOn({intact.stage, intact.scenario, {}, problem_->growthAfter(years)}))
            return;
        if (!goesOn(intact))
            return;
        if (!problem_->hasOutages())
            continue;
        screen_.setIntact(circuits, anglesAreValid_ ? lp_.anglesRad() : std::span<const double>());
        for (int step = 0; step < countOf(outages); ++step) {
            const int outage = outages[(first + step) % countOf(outages)];
            if (problem_->contingency(outage).strikes(circuits) && !screen_.passes(circuits, outage) &&
                !goesOn({intact.stage, intact.scenario, outage}))
                return;
        }
    }
    for (int scenario = 0; scenario < problem_->scenarioCount() && problem_->settings().isPreventive(); ++scenario) {
        // The sum of all shedding needs it even then, or mending the last outage could raise that sum.
        if (!eachIsServed && std::isfinite(cutoffMw))
            return;
        Situation situation{start.stage, scenario};
        if (const std::optional<double> shedMw = heldSheddingMw(circuits, situation, cutoffMw);
            !report(situation, shedMw))
            return;
    }
}

std::vector<Situation> Evaluator::findViolations(std::span<const int> circuits, const Situation& start, int years,
                                                 int most) {
    ++evaluations_;
    std::vector<Situation> situations;
    forEachViolation(circuits, start, years, problem_->allowedSheddingMw(), [&](const Situation& situation, auto) {
        situations.push_back(situation);
        return countOf(situations) < most;
    });
    return situations;
}

std::optional<Situation> Evaluator::findViolation(std::span<const int> circuits, const Situation& start, int years) {
    const std::vector<Situation> situations = findViolations(circuits, start, years, 1);
    return situations.empty() ? std::nullopt : std::optional(situations.front());
}

Answer Evaluator::examine(std::span<const int> circuits, int stage, int years) {
    if (stage != problem_->horizon())
        years = 0;
    const auto compute = [&] {
        const double allowedMw = problem_->allowedSheddingMw();
        std::optional<Situation>& last = lastViolated_[stage];
        if (last && last->outage && problem_->contingency(*last->outage).strikes(circuits) &&
            sheddingMw(circuits, *last, allowedMw) > allowedMw)
            return Answer::NotServed;
        Answer answer = Answer::Served;
        forEachViolation(circuits, last.value_or(Situation{stage}), years, allowedMw,
                         [&](const Situation& situation, std::optional<double> shedMw) {
                             last = situation;
                             answer = shedMw ? Answer::NotServed : Answer::Unknown;
                             return !shedMw;
                         });
        return answer;
    };
    return static_cast<Answer>(
        remembered(Question::Serves, circuits, stage, years, [&] { return static_cast<double>(compute()); }));
}

Answer Evaluator::examine(const Plan& plan, int years) {
    Answer answer = Answer::Served;
    for (int stage = problem_->horizon(); stage >= 0 && answer != Answer::NotServed; --stage) {
        problem_->circuitsIn(plan, stage, circuits_);
        if (const Answer own = examine(circuits_, stage, years); own != Answer::Served)
            answer = own;
    }
    return answer;
}

bool Evaluator::servesWithOneFewer(std::span<const int> circuits, int project, int stage, int years) {
    if (!problem_->hasOutages())
        return serves(circuits, stage, years);
    Situation& need = neededFor_[project];
    std::optional<Situation>& last = lastViolated_[stage];
    last = {stage, need.scenario, need.outage};
    if (!need.outage && std::ranges::binary_search(problem_->outages(), project))
        last->outage = project;
    const bool served = serves(circuits, stage, years);
    need = last.value_or(need);
    return served;
}

double Evaluator::totalSheddingMw(const Plan& plan) {
    double totalMw = 0;
    for (int stage = 0; stage < problem_->stageCount(); ++stage) {
        problem_->circuitsIn(plan, stage, circuits_);
        totalMw += remembered(Question::Shedding, circuits_, stage, 0, [&] {
            double stageMw = 0;
            forEachViolation(
                circuits_, {stage}, 0, infinity, [&](const Situation& situation, std::optional<double> shedMw) {
                    const std::vector<double>& demandMw = problem_->intactPoint(situation).demandMw;
                    stageMw +=
                        shedMw && std::isfinite(*shedMw) ? *shedMw : std::reduce(demandMw.begin(), demandMw.end(), 1.0);
                    return true;
                });
            return stageMw;
        });
    }
    return totalMw;
}

bool Evaluator::servesGrowth(std::span<const int> circuits, double years) {
    const double allowedMw = problem_->allowedSheddingMw();
    Situation situation{.stage = problem_->horizon(), .growth = problem_->growthAfter(years)};
    for (; situation.scenario < problem_->scenarioCount(); ++situation.scenario) {
        if (sheddingMw(circuits, situation, allowedMw).value_or(infinity) > allowedMw)
            return false;
    }
    return true;
}

double Evaluator::adequateYears(const Plan& plan) {
    problem_->circuitsIn(plan, problem_->horizon(), circuits_);
    return remembered(Question::Years, circuits_, 0, 0, [&] {
        // Steps of a power of two pass through the whole years.
        constexpr int stepsPerYear = 64;
        const int most = problem_->mostYears() * stepsPerYear;
        int served = 0;
        for (auto step = static_cast<int>(std::bit_floor(static_cast<unsigned>(most))); step > 0; step /= 2) {
            if (served + step <= most && servesGrowth(circuits_, static_cast<double>(served + step) / stepsPerYear))
                served += step;
        }
        return static_cast<double>(served) / stepsPerYear;
    });
}

} // namespace gridwright
