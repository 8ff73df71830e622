#include "engine/study/portfolio_search.h"

#include "engine/model/validation.h"
#include "engine/search/cost_verification.h"
#include "engine/search/planners.h"
#include "engine/study/run_steps.h"
#include "engine/study/simulation.h"
#include "engine/transmission/diagnosis.h"

namespace gridwright {
namespace {

void addStudyNotes(Run& run, const Economy& economy) {
    if (economy.isPeak())
        addNotes(run, findScheduleGaps(*run.network, economy.problem()));
    else
        run.notes = notesOnHours(*run.network, run.settings);
}

} // namespace

bool needsPortfolioSearch(const Case& network, const Settings& settings) {
    return settings.objective == Objective::TotalCost ||
           (settings.objective == Objective::Cost && !Portfolio(network, settings).isPlain());
}

void searchPortfolio(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink,
                     std::optional<double> knownBound) {
    static const PlannerList<CostSession> planners{costAutoPlanner(), costExactPlanner(), egaPlanner(),
                                                   cbgaPlanner(),     gaPlanner(),        dicaPlanner(),
                                                   dpsoPlanner(),     adpsoPlanner()};
    const Watchdog watchdog(stops.search, run.request.timeLimitSeconds);
    const Economy economy(*run.network, run.settings, extras.restrictions ? *extras.restrictions : Restrictions());
    addStudyNotes(run, economy);
    const CostModel model(economy);
    CostSession session(std::make_unique<CostSearch>(*run.network, model, run.request.threads, watchdog.stopSearch()),
                        sessionOptions(run.request, watchdog, stops, sink));
    if (extras.start)
        session.startFrom(economy.portfolio().fromCasePlan(*extras.start));
    if (knownBound && *knownBound < infinity)
        session.setBound(*knownBound);
    const double bestCost = session.best() ? session.best()->score.cost : infinity;
    if (knownBound && *knownBound >= bestCost * (1 - 1e-9))
        session.declareProof();
    else
        planners.plan(run.request.algorithm, session);
    concludeRun(run, session, stops, [](const Plan&) {});
    // The verifier and the search round differently.
    if (run.verdict && run.bound)
        run.bound = run.status == Status::Optimal ? run.verdict->cost : std::min(*run.bound, run.verdict->cost);
}

void checkPortfolio(Run& run, const Plan& plan, const std::stop_token& stop) {
    throwIfErrors(validateStudy(*run.network, run.settings));
    requirePlanFits(*run.network, plan);
    const Economy economy(*run.network, run.settings);
    addStudyNotes(run, economy);
    const Plan own = economy.portfolio().fromCasePlan(plan);
    run.verdict = verifyPortfolio(*run.network, economy, own, 0, stop);
    if (run.verdict)
        run.plan = economy.portfolio().toCasePlan(own);
}

} // namespace gridwright
