#include "tests/engine/oracle/explanations.h"

#include "tests/engine/oracle/study_text.h"

#include <cmath>

namespace gridwright::oracle {
namespace {

bool fails(ExactCheck& exact, const Plan& plan, const Situation& situation) {
    return !exact.serves(plan, situation) || exact.lacksSharedDispatch(plan, situation);
}

QString violationText(const Violation& violation) {
    const Situation& situation = violation.situation;
    QString text = violation.corridor ? QString("overload of c%1").arg(*violation.corridor) : QString("imbalance");
    for (const int bus : violation.buses)
        text += QString(" at %1").arg(bus + 1);
    return text + QString(" in stage %1, scenario %2, outage %3")
                      .arg(situation.stage)
                      .arg(situation.scenario)
                      .arg(situation.outage.value_or(-1));
}

bool isUnconnected(const Violation& exception) {
    return !exception.corridor && !exception.situation.outage;
}

/// The same study, in which every corridor states its limit during outages.
void spellOutEmergencyRatings(Case& network, Settings& settings) {
    for (Corridor& corridor : network.corridors) {
        if (!settings.emergencyRatings)
            corridor.emergencyMw.reset();
    }
    settings.emergencyRatings = true;
}

void waive(Case& network, const std::vector<std::string>& labels, const Violation& exception) {
    const std::optional<int> outage = exception.situation.outage;
    if (exception.corridor) {
        Corridor& corridor = network.corridors[*exception.corridor];
        corridor.emergencyMw = 1e9;
        if (!outage)
            corridor.capacityMw.reset();
    } else if (outage && *outage < countOf(network.corridors)) {
        network.corridors[*outage].outage = false;
    } else if (outage) {
        std::erase_if(network.contingencies, [&](const ContingencyItem& item) {
            return item.contingency == labels[*outage - countOf(network.corridors)];
        });
    }
}

} // namespace

QString driverFault(const Run& run, ExactCheck& exact) {
    if (!run.plan || !run.verdict || !run.verdict->feasible)
        return {};
    const std::vector<Driver>& drivers = run.verdict->drivers;
    if (!std::ranges::equal(drivers, run.plan->additions(), {}, &Driver::addition))
        return "the drivers are not those of the additions of " + planText(*run.plan);
    for (const Driver& driver : drivers) {
        const int project = driver.addition.project;
        Plan less = *run.plan;
        --less.at(driver.addition.stage, project);
        const QString who = QString("c%1 of %2 ").arg(project).arg(planText(*run.plan));
        if (driver.required != (less.total(project) < run.network->corridors[project].minNew))
            return who + "is wrongly said to be required, or not to be";
        if (driver.violation && !fails(exact, less, driver.violation->situation))
            return who + "is not needed for the " + violationText(*driver.violation);
        if (!driver.violation && !driver.required && !exact.isFeasible(less))
            return who + "is needed, and has no driver";
    }
    return {};
}

QString partialPlanFault(const Run& run) {
    if (!run.partial)
        return {};
    const auto& [plan, cost, exceptions] = *run.partial;
    QString who = "partial plan " + planText(plan);
    for (const Violation& exception : exceptions)
        who += ", but for the " + violationText(exception);
    if (run.plan || exceptions.empty())
        return who + ": it stands beside a plan, or has no exception";

    ExactCheck whole(*run.network, run.settings);
    if (std::abs(whole.cost(plan).get_d() - cost) > 1e-9)
        return who + ": it does not cost " + numberText(cost);
    Case connected = *run.network;
    for (const Violation& exception : exceptions) {
        for (const int bus : isUnconnected(exception) ? exception.buses : std::vector<int>())
            connected.buses[bus].inService = false;
    }
    ExactCheck rest(connected, run.settings);
    Case eased = connected;
    Settings settings = run.settings;
    spellOutEmergencyRatings(eased, settings);
    for (const Violation& exception : exceptions) {
        if (!fails(isUnconnected(exception) ? whole : rest, plan, exception.situation))
            return who + ": there is no " + violationText(exception);
        waive(eased, contingencyLabels(connected), exception);
    }
    return ExactCheck(eased, settings).isFeasible(plan) ? QString() : who + ": it fails in other ways too";
}

bool hasEnoughGeneration(const Case& network, const Settings& settings) {
    for (int condition = 0; condition < network.conditionCount(); ++condition) {
        const Injections injections = injectionsOf(network, settings, condition, Outage(network));
        Rational demandMw;
        Rational leastMw;
        Rational mostMw;
        for (const Rational& mw : injections.demandMw)
            demandMw += mw;
        for (const Unit& unit : injections.units) {
            leastMw += unit.minMw;
            mostMw += unit.maxMw;
        }
        if (demandMw < leastMw || demandMw > mostMw)
            return false;
    }
    return true;
}

} // namespace gridwright::oracle
