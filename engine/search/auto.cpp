// EGA and the exact search take turns, each on all threads. EGA's best plan prunes the tree, and the tree's plans join
// EGA's population. Turns are measured in evaluations, not time, so that a run can be repeated.
#include "engine/search/ega.h"
#include "engine/search/large_grid.h"
#include "engine/search/part_search.h"
#include "engine/search/prover.h"

namespace gridwright {
namespace {

/// Enough evaluations for a first bound, and for the whole proof of a lightly congested grid.
constexpr double headStart = 1500;

class EgaAndProof {
public:
    explicit EgaAndProof(TransmissionSession& session) : session_(session), ega_(session), prover_(session) {
        if (session.best() && !session.start())
            ega_.admit(*session.best());
    }

    bool takeTurn() {
        // The proof's share grows while EGA finds nothing better. EGA always keeps some, as the proof may be out of
        // reach.
        const double provingShare = ega_.stalled()             ? 0.95
                                    : prover_.reliesOnStages() ? 0.75
                                                               : 0.01 + 0.3 * ega_.idleness();
        const std::int64_t before = session_.evaluations();
        if (ega_.population().empty() ||
            static_cast<double>(proving_) >= headStart + provingShare * static_cast<double>(before)) {
            ega_.step();
            return true;
        }
        for (const ScoredPlan& scored : prover_.step())
            ega_.admit(scored);
        proving_ += std::max<std::int64_t>(session_.evaluations() - before, 1);
        session_.endIteration(ega_.population());
        return !prover_.finished();
    }

private:
    TransmissionSession& session_;
    Ega ega_;
    Prover prover_;
    std::int64_t proving_ = 0;
};

void planAutomatically(TransmissionSession& session) {
    if (searchLargeGrid(session))
        searchByParts(session, automaticSteps);
}

} // namespace

SearchSteps automaticSteps(TransmissionSession& session) {
    return [turns = std::make_shared<EgaAndProof>(session)] { return turns->takeTurn(); };
}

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
