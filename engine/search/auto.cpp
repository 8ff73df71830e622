// EGA and the exact search take turns, each on all threads. EGA's best plan prunes the tree, and the tree's plans join
// EGA's population. Turns are measured in evaluations, not time, so that a run can be repeated.
#include "engine/search/ega.h"
#include "engine/search/prover.h"

namespace gridwright {
namespace {

/// Enough evaluations for a first bound, and for the whole proof of a lightly congested grid.
constexpr double headStart = 1500;

void planAutomatically(TransmissionSession& session) {
    Ega ega(session);
    Prover prover(session);
    std::int64_t proving = 0;
    while (!prover.finished() && !session.shouldStop()) {
        // The proof's share grows while EGA finds nothing better. EGA always keeps some, as the proof may be out of
        // reach.
        const double provingShare = ega.stalled() ? 0.95 : 0.01 + 0.3 * ega.idleness();
        const std::int64_t before = session.evaluations();
        if (before == 0 || static_cast<double>(proving) >= headStart + provingShare * static_cast<double>(before)) {
            ega.step();
            continue;
        }
        for (const ScoredPlan& scored : prover.step())
            ega.admit(scored);
        proving += std::max<std::int64_t>(session.evaluations() - before, 1);
        session.endIteration(ega.population());
    }
}

} // namespace

Planner<TransmissionSession> autoPlanner() {
    return {{.name = "auto",
             .title = "Automatic",
             .description = "A good plan at once, the best plan soon, then the proof. Choose this unless you are "
                            "studying the algorithms.",
             .parameters = egaParameters(),
             .defaultTimeLimitSeconds = 60},
            planAutomatically};
}

} // namespace gridwright
