#include "engine/study/total_cost_search.h"

#include "engine/model/validation.h"
#include "engine/search/cost_verification.h"
#include "engine/search/planners.h"
#include "engine/study/run_steps.h"
#include "engine/study/simulation.h"

namespace gridwright {

void searchTotalCost(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink) {
    static const PlannerList<CostSession> planners{costAutoPlanner(), costExactPlanner(), egaPlanner(),
                                                   cbgaPlanner(),     gaPlanner(),        dicaPlanner(),
                                                   dpsoPlanner(),     adpsoPlanner()};
    run.notes = notesOnHours(*run.network, run.settings);
    const Watchdog watchdog(stops.search, run.request.timeLimitSeconds);
    const Economy economy(*run.network, run.settings, extras.restrictions ? *extras.restrictions : Restrictions());
    const CostModel model(economy);
    CostSession session(std::make_unique<CostSearch>(model, run.request.threads, watchdog.stopSearch()),
                        sessionOptions(run.request, watchdog, stops, sink));
    if (extras.start)
        session.startFrom(economy.problem().fromCasePlan(*extras.start));
    planners.plan(run.request.algorithm, session);
    concludeRun(run, session, stops, [](const Plan&) {});
    // The verifier and the search round differently.
    if (run.verdict && run.bound)
        run.bound = run.status == Status::Optimal ? run.verdict->cost : std::min(*run.bound, run.verdict->cost);
}

void checkTotalCost(Run& run, const Plan& plan, const std::stop_token& stop) {
    throwIfErrors(validateStudy(*run.network, run.settings));
    run.notes = notesOnHours(*run.network, run.settings);
    const Economy economy(*run.network, run.settings);
    const Plan own = economy.problem().fromCasePlan(plan);
    run.verdict = verifyTotalCost(economy, own, 0, stop);
    if (run.verdict)
        run.plan = economy.problem().toCasePlan(own);
}

} // namespace gridwright
