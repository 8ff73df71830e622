#include "engine/study/runner.h"

#include "engine/generation/obstacles.h"
#include "engine/generation/stage_verifier.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/search/generation_search.h"
#include "engine/search/session.h"
#include "engine/search/transmission_search.h"
#include "engine/study/registry.h"
#include "engine/study/watchdog.h"
#include "engine/study/wording.h"
#include "engine/transmission/diagnosis.h"
#include "engine/transmission/verifier.h"

namespace gridwright {
namespace {

/// How long a stopped run goes on looking for the weak points of its plan.
constexpr double weakPointSeconds = 2;

void append(std::vector<Finding>& findings, const std::vector<Finding>& more) {
    findings.insert(findings.end(), more.begin(), more.end());
}

std::vector<Finding> validateStudy(const Case& network, const Settings& settings) {
    std::vector<Finding> findings = validateCase(network);
    if (!hasErrors(findings))
        append(findings, validateSettings(network, settings));
    return findings;
}

std::vector<Finding> validateRequest(const Case& network, const Settings& settings, const RunRequest& request) {
    std::vector<Finding> findings;
    const SettingRule require{findings};
    try {
        const Algorithm& algorithm = algorithmNamed(request.algorithm, network.kind());
        if (const auto reason = whyUnsupported(algorithm, settings))
            require(false, "algorithm", *reason + " Choose another algorithm.");
        resolveParameters(algorithm, request.parameters, problemSize(network, settings));
    } catch (const InputError& error) {
        require(false, "algorithm", error.what());
    }
    const double seconds = request.timeLimitSeconds.value_or(1);
    require(seconds > 0 && seconds <= 1e8, "time_limit_seconds",
            "The time limit must be above 0 and at most 100000000 seconds.");
    require(request.threads >= 0 && request.threads <= 256, "threads",
            "The number of threads must lie between 1 and 256, or be 0 for all cores.");
    require(request.targetCost.value_or(0) >= 0, "target_cost", "The target cost must be 0 or more.");
    require(request.maxEvaluations.value_or(1) > 0, "max_evaluations", "The limit on evaluations must be 1 or more.");
    return findings;
}

void addNotes(Run& run, const std::vector<Finding>& findings) {
    for (const Finding& finding : findings)
        run.notes.push_back(finding.message);
}

std::string whyNoPlan(const Run& run) {
    const std::optional<double>& budget = run.settings.budget;
    if (run.network->generation && run.ending == Ending::Finished)
        return run.status == Status::Infeasible
                   ? "No plan can exist."
                   : "No plan was found, but one may exist. Only dp can prove that there is none.";
    if (run.status == Status::Infeasible)
        return budget ? concat("No plan can exist within the budget of ", run.network->costText(*budget),
                               ". Raise it, or run without one to see what the cheapest plan costs.")
                      : "No plan can exist: no choice of the candidate circuits serves the load within the ratings. "
                        "Raise max_new, add corridors or allow some shedding.";
    if (run.ending != Ending::Finished)
        return "The run ended before it had a verified plan.";
    return concat("No plan was found", budget ? concat(" within the budget of ", run.network->costText(*budget)) : "",
                  ". One may still exist: the algorithms auto and exact find it, or prove that there is none.");
}

Ending endingOf(const Session& session, const std::stop_token& userStop) {
    if (session.proven())
        return Ending::Finished;
    if (session.reachedTarget())
        return Ending::TargetReached;
    if (session.interrupted())
        return userStop.stop_requested() ? Ending::Stopped : Ending::TimeLimit;
    return session.spentEvaluations() ? Ending::EvaluationLimit : Ending::Finished;
}

/// `annotate` adds to the run what is worth knowing about its plan, which it gets in the problem's own terms.
void runSession(Run& run, std::unique_ptr<SearchProblem> problem, const std::optional<Plan>& start,
                const Watchdog& watchdog, const Stops& stops, const ProgressSink& sink,
                const std::function<void(const Plan&)>& annotate) {
    const RunRequest& request = run.request;
    Session session(std::move(problem), {request.parameters, request.seed, request.threads, request.targetCost,
                                         request.maxEvaluations, watchdog.stopSearch(), stops.verifying, sink});
    if (start)
        session.startFrom(*start);
    algorithmNamed(request.algorithm, run.network->kind()).plan(session);
    run.ending = endingOf(session, stops.search);
    if (const auto& best = session.conclude()) {
        run.plan = session.problem().forDisplay(best->candidate.plan);
        run.verdict = best->verdict;
        run.secondsToBest = best->seconds;
        run.evaluationsToBest = best->evaluations;
        run.status = session.proven() ? Status::Optimal : Status::Feasible;
        annotate(best->candidate.plan);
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
        run.notes.push_back(whyNoPlan(run));
}

void addWeakPoints(Run& run, const Problem& problem, const Plan& plan, const std::stop_token& stop) {
    findWeakPoints(problem, plan, *run.verdict, stop);
    if (stop.stop_requested() &&
        !(problem.hasOutages() ? run.verdict->worstOutage.has_value() : run.verdict->firstOverload.has_value()))
        run.notes.emplace_back("The stop cut short the search for the plan's weak points. Check the plan to get them.");
}

void search(Run& run, const Problem& problem, const Plan* start, const Stops& stops, const ProgressSink& sink) {
    const Watchdog watchdog(stops.search, run.request.timeLimitSeconds);
    runSession(run, std::make_unique<TransmissionSearch>(Evaluator(problem, watchdog.stopSearch())),
               start ? std::optional(problem.fromCasePlan(*start)) : std::nullopt, watchdog, stops, sink,
               [&](const Plan& plan) { addWeakPoints(run, problem, plan, Grace(stops, weakPointSeconds).token()); });
}

void addGenerationNotes(Run& run, const Plan& plan) {
    for (const auto& note : {roundingNote(*run.network), lifeNote(*run.network, plan)}) {
        if (note)
            run.notes.push_back(*note);
    }
}

void searchGeneration(Run& run, const Stops& stops, const ProgressSink& sink) {
    const Watchdog watchdog(stops.search, run.request.timeLimitSeconds);
    const Costing costing(*run.network);
    const std::vector<Finding> obstacles = findStageObstacles(costing);
    addNotes(run, obstacles);
    if (obstacles.empty())
        runSession(run, std::make_unique<GenerationSearch>(costing), std::nullopt, watchdog, stops, sink,
                   [&](const Plan& plan) { addGenerationNotes(run, plan); });
    else
        run.status = Status::Infeasible;
}

void checkTransmission(Run& run, const Plan& plan, const std::stop_token& stop) {
    const Problem problem(*run.network, run.settings);
    addNotes(run, findScheduleGaps(*run.network, problem));
    const Plan own = problem.fromCasePlan(plan);
    run.verdict = verify(problem, own, stop);
    if (run.verdict) {
        addWeakPoints(run, problem, own, stop);
        run.plan = problem.toCasePlan(own);
    }
}

void checkGeneration(Run& run, const Plan& plan, const std::stop_token& stop) {
    run.verdict = verifyGeneration(*run.network, plan, stop);
    if (run.verdict) {
        addGenerationNotes(run, plan);
        run.plan = plan;
    }
}

Run solveWith(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
              Restrictions restrictions, const Plan* start, const Stops& stops, const ProgressSink& sink) {
    throwIfErrors(validateStudy(*network, settings));
    throwIfErrors(validateRequest(*network, settings, request));
    const Algorithm& algorithm = algorithmNamed(request.algorithm, network->kind());
    Run run{.name = algorithm.name, .network = std::move(network), .settings = settings, .request = request};
    run.request.algorithm = algorithm.name;
    run.request.parameters = resolveParameters(algorithm, request.parameters, problemSize(*run.network, settings));
    if (!request.timeLimitSeconds)
        run.request.timeLimitSeconds = algorithm.defaultTimeLimitSeconds;
    if (run.network->generation) {
        searchGeneration(run, stops, sink);
        return run;
    }

    const Problem problem(*run.network, settings, std::move(restrictions));
    const std::vector<Finding> obstacles = findObstacles(*run.network, problem);
    addNotes(run, obstacles);
    addNotes(run, findScheduleGaps(*run.network, problem));
    if (obstacles.empty())
        search(run, problem, start, stops, sink);
    else
        run.status = Status::Infeasible;
    return run;
}

} // namespace

std::vector<Finding> review(const Case& network, const Settings& settings, const RunRequest& request) {
    std::vector<Finding> findings = validateStudy(network, settings);
    if (!hasErrors(findings) && network.generation) {
        append(findings, findStageObstacles(Costing(network)));
    } else if (!hasErrors(findings)) {
        const Problem problem(network, settings);
        append(findings, findObstacles(network, problem));
        append(findings, findScheduleGaps(network, problem));
    }
    append(findings, validateRequest(network, settings, request));
    return findings;
}

Run solve(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request, const Stops& stops,
          const ProgressSink& sink) {
    return solveRestricted(std::move(network), settings, request, {}, stops, sink);
}

Run solveRestricted(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
                    Restrictions restrictions, const Stops& stops, const ProgressSink& sink) {
    return solveWith(std::move(network), settings, request, std::move(restrictions), nullptr, stops, sink);
}

Run solveFrom(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
              const Plan& start, const Stops& stops, const ProgressSink& sink) {
    requireNetwork(*network, "A search from a given plan");
    if (start.stages() != countOf(network->stages) || start.options() != countOf(network->corridors))
        throw InputError("The starting plan was made for other stages or corridors than the case has.");
    Run run = solveWith(std::move(network), settings, request, {}, &start, stops, sink);
    run.notes.push_back(concat("The search started from a given plan: ", planInWords(*run.network, start), "."));
    return run;
}

Run check(std::shared_ptr<const Case> network, const Settings& settings, const Plan& plan,
          const std::stop_token& stop) {
    const auto start = std::chrono::steady_clock::now();
    // A given plan has an adequacy whether or not there is a budget to spend.
    Settings validated = settings;
    if (!network->generation)
        validated.budget = settings.budget.value_or(0);
    throwIfErrors(validateStudy(*network, validated));
    Run run{.name = "Checked plan", .network = std::move(network), .settings = settings};
    (run.network->generation ? checkGeneration : checkTransmission)(run, plan, stop);
    if (run.verdict) {
        run.status = run.verdict->feasible              ? Status::Feasible
                     : run.verdict->isUnknown(settings) ? Status::Unknown
                                                        : Status::Infeasible;
        run.evaluations = run.evaluationsToBest = 1;
        if (settings.objective == Objective::Adequacy && !settings.budget)
            run.settings.budget = run.verdict->cost;
    } else {
        run.ending = Ending::Stopped;
    }
    run.seconds = run.secondsToBest = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return run;
}

} // namespace gridwright
