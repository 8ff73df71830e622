#include "engine/transmission/exact/subproblem.h"

#include "engine/transmission/exact/preventive_separator.h"
#include "engine/transmission/exact/separator.h"

namespace gridwright {

std::vector<std::unique_ptr<Subproblem>> subproblemsOf(Evaluator& evaluator) {
    std::vector<std::unique_ptr<Subproblem>> subproblems;
    subproblems.push_back(std::make_unique<Separator>(evaluator));
    if (evaluator.problem().settings().isPreventive())
        subproblems.push_back(std::make_unique<PreventiveSeparator>(evaluator));
    return subproblems;
}

} // namespace gridwright
