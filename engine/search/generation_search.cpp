#include "engine/search/generation_search.h"

#include "engine/generation/stage_verifier.h"

#include <algorithm>

namespace gridwright {

GenerationSearch::GenerationSearch(const Costing& costing) : costing_(costing), evaluator_(costing) {
    // A missing MW must cost more than having it would: twice the highest rent of any stage.
    for (int stage = 0; stage < costing.stages(); ++stage) {
        for (int type = 0; type < costing.types(); ++type)
            breachPricePerMw_ = std::max(breachPricePerMw_, 2 * costing.stage(stage).rent[type] / costing.unitMw(type));
    }
}

Score GenerationSearch::score(const Plan& plan) {
    ++evaluations_;
    const auto [cost, breachMw] = evaluator_.evaluate(plan);
    return {.cost = cost, .objective = cost, .violation = breachMw * breachPricePerMw_};
}

Score GenerationSearch::improve(Plan& plan, std::span<const double> repairFactors,
                                std::span<const double> /*pruneFactors*/) {
    evaluator_.repair(plan, repairFactors);
    return score(plan);
}

std::optional<Verdict> GenerationSearch::verify(const Plan& plan, const std::stop_token& stop) const {
    return verifyGeneration(costing_.system(), plan, stop);
}

} // namespace gridwright
