#include "engine/transmission/exact/subproblem.h"

#include "engine/transmission/exact/separator.h"

namespace gridwright {

std::vector<std::unique_ptr<Subproblem>> subproblemsOf(Evaluator& evaluator) {
    std::vector<std::unique_ptr<Subproblem>> subproblems;
    subproblems.push_back(std::make_unique<Separator>(evaluator));
    return subproblems;
}

} // namespace gridwright
