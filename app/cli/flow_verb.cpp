#include "app/cli/text_table.h"
#include "app/cli/verbs.h"
#include "engine/io/json_text.h"
#include "engine/io/plan_csv.h"
#include "engine/model/validation.h"
#include "engine/transmission/flow_report.h"

#include <iostream>

namespace gridwright::cli {
namespace {

Json flowsToJson(const Case& network, const Situation& situation, const FlowReport& report) {
    std::vector<Json> branches;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const CorridorFlow& flow = report.corridors[row];
        branches.push_back(Json::block({{"from", network.buses[network.corridors[row].from].label},
                                        {"to", network.buses[network.corridors[row].to].label},
                                        {"circuits", flow.circuits},
                                        {"flow_mw", flow.flowMw},
                                        {"loading", flow.circuits == 0 ? Json(0) : Json(flow.loading)}}));
    }
    std::vector<Json> buses;
    buses.reserve(network.buses.size());
    for (int bus = 0; bus < countOf(network.buses); ++bus)
        buses.push_back(Json::row({{"bus", network.buses[bus].label},
                                   {"generation_mw", report.generationMw[bus]},
                                   {"unserved_mw", report.unservedMw[bus]}}));
    return Json::block({{"stage", situation.stage + 1},
                        {"scenario", situation.scenario + 1},
                        {"branches", Json::list(branches)},
                        {"buses", Json::list(buses)},
                        {"notes", Json::list({report.notes.begin(), report.notes.end()})}});
}

void printFlows(const Case& network, const Situation& situation, const FlowReport& report) {
    const std::string condition = network.conditionLabel(situation.stage, situation.scenario);
    std::cout << network.name << ", DC power flow" << (condition.empty() ? "" : ", ") << condition << "\n\n";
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
}

Exit runFlow(const Arguments& arguments) {
    const Study study = arguments.openStudy();
    const Case& network = study.network;
    requireNetwork(network, "A power flow");
    throwIfErrors(validateCase(network));
    throwIfErrors(validateSettings(network, study.settings));
    const Plan plan = arguments.has("plan") ? readPlanCsv(network, arguments.text("plan")) : Plan();
    const Situation situation{study.settings.onlyStage.value_or(countOf(network.stages) - 1),
                              scenarioOf(arguments, network)};
    const FlowReport report = flowReport(network, study.settings, plan, situation);
    for (const std::string& note : report.notes)
        warn(note);
    if (arguments.has("json"))
        std::cout << flowsToJson(network, situation, report).text() << '\n';
    else
        printFlows(network, situation, report);
    return Exit::Done;
}

} // namespace

Verb flowVerb() {
    return {"flow",
            {"CASE"},
            "Show the power flow, with or without a plan.",
            {{"plan", "PLAN.csv", "Add this plan's circuits first."},
             studyOptions().front(),
             {"stage", "K", "The stage to show (default: the last)."},
             {"scenario", "NAME", "The scenario to show, by name or number (default: the first)."},
             jsonOption},
            runFlow};
}

} // namespace gridwright::cli
