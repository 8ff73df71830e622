#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/search/planners.h"
#include "engine/study/circuits_first.h"
#include "engine/study/portfolio_search.h"
#include "engine/study/project_list.h"
#include "engine/study/registry.h"
#include "engine/study/run_steps.h"
#include "engine/study/study_kind.h"
#include "engine/study/transmission_wording.h"
#include "engine/transmission/diagnosis.h"
#include "engine/transmission/drivers.h"
#include "engine/transmission/fast/waivers.h"
#include "engine/transmission/large/stage_search.h"
#include "engine/transmission/plain/verifier.h"

#include <future>

namespace gridwright {
namespace {

/// How long a stopped run goes on looking for the weak points of its plan.
constexpr double weakPointSeconds = 2;

/// What is left of the time limit, and an allowance beyond it.
std::optional<double> secondsToExamine(const Run& run, const Session& session) {
    constexpr double leastAllowanceSeconds = 10;
    const std::optional<double> limit = run.request.timeLimitSeconds;
    return limit
               ? std::optional(std::max(*limit - session.seconds(), 0.0) + std::max(*limit / 10, leastAllowanceSeconds))
               : std::nullopt;
}

void addWeakPoints(Run& run, const Problem& problem, const Plan& plan, const std::stop_token& stop) {
    // On a large grid each of the two takes seconds.
    const bool isLong = problem.grid().busCount > mostBusesOfSmallGrid && run.request.threads != 1;
    std::future<std::vector<Driver>> drivers = std::async(
        isLong ? std::launch::async : std::launch::deferred, [&, years = run.verdict->adequateYears.value_or(0)] {
            Evaluator evaluator(problem, stop);
            return run.verdict->feasible ? driversOf(evaluator, plan, years) : std::vector<Driver>();
        });
    findWeakPoints(problem, plan, *run.verdict, stop);
    run.verdict->drivers = drivers.get();
    const bool lacksDrivers = run.verdict->feasible && run.verdict->drivers.empty() && !plan.additions().empty();
    if (stop.stop_requested() && (lacksDrivers || !(problem.hasOutages() ? run.verdict->worstOutage.has_value()
                                                                         : run.verdict->firstOverload.has_value())))
        run.notes.emplace_back("The run ended before it had found the plan's weak points. Check the plan to get them.");
}

/// It has what the search has left of the time limit, within these bounds.
void addPartialPlan(Run& run, const Stops& stops) {
    constexpr double leastSeconds = 5;
    constexpr double mostSeconds = 120;
    const auto start = std::chrono::steady_clock::now();
    const auto spentSeconds = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    const double seconds =
        std::clamp(run.request.timeLimitSeconds.value_or(infinity) - run.seconds, leastSeconds, mostSeconds);
    Settings settings = run.settings;
    settings.objective = Objective::Cost;
    settings.budget.reset();
    const EasedStudy eased = easeStudy(*run.network, settings, Watchdog(stops.search, seconds).stopSearch());
    if (!eased.plan || (eased.waivers == Waivers() && eased.unconnected.empty()))
        return;
    const Restrictions restrictions{.waivers = eased.waivers};
    const Problem problem(eased.network, settings, restrictions);
    const Plan first = problem.toCasePlan(*eased.plan);
    const Algorithm& algorithm = transmissionKind().algorithms().front();
    Run rest{.network = std::make_shared<const Case>(eased.network), .settings = settings, .request = run.request};
    rest.request.algorithm = algorithm.name;
    rest.request.parameters = resolveParameters(algorithm, {}, problemSize(eased.network, settings));
    rest.request.timeLimitSeconds =
        std::clamp((seconds - spentSeconds()) / 2, 1.0, 20 + countOf(eased.network.corridors) / 500.0);
    transmissionKind().search(rest, {&restrictions, &first}, stops, {});
    if (rest.plan && rest.verdict) {
        run.partial = {*rest.plan, rest.verdict->cost,
                       exceptionsOf(eased, settings, problem.fromCasePlan(*rest.plan), stops.verifying)};
        if (run.partial->exceptions.empty() || stops.verifying.stop_requested())
            run.partial.reset();
    }
    run.seconds += spentSeconds();
}

/// The searches for circuits alone know no other projects.
void coverAllProjects(Run& run) {
    for (Plan* plan : {run.plan ? &*run.plan : nullptr, run.partial ? &run.partial->plan : nullptr}) {
        if (plan && plan->projects() < projectCountOf(*run.network))
            *plan = Portfolio(*run.network, {}).fromCasePlan(*plan);
    }
}

bool buildsOtherThanCircuits(const Case& network, const Plan& plan) {
    return std::ranges::any_of(plan.additions(),
                               [&](const Addition& own) { return own.project >= countOf(network.corridors); });
}

class TransmissionKind final : public StudyKind {
public:
    std::string_view name() const override { return "transmission"; }
    bool hasNetwork() const override { return true; }

    std::span<const Algorithm> algorithms() const override { return planners_.algorithms(); }

    ProblemSize problemSize(const Case& network, const Settings& settings) const override {
        const auto isOpen = [&](Asset asset) {
            const Corridor* corridor = asset.kind == ProjectKind::Corridor ? &network.corridors[asset.row] : nullptr;
            return corridor ? corridor->inService && corridor->maxNew > 0 : Portfolio::canBuild(asset.kind, settings);
        };
        return {static_cast<int>(std::ranges::count_if(projectAssets(network), isOpen)),
                settings.onlyStage ? 1 : countOf(network.stages)};
    }

    Plan emptyPlan(const Case& network) const override { return {countOf(network.stages), projectCountOf(network)}; }
    int mostAddedAtOnce() const override { return limits::circuitsInCorridor; }
    bool isCandidate(const Case& network, int project) const override {
        return project >= countOf(network.corridors) ||
               (network.corridors[project].maxNew > 0 && projectOf(network, project) == project);
    }

    std::vector<Finding> review(const Case& network, const Settings& settings) const override {
        if (needsPortfolioSearch(network, settings))
            return {};
        const Problem problem(network, settings);
        std::vector<Finding> findings = findObstacles(network, problem);
        std::ranges::move(findScheduleGaps(network, problem), std::back_inserter(findings));
        return findings;
    }

    void search(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink) const override {
        if (run.settings.objective == Objective::TotalCost)
            return searchPortfolio(run, extras, stops, sink);
        if (needsPortfolioSearch(*run.network, run.settings))
            return searchCircuitsFirst(run, extras, stops, sink, [&](Run& own, const ProgressSink& ownSink) {
                searchWhole(own, {}, stops, ownSink);
            });
        searchWhole(run, extras, stops, sink);
        // On a large grid, auto gives up on limits that it cannot mend, without a proof that nothing can.
        const bool gaveUp =
            !run.plan && run.ending == Ending::Finished && run.request.algorithm == algorithms().front().name;
        if ((run.status == Status::Infeasible || gaveUp) && extras.offersPartialPlan) {
            if (sink && countOf(run.network->buses) > mostBusesOfSmallGrid)
                sink({.seconds = run.seconds, .evaluations = run.evaluations, .phase = Phase::Easing});
            addPartialPlan(run, stops);
        }
        coverAllProjects(run);
    }

    void searchWhole(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink) const {
        const Problem problem(*run.network, run.settings, extras.restrictions ? *extras.restrictions : Restrictions());
        const std::vector<Finding> obstacles = findObstacles(*run.network, problem);
        addNotes(run, obstacles);
        addNotes(run, findScheduleGaps(*run.network, problem));
        if (!obstacles.empty()) {
            run.status = Status::Infeasible;
            return;
        }
        const Watchdog watchdog(stops.search, run.request.timeLimitSeconds);
        TransmissionSession session(std::make_unique<TransmissionSearch>(Evaluator(problem, watchdog.stopSearch())),
                                    sessionOptions(run.request, watchdog, stops, sink));
        if (extras.start)
            session.startFrom(problem.fromCasePlan(*extras.start));
        planners_.plan(run.request.algorithm, session);
        concludeRun(run, session, stops, [&](const Plan& plan) {
            const GracePeriod grace(stops, weakPointSeconds);
            addWeakPoints(run, problem, plan, Watchdog(grace.token(), secondsToExamine(run, session)).stopSearch());
        });
    }

    void check(Run& run, const Plan& plan, const std::stop_token& stop) const override {
        if (needsPortfolioSearch(*run.network, run.settings) || buildsOtherThanCircuits(*run.network, plan))
            return checkPortfolio(run, plan, stop);
        // A given plan has an adequacy whether or not there is a budget to spend.
        Settings validated = run.settings;
        validated.budget = run.settings.budget.value_or(0);
        throwIfErrors(validateStudy(*run.network, validated));
        const Problem problem(*run.network, run.settings);
        addNotes(run, findScheduleGaps(*run.network, problem));
        const Plan own = problem.fromCasePlan(plan);
        run.verdict = verify(problem, own, stop);
        if (run.verdict) {
            addWeakPoints(run, problem, own, stop);
            run.plan = problem.toCasePlan(own);
            coverAllProjects(run);
        }
    }

    std::string_view projectNoun() const override { return "corridor"; }

    ProjectLabels projectLabels(const Case& network) const override { return networkProjectLabels(network); }

    std::string stageSuffix(const Case& network, int stage) const override {
        return network.stages.size() > 1 ? concat(", stage ", stage + 1) : "";
    }

    std::string sizeInWords(const Case& network) const override {
        std::string text = concat(countInWords(countOf(network.buses), "bus", "buses"), " · ",
                                  countInWords(countOf(network.corridors), "corridor"));
        if (network.stages.size() > 1)
            text += concat(" · ", network.stages.size(), " stages");
        if (network.scenarios.size() > 1)
            text += concat(" · ", network.scenarios.size(), " scenarios");
        return text;
    }

    std::string_view goalInWords() const override { return "the circuits that this network needs"; }

    std::string settingsInWords(const Case& network, const Settings& settings) const override {
        return networkSettingsInWords(network, settings);
    }

    std::vector<Assumption> assumptions(const Case& network, const Settings& settings) const override {
        return networkAssumptions(network, settings);
    }

    std::string planInWords(const Case& network, const Plan& plan) const override {
        return circuitsInWords(network, plan);
    }

    std::string planTextHelp(const Case& network) const override {
        return concat("Name each corridor by its buses, with = and the number of new circuits if there are several: ",
                      network.stages.size() > 1 ? "“stage 1: 2-6=4, 3-5; stage 2: 4-6=2”." : "“2-6=4, 3-5, 4-6=2”.");
    }

    std::vector<Listing> planListings(const Case& network, const Plan& plan, const Verdict& verdict) const override {
        return {circuitsListing(network, plan, verdict)};
    }

    bool discountsCost(const Case& network, const Settings& settings) const override {
        return network.stages.size() > 1 && !settings.onlyStage;
    }

    std::vector<std::string> verdictInWords(const Case& network, const Settings& settings,
                                            const Verdict& verdict) const override {
        return networkVerdictInWords(network, settings, verdict);
    }

    std::string whyNoPlan(const Run& run) const override {
        const std::optional<double>& budget = run.settings.budget;
        if (run.status == Status::Infeasible && !Portfolio(*run.network, run.settings).isPlain())
            return concat("No plan can exist: no choice of the candidates keeps to the rules, the earliest stages and "
                          "the budgets",
                          run.settings.objective == Objective::TotalCost
                              ? ", with a dispatch within the caps for every hour."
                              : ", and serves the load within the ratings.",
                          " Ease those, or add candidates.");
        if (run.status == Status::Infeasible && run.settings.objective == Objective::TotalCost)
            return concat("No plan can exist", budget ? " within the budget of " + run.network->costText(*budget) : "",
                          ". Every plan ", budget ? "costs more, or " : "",
                          "leaves an hour in which no dispatch keeps within the limits, even by shedding load. Look at "
                          "the phase shifters, the angle limits, the links' minimums and the caps.");
        if (run.status == Status::Infeasible)
            return budget
                       ? concat("No plan can exist within the budget of ", run.network->costText(*budget),
                                ". Raise it, or run without one to see what the cheapest plan costs.")
                       : "No plan can exist: no choice of the candidate circuits serves the load within the ratings. " +
                             remedyAt(*run.network);
        if (run.settings.objective == Objective::TotalCost)
            return "No plan was found that has a dispatch for every hour, though there is no proof that none exists. "
                   "Look at the caps on CO2, the renewable shares, the rules and budgets, the phase shifters and the "
                   "links' minimums.";
        if (run.request.algorithm == algorithms().front().name && !offersOnlyCircuits(*run.network))
            return "No plan was found, though there is no proof that none exists. Ease the rules and budgets, or add "
                   "candidates.";
        if (run.request.algorithm == algorithms().front().name)
            return "No plan was found, though there is no proof that none exists. " + remedyAt(*run.network);
        return concat("No plan was found",
                      budget ? concat(" within the budget of ", run.network->costText(*budget)) : "",
                      ". One may still exist: the algorithms auto and exact find it, or prove that there is none.");
    }

private:
    PlannerList<TransmissionSession> planners_{autoPlanner(), exactPlanner(), vgsPlanner(),
                                               egaPlanner(),  cbgaPlanner(),  gaPlanner(),
                                               dicaPlanner(), dpsoPlanner(),  adpsoPlanner()};
};

} // namespace

const StudyKind& transmissionKind() {
    static const TransmissionKind kind;
    return kind;
}

} // namespace gridwright
