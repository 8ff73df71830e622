#include "engine/study/examination.h"

#include "engine/model/economics.h"
#include "engine/model/parallels.h"
#include "engine/model/portfolio.h"
#include "engine/model/validation.h"
#include "engine/study/watchdog.h"

namespace gridwright {
namespace {

/// Flows do not depend on the objective, so a missing budget must not stand in their way.
Settings checkedForFlows(const Case& network, Settings settings) {
    if (settings.objective == Objective::TotalCost)
        settings = forHours(settings);
    settings.objective = Objective::Cost;
    throwIfErrors(validateCase(network));
    throwIfErrors(validateSettings(network, settings));
    return settings;
}

void addProjects(PlanExamination& found, const Case& network, const Run& run) {
    constexpr int mostProjectsAtAGlance = 20;
    found.projects = listProjects(network, run.settings, run.partial ? run.partial->plan : run.plan.value_or(Plan()),
                                  run.verdict.value_or(Verdict()));
    const bool fitsOneMap = countOf(network.buses) <= mostBusesOnAMap;
    found.isLarge = !fitsOneMap || countOf(found.projects) > mostProjectsAtAGlance;
    if (!fitsOneMap && run.plan)
        found.maps = planMaps(network, found.projects);
}

} // namespace

FlowComparison checkedFlows(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                            const std::stop_token& stop) {
    const Settings own = checkedForFlows(network, settings);
    if (buildsOnlyCircuits(network, plan))
        return compareFlows(network, own, plan, situation, stop);
    // The existing network cannot have the dispatch of one with other plants, so each has its own.
    const AsBuilt built = asBuilt(network, plan, situation.stage);
    return {.before = flowReport(network, own, Plan(), situation, stop),
            .after = flowReport(built.network, own, built.circuits, situation, stop)};
}

CorridorLoadings checkedLoadings(const Case& network, const Settings& settings, const Plan& plan, int stage,
                                 const std::stop_token& stop) {
    const Settings own = checkedForFlows(network, settings);
    if (buildsOnlyCircuits(network, plan))
        return corridorLoadings(network, own, plan, stage, std::nullopt, stop);
    const AsBuilt built = asBuilt(network, plan, stage);
    CorridorLoadings found = corridorLoadings(built.network, own, built.circuits, stage, std::nullopt, stop);
    std::map<BusPair, Strain> existing;
    for (const CorridorStrain& corridor : corridorLoadings(network, own, Plan(), stage, std::nullopt, stop).corridors)
        existing[busPairOf(network.corridors[corridor.rows.front()])] = corridor.before;
    for (CorridorStrain& corridor : found.corridors)
        corridor.before = existing[busPairOf(network.corridors[corridor.rows.front()])];
    std::ranges::stable_sort(found.corridors, std::greater(), [](const CorridorStrain& corridor) {
        return std::pair(corridor.after.overloaded(), std::max(corridor.before.worst, corridor.after.worst));
    });
    found.hasPlan = true;
    return found;
}

std::vector<SituationFlows> flowsOfEveryCondition(const Case& network, const Settings& settings, const Plan& plan,
                                                  const std::stop_token& stop) {
    std::vector<SituationFlows> all;
    for (int stage = 0; stage < countOf(network.stages); ++stage) {
        if (stage != settings.onlyStage.value_or(stage))
            continue;
        for (int scenario = 0; scenario < countOf(network.scenarios) && !stop.stop_requested(); ++scenario) {
            const Situation situation{stage, scenario};
            all.push_back({situation, checkedFlows(network, settings, plan, situation, stop)});
        }
    }
    return all;
}

AcExamination examineAc(const Case& network, const Situation& situation, const FlowComparison& flows, AcNetwork which,
                        ReactiveLimits limits, const std::stop_token& stop) {
    AcExamination found{.ofPlan = which == AcNetwork::Planned && flows.hasNewCircuits()};
    found.check = acCheck(network, situation, found.ofPlan ? flows.after : flows.before, limits, stop);
    if (found.ofPlan && !found.check.violations.empty())
        found.withoutPlan = acCheck(network, situation, flows.before, limits, stop);
    return found;
}

AcExamination examineAc(const Case& network, const Plan& plan, const Situation& situation, const FlowComparison& flows,
                        AcNetwork which, ReactiveLimits limits, const std::stop_token& stop) {
    if (which == AcNetwork::Existing || buildsOnlyCircuits(network, plan))
        return examineAc(network, situation, flows, which, limits, stop);
    AcExamination found{
        acCheck(asBuilt(network, plan, situation.stage).network, situation, flows.after, limits, stop), {}, true};
    if (!found.check.violations.empty())
        found.withoutPlan = acCheck(network, situation, flows.before, limits, stop);
    return found;
}

PlanExamination examinePlan(const Case& network, const Run& run, const Situation& situation,
                            const std::stop_token& stop, std::span<const ProjectAppraisal> appraised) {
    if (run.settings.objective == Objective::TotalCost) {
        PlanExamination found{.costs = examineCosts(network, run, appraised, stop)};
        addProjects(found, network, run);
        return found;
    }
    const Plan plan = run.plan.value_or(Plan());
    PlanExamination found{checkedFlows(network, run.settings, plan, situation, stop)};
    if (stop.stop_requested())
        return {};
    found.ac = examineAc(network, plan, situation, found.flows, AcNetwork::Planned, ReactiveLimits::Reported, stop);
    if (run.settings.security == Security::SingleOutage) {
        const Settings settings = checkedForFlows(network, run.settings);
        found.outagesBefore = rankOutages(network, settings, Plan(), situation.stage, situation.scenario, stop);
        if (found.flows.hasNewCircuits() || !buildsOnlyCircuits(network, plan)) {
            const AsBuilt built = asBuilt(network, plan, situation.stage);
            found.outages =
                rankOutages(built.network, settings, built.circuits, situation.stage, situation.scenario, stop);
        }
    }
    found.loadings = checkedLoadings(network, run.settings, plan, situation.stage, stop);
    found.transfersBefore = areaTransfers(network, found.flows.before);
    found.transfers = areaTransfers(asBuilt(network, plan, situation.stage).network, found.flows.after);
    addProjects(found, network, run);
    if (run.verdict && run.verdict->feasible && run.verdict->drivers.empty())
        found.roles = explainPlan(run, Watchdog(stop, 30).stopSearch());
    return found;
}

} // namespace gridwright
