#include "engine/search/stage_bound.h"

#include "engine/transmission/exact/price_sum.h"

#include <algorithm>

namespace gridwright {

bool StageBound::appliesTo(const Problem& problem) {
    return problem.stageCount() > 1 && laterIsNeverDearer(problem);
}

StageBound::StageBound(TransmissionSession& session, const SearchMethod& method)
    : session_(session), problem_(session.search().problem()) {
    for (int stage = 0; stage < problem_.stageCount(); ++stage) {
        if (standingWeight(problem_, stage) > 0)
            stages_.emplace_back(session, stageAlone(problem_, stage), method, problem_.stageCount());
    }
}

double StageBound::weightOf(const SideSearch& stage) const {
    return standingWeight(problem_, stage.part().stage.value_or(0));
}

std::optional<ScoredPlan> StageBound::step() {
    // Each stage gets effort in proportion to the part of the gap that is its own.
    SideSearch& stage = *std::ranges::min_element(stages_, {}, [&](const SideSearch& own) {
        const double gap = own.best() ? own.best()->score.cost - own.bound() : own.bound();
        return std::pair(own.finished(), own.effort() / (weightOf(own) * std::max(gap, 1e-9)));
    });
    stage.learnFromWhole();
    const double before = stage.best() ? stage.best()->score.cost : infinity;
    stage.step();
    if (!stage.best() || stage.best()->score.cost >= before)
        return std::nullopt;
    ScoredPlan whole{problem_.emptyPlan()};
    for (const Addition& addition : stage.best()->plan.additions())
        whole.plan.at(stage.part().stage.value_or(0), addition.project) = addition.count;
    whole.score = session_.search().improve(whole.plan, {}, {});
    return whole;
}

bool StageBound::finished() const {
    return std::ranges::all_of(stages_, &SideSearch::finished);
}

double StageBound::bound() const {
    double sum = 0;
    for (const SideSearch& stage : stages_)
        sum += weightOf(stage) * stage.bound();
    return sum;
}

double StageBound::ceiling() const {
    double sum = 0;
    for (const SideSearch& stage : stages_)
        sum += weightOf(stage) * (stage.best() ? stage.best()->score.cost : infinity);
    return sum;
}

} // namespace gridwright
