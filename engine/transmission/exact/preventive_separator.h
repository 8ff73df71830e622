#pragma once

#include "engine/transmission/exact/subproblem.h"

namespace gridwright {

/// That one dispatch holds in all outages. Each of its cuts spans several situations.
class PreventiveSeparator final : public Subproblem {
public:
    explicit PreventiveSeparator(Evaluator& evaluator) : evaluator_(evaluator), problem_(evaluator.problem()) {}

    void enterNode(const PlanBounds& bounds, int /*years*/) override { bounds_ = &bounds; }
    CutList separate(const Master& master) override;
    Answer examine(const Plan& plan, int years) override { return evaluator_.examine(plan, years); }

private:
    Evaluator& evaluator_;
    const Problem& problem_;
    const PlanBounds* bounds_ = nullptr;
};

} // namespace gridwright
