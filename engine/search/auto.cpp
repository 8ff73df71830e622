// EGA and the exact search take turns, each on all threads. EGA's best plan prunes the tree, and the tree's plans join
// EGA's population. Turns are measured in evaluations, not time, so that a run can be repeated.
#include "engine/search/ega.h"
#include "engine/search/prover.h"

namespace gridwright {
namespace {

void planAutomatically(Session& session) {
    Ega ega(session);
    Prover prover(session);
    std::int64_t proving = 0;
    while (!prover.finished() && !session.shouldStop()) {
        // Once EGA has stalled it keeps a small share, since the proof may be out of reach.
        const double provingShare = !ega.stalled() ? 0.1 : 0.95;
        const std::int64_t before = session.evaluations();
        if (static_cast<double>(proving) >= provingShare * static_cast<double>(before)) {
            ega.step();
            continue;
        }
        for (const Candidate& candidate : prover.step())
            ega.admit(candidate);
        proving += std::max<std::int64_t>(session.evaluations() - before, 1);
        session.endIteration(ega.population());
    }
}

} // namespace

Algorithm autoAlgorithm() {
    return {.name = "auto",
            .title = "Automatic",
            .description = "A good plan at once, the best plan soon, then the proof. Choose this unless you are "
                           "studying the algorithms.",
            .parameters = egaParameters(),
            .defaultTimeLimitSeconds = 60,
            .plan = planAutomatically};
}

} // namespace gridwright
