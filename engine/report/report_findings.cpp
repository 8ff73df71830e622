#include "engine/report/report_findings.h"

#include "engine/report/plan_tables.h"
#include "engine/study/watchdog.h"

namespace gridwright {

ReportFindings examineForReport(const Subject& subject, const std::stop_token& stop) {
    const Case& network = *subject.network;
    if (network.generation)
        return {};
    const Situation& situation = subject.situation;
    ReportFindings found{checkedFlows(network, subject.settings, subject.plan(), situation, stop)};
    if (stop.stop_requested())
        return {};
    found.ac = acCheck(network, situation, found.flows.after, ReactiveLimits::Reported, stop);
    if (found.flows.hasNewCircuits() && !found.ac.violations.empty())
        found.acBefore = acCheck(network, situation, found.flows.before, ReactiveLimits::Reported, stop);
    if (subject.settings.security == Security::SingleOutage) {
        Settings settings = subject.settings;
        settings.objective = Objective::Cost;
        found.outagesBefore = rankOutages(network, settings, Plan(), situation.stage, situation.scenario, stop);
        if (found.flows.hasNewCircuits())
            found.outages = rankOutages(network, settings, subject.plan(), situation.stage, situation.scenario, stop);
    }
    if (subject.run->verdict && subject.run->verdict->feasible)
        found.roles = explainPlan(*subject.run, Watchdog(stop, 30).stopSearch());
    return found;
}

} // namespace gridwright
