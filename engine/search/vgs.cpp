// Villasana, Garver and Salon's constructive heuristic: add circuits one by one where the hybrid LP sends most power,
// then remove those that turned out to be needless.
#include "engine/search/algorithm.h"
#include "engine/search/transmission_search.h"

namespace gridwright {
namespace {

void planByVgs(TransmissionSession& session) {
    TransmissionSearch& search = session.search();
    bool serves = false;
    Construction construction(search.evaluator(), [&](ConstructionStep step, const Plan& plan) {
        step.stage = search.problem().caseStage(step.stage);
        if (serves)
            session.offer({plan, {.cost = step.costSoFar}});
        session.reportStep(step, plan);
    });
    Plan plan = session.start() ? session.start()->plan : search.emptyPlan();
    serves = construction.repair(plan);
    if (!serves)
        return;
    session.offer({plan, {.cost = search.cost(plan)}});
    while (!session.shouldStop() && construction.prune(plan)) {
    }
}

} // namespace

Planner<TransmissionSession> vgsPlanner() {
    return {{.name = "vgs",
             .title = "VGS heuristic",
             .description = "Builds one plan step by step from a linear programme (Villasana, Garver and Salon). "
                            "Instant and easy to follow, but often dearer than the optimum.",
             .usesSeed = false,
             .whyNotAdequacy = "VGS builds the cheapest plan that it can for a given demand; it cannot spend a budget.",
             .whyNotTotalCost = "VGS builds what it takes to serve a given demand; it does not weigh operating cost."},
            planByVgs};
}

} // namespace gridwright
