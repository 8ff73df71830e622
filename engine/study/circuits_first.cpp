#include "engine/study/circuits_first.h"

#include "engine/model/portfolio.h"
#include "engine/study/portfolio_search.h"

#include <utility>

namespace gridwright {
namespace {

/// Closes a corridor of each rule or earliest stage that the plan breaks. Returns whether it closed any.
bool closeOffenders(Case& network, const Portfolio& portfolio, const Plan& plan) {
    bool hasClosed = false;
    const auto close = [&](int project) {
        for (const int row : corridorsOf(network, project))
            hasClosed = std::exchange(network.corridors[row].maxNew, network.corridors[row].minNew) >
                            network.corridors[row].minNew ||
                        hasClosed;
    };
    for (const Portfolio::Rule& rule : portfolio.rules()) {
        if (!portfolio.obeys(plan, rule))
            close(rule.kind == RuleKind::Excludes && plan.total(rule.other) < plan.total(rule.project) ? rule.other
                                                                                                       : rule.project);
    }
    for (const Addition& addition : plan.additions()) {
        if (addition.stage < portfolio[addition.project].firstStage)
            close(addition.project);
    }
    return hasClosed;
}

bool buildsOnlyCircuits(const Portfolio& portfolio) {
    for (int project = 0; project < portfolio.count(); ++project) {
        if (portfolio[project].asset.kind != ProjectKind::Corridor && portfolio[project].most > 0)
            return false;
    }
    return true;
}

} // namespace

void searchCircuitsFirst(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink,
                         const CircuitSearch& searchCircuits) {
    constexpr int mostTries = 3;
    constexpr double usualSeconds = 60;
    const RunRequest request = run.request;
    const bool takesHeadStart = (request.algorithm == "auto" || request.algorithm == "exact") && !extras.start &&
                                !extras.restrictions && !request.maxEvaluations;
    const Portfolio portfolio(*run.network, run.settings);
    Case eased = *run.network;
    std::optional<Plan> start;
    std::optional<double> bound;
    double seconds = 0;
    const auto relay = [&](Progress progress, bool isOwn) {
        progress.seconds += seconds;
        progress.bound = std::max(isOwn ? progress.bound : std::nullopt, bound < infinity ? bound : std::nullopt);
        if (!isOwn &&
            !(progress.plan && portfolio.brokenRules(*run.network, portfolio.fromCasePlan(*progress.plan)).empty())) {
            progress.best = progress.mean = std::nullopt;
            progress.plan = nullptr;
        }
        if (sink)
            sink(progress);
    };
    for (int tries = 0; takesHeadStart && tries < mostTries && !stops.search.stop_requested(); ++tries) {
        Run circuits{.name = run.name,
                     .network = std::make_shared<const Case>(eased),
                     .settings = run.settings,
                     .request = request};
        circuits.request.timeLimitSeconds = (request.timeLimitSeconds.value_or(usualSeconds) - seconds) / 2;
        searchCircuits(circuits, [&](const Progress& progress) { relay(progress, false); });
        seconds += circuits.seconds;
        if (tries == 0 && buildsOnlyCircuits(portfolio))
            bound = circuits.status == Status::Infeasible ? infinity : circuits.bound;
        if (!circuits.plan)
            break;
        const Plan plan = portfolio.fromCasePlan(*circuits.plan);
        start = portfolio.toCasePlan(plan);
        if (!closeOffenders(eased, portfolio, plan))
            break;
    }
    if (request.timeLimitSeconds)
        run.request.timeLimitSeconds = std::max(*request.timeLimitSeconds - seconds, *request.timeLimitSeconds / 10);
    searchPortfolio(
        run, {extras.restrictions, start ? &*start : extras.start}, stops,
        [&](const Progress& progress) { relay(progress, true); }, bound);
    run.request = request;
    run.seconds += seconds;
    run.secondsToBest += seconds;
    for (Progress& point : run.curve)
        point.seconds += seconds;
}

} // namespace gridwright
