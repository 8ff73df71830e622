// Branch and cut on the disjunctive model; engine/transmission/exact has the mathematics.
#include "engine/search/algorithm.h"
#include "engine/search/prover.h"

namespace gridwright {
namespace {

void planExactly(TransmissionSession& session) {
    ScoredPlan first{session.problem().emptyPlan()};
    first.score = session.problem().improve(first.plan, {}, {});
    session.offer(first);
    for (Prover prover(session); !prover.finished() && !session.shouldStop();) {
        prover.step();
        session.endIteration({});
    }
}

} // namespace

Planner<TransmissionSession> exactPlanner() {
    return {{.name = "exact",
             .title = "Exact solver",
             .description = "Branch and cut. It runs until it has proven the optimum, or that no plan exists.",
             .usesSeed = false},
            planExactly};
}

} // namespace gridwright
