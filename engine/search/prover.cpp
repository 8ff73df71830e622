#include "engine/search/prover.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

Prover::Prover(TransmissionSession& session)
    : session_(session), problem_(session.search().problem()), floor_(session.bound().value_or(0)) {}

std::vector<ScoredPlan> Prover::step() {
    return problem_.pursuesAdequacy() ? stepForYears() : stepForCost();
}

std::vector<ScoredPlan> Prover::stepToward(int years, double cutoff) {
    if (!tree_ || tree_->years() != years)
        tree_.emplace(session_, years);
    std::vector<ScoredPlan> found = tree_->step(cutoff);
    for (const ScoredPlan& scored : found)
        session_.offer(scored);
    return found;
}

double Prover::cheaperThanBest() const {
    return session_.best() ? justBelow(problem_, session_.best()->score.cost) : problem_.mostCost();
}

void Prover::finish() {
    finished_ = true;
    session_.declareProof();
}

void Prover::giveUpIfExhausted(double cutoff) {
    if (!session_.tookEveryOffer() || !tree_->isExhausted(cutoff) || tree_->rulesOut(cutoff))
        return;
    finished_ = true;
    session_.note("There is no proof, because the arithmetic could not decide whether some plans serve the load. Look "
                  "for negative reactances that cancel positive ones, and for extreme reactances, ratings or loads.");
}

bool Prover::stagesCanHelp() const {
    return tree_ && !problem_.pursuesAdequacy() && StageBound::appliesTo(problem_) &&
           !(stages_ && (stages_->finished() || stages_->ceiling() <= tree_->bound()));
}

bool Prover::reliesOnStages() const {
    constexpr double wideGap = 0.2;
    constexpr std::int64_t patience = 300'000;
    return session_.evaluations() > patience && stagesCanHelp() && tree_->bound() < (1 - wideGap) * cheaperThanBest();
}

/// Only the tree is sure to end in a proof, so the stages get a small share unless it is far from one.
bool Prover::isTurnOfStages() const {
    const double share = reliesOnStages() ? 30 : 0.03;
    return static_cast<double>(stageEffort_ + 1000) < share * static_cast<double>(treeEffort_) && stagesCanHelp();
}

std::vector<ScoredPlan> Prover::stepInStages() {
    if (!stages_)
        stages_.emplace(session_, exactSteps);
    std::vector<ScoredPlan> found;
    if (!stages_->finished()) {
        if (std::optional<ScoredPlan> scored = stages_->step())
            session_.offer(found.emplace_back(std::move(*scored)));
    }
    floor_ = std::max(floor_, stages_->bound());
    return found;
}

std::vector<ScoredPlan> Prover::stepForCost() {
    const std::int64_t before = session_.evaluations();
    const bool inStages = isTurnOfStages();
    std::vector<ScoredPlan> found =
        inStages ? stepInStages() : stepToward(problem_.restrictions().leastYears, cheaperThanBest());
    (inStages ? stageEffort_ : treeEffort_) += std::max<std::int64_t>(session_.evaluations() - before, 1);
    // After a stop the session takes no more plans, so one that the tree has just settled may be lost.
    if (!session_.tookEveryOffer())
        return found;
    const std::optional<double> bestCost = session_.best() ? std::optional(session_.best()->score.cost) : std::nullopt;
    if (tree_->rulesOut(cheaperThanBest()) || leavesNothingCheaper(problem_, floor_, bestCost)) {
        if (bestCost)
            session_.setBound(*bestCost);
        finish();
    } else {
        session_.setBound(std::max(tree_->bound(), floor_));
        giveUpIfExhausted(cheaperThanBest());
    }
    return found;
}

int Prover::bestYears() const {
    return session_.best() ? static_cast<int>(session_.best()->score.shown()) : -1;
}

/// Bisects for the fewest years that the cuts at the root already price out of the budget.
void Prover::boundYearsAtRoot() {
    int possible = std::max(bestYears(), 0);
    int impossible = problem_.mostYears() + 1;
    while (impossible - possible > 1 && !session_.interrupted()) {
        const int years = (possible + impossible) / 2;
        stepToward(years, problem_.mostCost());
        const bool refuted = tree_->rulesOut(problem_.mostCost()) && bestYears() < years && session_.tookEveryOffer();
        (refuted ? impossible : possible) = years;
    }
    mostYears_ = impossible - 1;
}

/// First rules out one year more than the best plan has, then a cheaper plan for the same years.
std::vector<ScoredPlan> Prover::stepForYears() {
    std::vector<ScoredPlan> found;
    if (!mostYears_) {
        boundYearsAtRoot();
    } else if (const int years = bestYears() + 1; years <= *mostYears_) {
        found = stepToward(years, problem_.mostCost());
        if (tree_->rulesOut(problem_.mostCost()) && bestYears() < years && session_.tookEveryOffer())
            mostYears_ = years - 1;
        else if (bestYears() < years)
            giveUpIfExhausted(problem_.mostCost());
    } else if (!session_.best()) {
        finish();
    } else {
        found = stepToward(bestYears(), cheaperThanBest());
        if (tree_->rulesOut(cheaperThanBest()) && session_.tookEveryOffer())
            finish();
        else
            giveUpIfExhausted(cheaperThanBest());
    }
    session_.setBound(std::max(*mostYears_, 0));
    return found;
}

} // namespace gridwright
