#include "app/cli/text_table.h"
#include "app/cli/verbs.h"
#include "engine/formats/open.h"
#include "engine/formats/plan_text.h"
#include "engine/formats/study/verdict_json.h"
#include "engine/model/contingencies.h"
#include "engine/model/portfolio.h"
#include "engine/model/validation.h"
#include "engine/report/ac_tables.h"
#include "engine/study/study_kind.h"

#include <iostream>

namespace gridwright::cli {
namespace {

void addAcKeys(Json::Members& branch, const Corridor& corridor, const AcCorridorState& state, const AcCheck& ac) {
    branch.insert(branch.end(), {{"flow_mvar", state.fromMva.imag()},
                                 {"to_flow_mw", state.toMva.real()},
                                 {"to_flow_mvar", state.toMva.imag()},
                                 {"loss_mw", state.lossMw()},
                                 {"from_voltage_pu", ac.buses[corridor.from].voltagePu},
                                 {"to_voltage_pu", ac.buses[corridor.to].voltagePu}});
}

double linkLoading(const Link& link, double mw) {
    return mw == 0 ? 0 : std::abs(mw) / (link.existing * link.capacityMw);
}

Json linksToJson(const Case& network, const FlowReport& report) {
    std::vector<Json> links;
    for (int row = 0; row < countOf(network.links); ++row) {
        const Link& link = network.links[row];
        links.push_back(Json::row({{"from", network.buses[link.from].label},
                                   {"to", network.buses[link.to].label},
                                   {"name", link.name},
                                   {"flow_mw", report.linksMw[row]},
                                   {"loading", linkLoading(link, report.linksMw[row])}}));
    }
    return Json::list(links);
}

void printLinks(const Case& network, const FlowReport& report) {
    TextTable rows{{"Link", "From", "To", "Flow", "Loading"}};
    for (int row = 0; row < countOf(network.links); ++row) {
        if (const Link& link = network.links[row]; network.isLive(link))
            rows.push_back(
                {equipmentLabel(network, EquipmentKind::Link, row), network.buses[link.from].label,
                 network.buses[link.to].label, QString::number(report.linksMw[row], 'f', 2).toStdString() + " MW",
                 QString::number(100 * linkLoading(link, report.linksMw[row]), 'f', 1).toStdString() + " %"});
    }
    if (rows.size() > 1)
        print(std::cout << '\n', rows, "lllrr");
}

/// The AC figures, where there are some, stand in place of the DC ones.
Json::Members flowsToJson(const Case& network, const FlowReport& report, const AcCheck* ac) {
    std::vector<Json> branches;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        CorridorFlow flow = report.corridors[row];
        if (ac)
            flow = {flow.circuits, ac->corridors[row].fromMva.real(), ac->corridors[row].loading};
        Json::Members branch{{"from", network.buses[corridor.from].label},
                             {"to", network.buses[corridor.to].label},
                             {"circuits", flow.circuits},
                             {"flow_mw", flow.flowMw},
                             {"loading", flow.circuits == 0 ? Json(0) : Json(flow.loading)}};
        if (ac)
            addAcKeys(branch, corridor, ac->corridors[row], *ac);
        branches.push_back(Json::block(branch));
    }
    std::vector<Json> buses;
    for (int row = 0; row < countOf(network.buses); ++row) {
        Json::Members bus{{"bus", network.buses[row].label},
                          {"generation_mw", ac ? ac->buses[row].generationMva.real() : report.generationMw[row]},
                          {"unserved_mw", report.unservedMw[row]}};
        if (ac && ac->buses[row].voltagePu)
            bus.insert(bus.end(), {{"generation_mvar", ac->buses[row].generationMva.imag()},
                                   {"voltage_pu", ac->buses[row].voltagePu},
                                   {"angle_deg", ac->buses[row].angleDeg}});
        buses.push_back(Json::row(bus));
    }
    return {{"branches", Json::list(branches)}, {"links", linksToJson(network, report)}, {"buses", Json::list(buses)}};
}

void printJson(const Case& network, const Situation& situation, const FlowReport& report, const AcCheck* ac) {
    Json::Members members{{"stage", situation.stage + 1}, {"scenario", situation.scenario + 1}};
    if (situation.outage)
        members.insert(members.end(), {{"outage", positionToJson(situation.outage)},
                                       {"outage_label", outageLabel(network, *situation.outage)}});
    if (ac)
        members.insert(members.end(),
                       {{"converged", ac->converged()}, {"iterations", ac->iterations}, {"summary", acHeadline(*ac)}});
    if (ac && ac->converged())
        members.insert(members.end(), {{"losses_mw", ac->lossesMw},
                                       {"violations", acViolationsTable(network, *ac).toJson()},
                                       {"unchecked", Json::list({ac->gaps.begin(), ac->gaps.end()})}});
    if (!ac || ac->converged())
        std::ranges::copy(flowsToJson(network, report, ac), std::back_inserter(members));
    const std::vector<std::string> notes = ac ? acDetails(network, *ac) : report.notes;
    members.emplace_back("notes", Json::list({notes.begin(), notes.end()}));
    std::cout << Json::block(members).text() << '\n';
}

void printTitle(const Case& network, const Situation& situation, const char* model) {
    const std::string condition = network.conditionLabel(situation.stage, situation.scenario);
    std::cout << network.name << ", " << model << " power flow" << (condition.empty() ? "" : ", ") << condition
              << (situation.outage ? ", outage of " + outageLabel(network, *situation.outage) : "") << "\n\n";
}

Exit printAcCheck(const Arguments& arguments, const Case& network, const Situation& situation, const FlowReport& dc) {
    const AcCheck ac = acCheck(network, situation, dc,
                               arguments.has("reactive-limits") ? ReactiveLimits::Enforced : ReactiveLimits::Reported);
    std::string verdict = acHeadline(ac);
    for (const std::string& sentence : acDetails(network, ac))
        verdict += '\n' + sentence;
    if (ac.outcome == AcCheck::Outcome::MissingData)
        throw InputError(concat(network.name, ": ", verdict));
    if (!ac.converged())
        warn(verdict);
    if (arguments.has("json")) {
        printJson(network, situation, dc, &ac);
    } else if (ac.converged()) {
        printTitle(network, situation, "AC");
        for (const auto table : {acCorridorsTable, acBusesTable, acViolationsTable}) {
            if (const ResultTable rows = table(network, ac); !rows.rows.empty()) {
                print(std::cout, rows);
                std::cout << '\n';
            }
        }
        std::cout << verdict << '\n';
        printLinks(network, dc);
    }
    return ac.converged() ? Exit::Done : Exit::NoFeasiblePlan;
}

void printFlows(const Case& network, const Situation& situation, const FlowReport& report) {
    printTitle(network, situation, "DC");
    TextTable rows{{"Corridor", "Circuits", "Flow", "Loading"}};
    for (int row = 0; row < countOf(network.corridors); ++row) {
        if (const CorridorFlow& flow = report.corridors[row]; flow.circuits > 0)
            rows.push_back(
                {network.corridorLabel(row), concat(flow.circuits),
                 QString::number(flow.flowMw, 'f', 2).toStdString() + " MW",
                 flow.loading ? QString::number(100 * *flow.loading, 'f', 1).toStdString() + " %" : "unrated",
                 flow.overloaded() ? "overloaded" : ""});
    }
    print(std::cout, rows, "lrrrl");
    printLinks(network, report);
}

/// The place in contingenciesOf. A listed label goes before a corridor of that name.
int outageNamed(const Case& network, const QString& name) {
    const std::vector<std::string> listed = listedContingencies(network);
    if (const auto found = std::ranges::find(listed, name.toStdString()); found != listed.end())
        return countOf(network.corridors) + static_cast<int>(found - listed.begin());
    const std::vector<int> projects = corridorsSpelt(network, name.toStdString());
    if (projects.size() == 1)
        return projects.front();
    std::vector<std::string> labels;
    std::ranges::transform(projects, std::back_inserter(labels), kindOf(network).projectLabels(network));
    throw InputError(
        concat("--outage: \"", name.toStdString(), "\" ",
               !projects.empty() ? concat("is ambiguous. Write one of ", listInWords(labels), ".")
               : listed.empty()
                   ? "is no corridor, and the case lists no contingencies. Name a corridor by its buses, as in 2-6."
                   : concat("is no corridor or listed contingency. The case lists ", listInWords(listed), ".")));
}

Exit runFlow(const Arguments& arguments) {
    OpenedStudy opened = arguments.open();
    Study& study = opened.study;
    const Case& network = study.network;
    // Such a file's own flow is that of its schedule, even if its candidates are planned with rescheduling.
    if (opened.isPowerFlowCase && network.hasSchedule() && !arguments.has("plan") && !arguments.has("dispatch"))
        study.settings.dispatch = Dispatch::Fixed;
    if (study.settings.objective == Objective::TotalCost) {
        study.settings.objective = Objective::Cost;
        if (!network.hasSchedule() && !arguments.has("dispatch"))
            study.settings.dispatch = Dispatch::Reschedule;
        warn("These are the flows at the case's own loads, without profiles or running costs. `simulate` gives those "
             "of the hours.");
    }
    if (arguments.has("outage"))
        study.settings.security = Security::SingleOutage;
    requireNetwork(network, "A power flow");
    throwIfErrors(validateCase(network));
    throwIfErrors(validateSettings(network, study.settings));
    const Plan plan = arguments.has("plan") ? readPlan(network, arguments.text("plan")) : Plan();
    const Situation situation{
        study.settings.onlyStage.value_or(countOf(network.stages) - 1), scenarioOf(arguments, network),
        arguments.has("outage") ? std::optional(outageNamed(network, arguments.text("outage"))) : std::nullopt};
    const auto [built, circuits] = asBuilt(network, plan, situation.stage);
    const FlowReport report = flowReport(built, study.settings, circuits, situation);
    if (arguments.has("ac") || arguments.has("reactive-limits"))
        return printAcCheck(arguments, built, situation, report);
    for (const std::string& note : report.notes)
        warn(note);
    if (arguments.has("json"))
        printJson(built, situation, report, nullptr);
    else
        printFlows(built, situation, report);
    return Exit::Done;
}

} // namespace

Verb flowVerb() {
    const std::vector<Option> first{
        {"plan", "PLAN.csv", "Build this plan first."},
        {"outage", "NAME", "Take out a listed contingency, or one circuit of a corridor such as 2-6."},
        {"ac", "", "Solve the AC power flow: voltages, reactive power and losses."},
        {"reactive-limits", "", "The same, with generators held within their reactive limits."}};
    std::vector<Option> rules = studyOptions();
    std::erase_if(rules, [](const Option& option) {
        return QStringList{"shed-tolerance", "stage",     "objective",     "budget",
                           "growth",         "co2-price", "unserved-cost", "charge-rate"}
            .contains(option.name);
    });
    const std::vector<Option> last{
        {"stage", "K", "The stage to show (default: the last)."},
        {"scenario", "NAME", "The scenario to show, by name or number (default: the first)."},
        jsonOption};
    return {"flow", {"CASE"}, "Show the power flow, with or without a plan.", first + rules + last, runFlow};
}

} // namespace gridwright::cli
