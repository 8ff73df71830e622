#pragma once

#include "engine/transmission/exact/master.h"
#include "engine/transmission/fast/evaluator.h"

#include <memory>

namespace gridwright {

/// A demand on plans that the master knows only through cuts. For any plan it answers "served", gives a cut, or says
/// that it does not know.
class Subproblem {
public:
    Subproblem() = default;
    Subproblem(const Subproblem&) = delete;
    Subproblem& operator=(const Subproblem&) = delete;
    virtual ~Subproblem() = default;

    /// Starts on a node. `years` is the adequacy required. The bounds must outlive the calls to separate().
    virtual void enterNode(const PlanBounds& bounds, int years) = 0;
    /// Cuts that hold in the node and that the master's fractional plan violates. Finding none proves nothing.
    virtual CutList separate(const Master& master) = 0;
    /// The last word on a whole plan. "Not served" is itself a cut, which rules out that one plan.
    virtual Answer examine(const Plan& plan, int years) = 0;
};

/// All that the evaluator's problem has. The evaluator must outlive them.
std::vector<std::unique_ptr<Subproblem>> subproblemsOf(Evaluator& evaluator);

} // namespace gridwright
