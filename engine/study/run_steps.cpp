#include "engine/study/run_steps.h"

#include "engine/model/portfolio.h"
#include "engine/model/validation.h"
#include "engine/study/study_kind.h"

namespace gridwright {
namespace {

Ending endingOf(const Session& session, const std::stop_token& userStop) {
    if (session.proven())
        return Ending::Finished;
    if (session.reachedTarget())
        return Ending::TargetReached;
    if (session.interrupted())
        return userStop.stop_requested() ? Ending::Stopped : Ending::TimeLimit;
    if (session.ranOutOfTime())
        return Ending::TimeLimit;
    return session.spentEvaluations() ? Ending::EvaluationLimit : Ending::Finished;
}

} // namespace

std::vector<Finding> validateStudy(const Case& network, const Settings& settings) {
    std::vector<Finding> findings = validateCase(network);
    if (!hasErrors(findings))
        std::ranges::move(validateSettings(network, settings), std::back_inserter(findings));
    if (!hasErrors(findings) && !network.generation && settings.objective == Objective::Adequacy)
        SettingRule{findings}(Portfolio(network, settings).isPlain(), "objective",
                              "The adequacy objective builds only circuits, and knows no rules, earliest stages or "
                              "budgets of stages. Choose least investment or total cost.");
    return findings;
}

void requirePlanFits(const Case& network, const Plan& plan) {
    if (plan.stages() != countOf(network.stages) ||
        (plan.projects() != countOf(network.corridors) && plan.projects() != projectCountOf(network)))
        throw InputError("The plan was made for other stages or corridors than the case has.");
}

void addNotes(Run& run, const std::vector<Finding>& findings) {
    for (const Finding& finding : findings)
        run.notes.push_back(finding.message);
}

Session::Options sessionOptions(const RunRequest& request, const Watchdog& watchdog, const Stops& stops,
                                const ProgressSink& sink) {
    return {request.parameters,      request.seed,          request.threads, request.targetCost,
            request.maxEvaluations,  watchdog.stopSearch(), stops.verifying, sink,
            request.timeLimitSeconds};
}

void concludeRun(Run& run, Session& session, const Stops& stops, const std::function<void(const Plan&)>& annotate) {
    run.ending = endingOf(session, stops.search);
    if (const auto& best = session.conclude()) {
        run.plan = session.problem().forDisplay(best->scored.plan);
        run.verdict = best->verdict;
        run.secondsToBest = best->seconds;
        run.evaluationsToBest = best->evaluations;
        run.status = session.proven() ? Status::Optimal : Status::Feasible;
        session.announce(Phase::Examining);
        annotate(best->scored.plan);
    } else if (session.proven()) {
        run.status = Status::Infeasible;
    }
    if (session.abandoned())
        run.ending = Ending::Stopped;
    run.bound = run.status == Status::Infeasible ? std::nullopt : session.bound();
    run.seconds = session.seconds();
    run.evaluations = session.evaluations();
    run.curve = session.curve();
    run.notes.insert(run.notes.end(), session.notes().begin(), session.notes().end());
    if (!run.plan)
        run.notes.push_back(run.ending == Ending::Finished ? kindOf(*run.network).whyNoPlan(run)
                                                           : "The run ended before it had a verified plan.");
}

} // namespace gridwright
