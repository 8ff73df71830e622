// Branch and cut on the disjunctive model; engine/transmission/exact has the mathematics.
#include "engine/search/algorithm.h"
#include "engine/search/part_search.h"
#include "engine/search/prover.h"

namespace gridwright {

SearchSteps exactSteps(TransmissionSession& session) {
    return [&session, prover = std::shared_ptr<Prover>()]() mutable {
        if (prover) {
            prover->step();
            session.endIteration({});
            return !prover->finished();
        }
        ScoredPlan first{session.problem().emptyPlan()};
        first.score = session.problem().improve(first.plan, {}, {});
        session.offer(first);
        prover = std::make_shared<Prover>(session);
        return true;
    };
}

Planner<TransmissionSession> exactPlanner() {
    return {{.name = "exact",
             .title = "Exact solver",
             .description = "Branch and cut. It runs until it has proven the optimum, or that no plan exists.",
             .usesSeed = false},
            [](TransmissionSession& session) { searchByParts(session, exactSteps); }};
}

} // namespace gridwright
