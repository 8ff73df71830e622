#include "engine/study/runner.h"

#include "engine/model/economics.h"
#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/study/registry.h"
#include "engine/study/run_steps.h"
#include "engine/study/wording.h"

namespace gridwright {
namespace {

/// The total-cost objective decides the dispatch, whatever the settings say of it.
Settings asStudied(const Settings& settings) {
    return settings.objective == Objective::TotalCost ? forHours(settings) : settings;
}

void append(std::vector<Finding>& findings, const std::vector<Finding>& more) {
    findings.insert(findings.end(), more.begin(), more.end());
}

std::vector<Finding> validateRequest(const Case& network, const Settings& settings, const RunRequest& request) {
    std::vector<Finding> findings;
    const SettingRule require{findings};
    try {
        const Algorithm& algorithm = algorithmNamed(request.algorithm, kindOf(network));
        if (const auto reason = whyUnsupported(algorithm, settings))
            require(false, "algorithm", *reason + " Choose another algorithm.");
        // The portfolio is read only from a valid case.
        if (!algorithm.whyNotTotalCost.empty() && settings.objective == Objective::Cost &&
            !hasErrors(validateStudy(network, settings)))
            require(Portfolio(network, settings).isPlain(), "algorithm",
                    concat("The algorithm ", algorithm.name,
                           " builds only circuits, and knows no rules, earliest stages or budgets of stages. Choose "
                           "another algorithm."));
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

Run solveWith(std::shared_ptr<const Case> network, const Settings& given, const RunRequest& request,
              const SearchExtras& extras, const Stops& stops, const ProgressSink& sink) {
    const Settings settings = asStudied(given);
    throwIfErrors(validateStudy(*network, settings));
    throwIfErrors(validateRequest(*network, settings, request));
    const Algorithm& algorithm = algorithmNamed(request.algorithm, kindOf(*network));
    Run run{.name = algorithm.name, .network = std::move(network), .settings = settings, .request = request};
    run.request.algorithm = algorithm.name;
    run.request.parameters = resolveParameters(algorithm, request.parameters, problemSize(*run.network, settings));
    if (!request.timeLimitSeconds)
        run.request.timeLimitSeconds = algorithm.defaultTimeLimitSeconds;
    kindOf(*run.network).search(run, extras, stops, sink);
    return run;
}

} // namespace

std::vector<Finding> review(const Case& network, const Settings& settings, const RunRequest& request) {
    std::vector<Finding> findings = validateStudy(network, asStudied(settings));
    if (!hasErrors(findings))
        append(findings, kindOf(network).review(network, settings));
    append(findings, validateRequest(network, settings, request));
    return findings;
}

Run solve(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request, const Stops& stops,
          const ProgressSink& sink) {
    return solveWith(std::move(network), settings, request, {.offersPartialPlan = true}, stops, sink);
}

Run solveRestricted(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
                    const Restrictions& restrictions, const Stops& stops, const ProgressSink& sink) {
    return solveWith(std::move(network), settings, request, {.restrictions = &restrictions}, stops, sink);
}

Run solveFrom(std::shared_ptr<const Case> network, const Settings& settings, const RunRequest& request,
              const Plan& start, const Stops& stops, const ProgressSink& sink) {
    requireNetwork(*network, "A search from a given plan");
    requirePlanFits(*network, start);
    Run run =
        solveWith(std::move(network), settings, request, {.start = &start, .offersPartialPlan = true}, stops, sink);
    run.notes.push_back(concat("The search started from a given plan: ", planInWords(*run.network, start), "."));
    return run;
}

Run check(std::shared_ptr<const Case> network, const Settings& settings, const Plan& plan,
          const std::stop_token& stop) {
    const auto start = std::chrono::steady_clock::now();
    Run run{.name = "Checked plan", .network = std::move(network), .settings = asStudied(settings)};
    kindOf(*run.network).check(run, plan, stop);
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
