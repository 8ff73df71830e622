#include "engine/study/insight.h"

#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/study/project_list.h"
#include "engine/study/runner.h"
#include "engine/study/study_kind.h"
#include "engine/study/watchdog.h"
#include "engine/study/wording.h"
#include "engine/transmission/fast/evaluator.h"
#include "engine/transmission/flow_report.h"
#include "engine/transmission/large/stage_search.h"
#include "engine/transmission/plain/verifier.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace gridwright {
namespace {

bool sameCost(double a, double b) {
    return std::abs(a - b) <= 1e-9 * std::max(std::abs(a), std::abs(b));
}

std::vector<CorridorLoading> overloadsOf(const FlowReport& report) {
    std::vector<CorridorLoading> overloads;
    for (int corridor = 0; corridor < countOf(report.corridors); ++corridor) {
        if (report.corridors[corridor].overloaded())
            overloads.push_back({corridor, report.corridors[corridor].loading.value_or(0)});
    }
    std::ranges::stable_sort(overloads, std::greater(), &CorridorLoading::loading);
    return overloads;
}

/// None if the flows are not determined.
std::vector<CorridorLoading> overloadsWithout(const Run& run, const Plan& plan, const Situation& situation,
                                              const std::stop_token& stop) {
    try {
        const AsBuilt built = asBuilt(*run.network, plan, situation.stage);
        return overloadsOf(flowReport(built.network, run.settings, built.circuits, situation, stop));
    } catch (const InputError&) {
        return {};
    }
}

/// Verifying a large plan once for each of its hundreds of additions would take many minutes.
std::vector<CircuitRole> rolesOfDrivers(const Run& run, const Problem& problem, const std::stop_token& stop,
                                        const RoleSink& sink) {
    const Plan plan = problem.fromCasePlan(*run.plan);
    Evaluator evaluator(problem, stop);
    std::vector<CircuitRole> roles;
    std::vector<int> circuits;
    for (const Driver& driver : run.verdict->drivers) {
        CircuitRole role{
            .addition = driver.addition, .needed = driver.violation.has_value(), .required = driver.required};
        if (const std::optional<Violation>& violation = driver.violation) {
            Situation own = role.situation = violation->situation;
            own.stage = run.settings.onlyStage ? 0 : own.stage;
            problem.circuitsIn(plan, own.stage, circuits);
            problem.projects().build(driver.addition.project, -1, circuits);
            role.shedMw = violation->loading == 1 ? violation->mw : evaluator.sheddingMw(circuits, own).value_or(0);
            if (violation->corridor && violation->loading > 1)
                role.overloads = {{*violation->corridor, violation->loading}};
        }
        if (stop.stop_requested())
            break;
        if (sink)
            sink(role);
        roles.push_back(std::move(role));
    }
    return roles;
}

RunRequest automatic(double seconds) {
    return {.timeLimitSeconds = seconds};
}

} // namespace

bool sameQuestion(const Run& a, const Run& b) {
    return a.settings == b.settings && (a.network == b.network || sameElectricalData(*a.network, *b.network));
}

std::vector<int> builtOnlyBy(const Run& run, const Run& other, int stage) {
    const auto builtBy = [stage](const Run& own) {
        const ProjectLabels labelOf = kindOf(*own.network).projectLabels(*own.network);
        std::map<std::string, Addition> built;
        for (const Addition& addition : own.plan.value_or(Plan()).additions()) {
            if (addition.stage <= stage) {
                Addition& sum = built[labelOf(addition.project)];
                sum = {stage, addition.project, sum.count + addition.count};
            }
        }
        return built;
    };
    auto theirs = builtBy(other);
    std::vector<int> projects;
    for (const auto& [label, sum] : builtBy(run)) {
        if (sum.count > theirs[label].count)
            projects.push_back(sum.project);
    }
    std::ranges::sort(projects);
    return projects;
}

Situation finalSituation(const Case& network, const Settings& settings) {
    const int lastStage = countOf(network.stages) - 1;
    return {.stage = std::clamp(settings.onlyStage.value_or(lastStage), 0, lastStage)};
}

Run withBestBound(const Run& run, std::span<const std::shared_ptr<const Run>> others) {
    Run bounded = run;
    if (run.status != Status::Feasible || !run.verdict)
        return bounded;
    const bool years = run.settings.objective == Objective::Adequacy;
    const Run* proven = nullptr;
    for (const std::shared_ptr<const Run>& other : others) {
        if (!other->bound || !sameQuestion(run, *other))
            continue;
        if (!bounded.bound || (years ? *other->bound < *bounded.bound : *other->bound > *bounded.bound))
            bounded.bound = other->bound;
        if (!proven && other->status == Status::Optimal)
            proven = other.get();
    }
    if (!proven || !proven->verdict)
        return bounded;
    if (sameCost(proven->verdict->cost, run.verdict->cost) &&
        proven->verdict->adequateYears == run.verdict->adequateYears) {
        bounded.status = Status::Optimal;
        bounded.notes.push_back(concat("The proof is that of ", proven->name, ", which has the same cost."));
    } else if (!years && run.verdict->cost > proven->verdict->cost) {
        bounded.notes.push_back(concat("It costs ", run.network->costText(run.verdict->cost - proven->verdict->cost),
                                       " more than the optimum of ", proven->name, "."));
    }
    return bounded;
}

std::vector<CircuitRole> explainPlan(const Run& run, const std::stop_token& stop, const RoleSink& sink) {
    requireNetwork(*run.network, "Explaining a plan");
    if (run.settings.objective == Objective::TotalCost)
        throw InputError("A plan of least total cost builds what pays, and not what the peak needs. Appraise it to "
                         "see what each project is worth.");
    std::vector<CircuitRole> roles;
    if (!run.plan || !run.verdict)
        return roles;
    const Problem problem(*run.network, run.settings);
    const Portfolio portfolio(*run.network, run.settings);
    const bool isPlain = portfolio.isPlain() && buildsOnlyCircuits(*run.network, *run.plan);
    if (isPlain && problem.grid().busCount > mostBusesOfSmallGrid && problem.hasOutages() &&
        !problem.pursuesAdequacy() && !run.verdict->drivers.empty())
        return rolesOfDrivers(run, problem, stop, sink);
    for (const Addition& addition : run.plan->additions()) {
        Plan fewer = *run.plan;
        --fewer.at(addition.stage, addition.project);
        const std::optional<Verdict> verdict = isPlain ? verify(problem, problem.fromCasePlan(fewer), stop)
                                                       : check(run.network, run.settings, fewer, stop).verdict;
        if (!verdict)
            break;
        const bool sheds = verdict->shedMw > problem.allowedSheddingMw();
        CircuitRole role{.addition = addition,
                         .needed = sheds || verdict->adequateYears < run.verdict->adequateYears,
                         .undecided = !sheds && verdict->undecided > 0,
                         .required = fewer.total(addition.project) < portfolio[addition.project].least,
                         .shedMw = sheds ? verdict->shedMw : 0,
                         .situation = verdict->worst,
                         .adequateYears = verdict->adequateYears,
                         .byRule = run.verdict->brokenRules.empty() && !verdict->brokenRules.empty()};
        if (sheds)
            role.overloads = overloadsWithout(run, fewer, verdict->worst, stop);
        if (stop.stop_requested())
            break;
        if (sink)
            sink(role);
        roles.push_back(std::move(role));
    }
    return roles;
}

std::string roleInWords(const Case& network, const CircuitRole& role) {
    if (role.undecided)
        return "The arithmetic could not decide whether the plan would do without it.";
    if (!role.needed && role.byRule)
        return "The network would do without it, but a rule requires it.";
    if (!role.needed)
        return role.required ? "The plan would do without it, but min_new requires it."
                             : "The plan would do without it.";
    const char* const without = role.addition.count > 1 ? "With one fewer, " : "Without it, ";
    if (role.adequateYears)
        return concat(without, "the network lasts ", countInWords(*role.adequateYears, "year"), ".");
    const std::string overloads = loadingsInWords(network, role.overloads, 4, " carries ");
    const std::string where = situationInWords(network, role.situation);
    return concat(without,
                  std::isinf(role.shedMw) ? "no dispatch keeps within the limits"
                                          : concat(formatNumber(role.shedMw, role.shedMw < 1 ? 3 : 1), " MW are shed"),
                  overloads.empty() ? "" : ", or " + overloads, where.empty() ? "" : " (" + where + ")", ".");
}

std::vector<Run> findAlternatives(const Run& run, int count, double secondsEach, const std::stop_token& stop,
                                  const RunSink& sink) {
    requireNetwork(*run.network, "The search for alternatives");
    std::vector<Run> found;
    if (!run.plan)
        return found;
    const Problem problem(*run.network, run.settings);
    const Portfolio portfolio(*run.network, run.settings);
    const auto asSearched = [&](const Plan& plan) {
        return portfolio.isPlain() && run.settings.objective != Objective::TotalCost ? problem.fromCasePlan(plan)
                                                                                     : portfolio.fromCasePlan(plan);
    };
    Restrictions restrictions{.excluded = {asSearched(*run.plan)}};
    bool ranked = true;
    bool barsParts = false;
    // Under total cost, to build less and pay more to operate is a true alternative.
    const bool skipsParts = run.settings.objective != Objective::TotalCost;
    // Only verified alternatives are ever shown, so a stop need not wait long for the one in hand.
    const GracePeriod grace({.search = stop}, 0.3);
    for (int search = 0; search < 3 * count && countOf(found) < count && !stop.stop_requested(); ++search) {
        Run next =
            solveRestricted(run.network, run.settings, automatic(secondsEach), restrictions, {stop, grace.token()});
        if (!next.plan)
            break;
        ranked = ranked && next.status == Status::Optimal;
        // A plan within an earlier one shows that the earlier had a needless circuit; it is no alternative to it.
        const Plan own = asSearched(*next.plan);
        const bool isPart =
            std::ranges::any_of(restrictions.excluded, [&](const Plan& plan) { return plan.contains(own); });
        restrictions.excluded.push_back(own);
        barsParts = barsParts || (isPart && skipsParts);
        if (isPart && skipsParts)
            continue;
        next.name = concat("Alternative ", found.size() + 1);
        next.status = Status::Feasible;
        next.bound = run.bound;
        next.curve.clear();
        next.notes.emplace_back(ranked ? concat("Proven to be the best plan that contains none of the plans before it",
                                                barsParts ? ", nor a part of one that would do by itself." : ".")
                                       : "The search ended early, so a better alternative may exist.");
        if (sink)
            sink(next);
        found.push_back(std::move(next));
    }
    return found;
}

std::vector<Run> budgetCurve(const std::shared_ptr<const Case>& network, const Settings& settings, int mostYears,
                             double secondsEach, const std::stop_token& stop, const RunSink& sink) {
    requireNetwork(*network, "The budget curve");
    if (settings.objective == Objective::TotalCost)
        throw InputError("The budget curve counts years without overload at the peak, which a study of total cost "
                         "does not ask about. Choose another objective, or solve with several budgets.");
    Settings leastCost = settings;
    leastCost.objective = Objective::Cost;
    leastCost.budget.reset();
    Settings adequacy = leastCost;
    adequacy.objective = Objective::Adequacy;
    adequacy.budget = 0;
    throwIfErrors(validateCase(*network));
    if (!Portfolio(*network, leastCost).isPlain())
        throw InputError("The budget curve builds only circuits, in any stage and combination. Remove the other "
                         "candidates, the rules, the earliest stages and the stages' budgets first.");
    throwIfErrors(validateSettings(*network, adequacy));

    std::vector<Run> points;
    bool lastIsCheapest = false;
    for (int years = 0; years <= mostYears + 1 && !stop.stop_requested();) {
        const Run cheapest =
            solveRestricted(network, leastCost, automatic(secondsEach), {.leastYears = years}, {stop, stop});
        // The last point is optimal for its budget if one more year is proven to cost more.
        if (!points.empty() && lastIsCheapest) {
            Run& last = points.back();
            if (cheapest.status == Status::Infeasible || cheapest.bound > last.verdict->cost * (1 + 1e-9)) {
                last.status = Status::Optimal;
                last.bound = years - 1;
            }
        }
        if (!cheapest.plan || years > mostYears)
            break;
        adequacy.budget = cheapest.verdict->cost;
        Run point = check(network, adequacy, *cheapest.plan, stop);
        if (!point.verdict || !point.verdict->adequateYears)
            break;
        years = std::max(years, *point.verdict->adequateYears) + 1;
        point.name = concat(countInWords(years - 1, "year"), " for ", network->costText(point.verdict->cost));
        point.seconds = point.secondsToBest = cheapest.seconds;
        lastIsCheapest = cheapest.status == Status::Optimal;
        std::erase_if(points,
                      [&](const Run& shorter) { return shorter.verdict->cost >= point.verdict->cost * (1 - 1e-9); });
        if (sink)
            sink(point);
        points.push_back(std::move(point));
    }
    return points;
}

} // namespace gridwright
