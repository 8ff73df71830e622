#include "engine/transmission/exact/preventive_separator.h"

namespace gridwright {

CutList PreventiveSeparator::separate(const Master& master) {
    CutList cuts;
    std::vector<int> circuits;
    std::vector<double> spare(problem_.corridorCount());
    const double allowedMw = problem_.allowedSheddingMw();
    for (int stage = problem_.horizon(); stage >= 0; --stage) {
        bounds_->leastCircuits(problem_, stage, circuits);
        for (int corridor = 0; corridor < countOf(spare); ++corridor) {
            const int variable = stage * problem_.projectCount() + problem_.projects().ofCorridor(corridor);
            spare[corridor] = std::max(master.point()[variable] - bounds_->lower(variable), 0.0);
        }
        for (int scenario = 0; scenario < problem_.scenarioCount(); ++scenario) {
            evaluator_.countEvaluation();
            PreventiveLp lp = evaluator_.preventiveLp();
            if (!(lp.leastSheddingMw(circuits, {stage, scenario}, allowedMw, spare, PreventiveLp::Scope::AnyLarger) >
                  allowedMw))
                continue;
            const PreventiveLp::Refutation refutation = lp.refutation();
            const std::optional<Cut> cut = cutFrom(problem_, *bounds_, stage, refutation);
            if (std::optional<Cut> rounded = cut ? roundCut(*cut, *bounds_, master.point()) : std::nullopt)
                cuts.push_back(std::make_shared<const Cut>(std::move(*rounded)));
        }
    }
    return cuts;
}

} // namespace gridwright
