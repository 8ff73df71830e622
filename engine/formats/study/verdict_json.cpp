#include "engine/formats/study/verdict_json.h"

#include "engine/formats/study/schedule_json.h"
#include "engine/formats/study/total_cost_json.h"
#include "engine/model/contingencies.h"
#include "engine/model/limits.h"
#include "engine/model/projects.h"
#include "engine/study/run_names.h"

namespace gridwright {
namespace {

std::optional<int> corridorFromJson(const JsonNode& node, const Case& network) {
    return node.given() ? std::optional(node.position(countOf(network.corridors))) : std::nullopt;
}

Json situationToJson(const Situation& situation) {
    return Json::row({{"stage", situation.stage + 1},
                      {"scenario", situation.scenario + 1},
                      {"outage", positionToJson(situation.outage)},
                      {"growth", situation.growth != 1 ? Json(situation.growth) : Json()}});
}

Situation situationFromJson(const JsonNode& node, const Case& network) {
    Situation situation{node["stage"].position(countOf(network.stages)),
                        node["scenario"].position(countOf(network.scenarios)), outageFromJson(node["outage"], network)};
    node["growth"].readInto(situation.growth);
    return situation;
}

Json::Members findingsToJson(const Verdict& verdict) {
    const auto& outage = verdict.worstOutage;
    const auto& overload = verdict.firstOverload;
    Json::Members members{
        {"feasible", verdict.feasible},
        {"cost", verdict.cost},
        {"shed_mw", verdict.shedMw},
        {"worst", situationToJson(verdict.worst)},
        {"situations", verdict.situations},
        {"undecided", verdict.undecided},
        {"within_budget", verdict.withinBudget},
        {"within_circuit_limits", verdict.withinCircuitLimits},
        {"adequate_years", verdict.adequateYears},
        {"worst_outage", outage ? Json::row({{"situation", situationToJson(outage->situation)},
                                             {"shed_mw", outage->shedMw},
                                             {"corridor", positionToJson(outage->corridor)},
                                             {"loading", outage->loading}})
                                : Json()},
        {"first_overload",
         overload ? Json::row({{"corridor", overload->corridor + 1}, {"growth", overload->growth}}) : Json()}};
    if (!verdict.brokenRules.empty())
        members.emplace_back("broken_rules", Json::list({verdict.brokenRules.begin(), verdict.brokenRules.end()}));
    return members;
}

Json driverToJson(const Case& network, const Driver& driver) {
    Json::Members members = additionToJson(network, driver.addition);
    members.emplace_back("required", driver.required);
    members.emplace_back("violation", driver.violation ? violationToJson(network, *driver.violation) : Json());
    return Json::row(members);
}

Driver driverFromJson(const JsonNode& node, const Case& network) {
    Driver driver{additionFromJson(node, network)};
    node["required"].readInto(driver.required);
    if (node["violation"].given())
        driver.violation = violationFromJson(node["violation"], network);
    return driver;
}

} // namespace

Json positionToJson(std::optional<int> position) {
    return position ? Json(*position + 1) : Json();
}

std::optional<int> outageFromJson(const JsonNode& node, const Case& network) {
    if (!node.given())
        return std::nullopt;
    // Counting the listed ones takes a pass over their table.
    const int corridors = countOf(network.corridors);
    return node.position(node.number() >= 1 && node.number() <= corridors ? corridors : contingencyCount(network));
}

double unboundedFromJson(const JsonNode& node) {
    return node.given() ? node.number() : infinity;
}

Json::Members additionToJson(const Case& network, const Addition& addition) {
    if (addition.project >= countOf(network.corridors)) {
        const Asset asset = projectAssets(network)[addition.project];
        return {{"stage", addition.stage + 1},
                {"kind", asset.kind},
                {"row", asset.row + 1},
                {"name", assetLabel(network, asset)},
                {"count", addition.count}};
    }
    const Corridor& corridor = network.corridors[addition.project];
    return {{"stage", addition.stage + 1},
            {"corridor", addition.project + 1},
            {"from", network.buses[corridor.from].label},
            {"to", network.buses[corridor.to].label},
            {"transformer", corridor.transformer.empty() ? Json() : Json(projectLabel(network, addition.project))},
            {"count", addition.count}};
}

Addition additionFromJson(const JsonNode& node, const Case& network) {
    ProjectKind kind = ProjectKind::Corridor;
    node["kind"].readInto(kind);
    const int row = kind == ProjectKind::Corridor ? node["corridor"].position(countOf(network.corridors))
                                                  : node["row"].position(limits::rows);
    const std::optional<int> project = findProject(network, {kind, row});
    if (!project)
        node["row"].fail(concat("the case has no candidate ", nameOf(kind), " in row ", row + 1,
                                ". Correct it, or remove the addition."));
    return {node["stage"].position(countOf(network.stages)), *project,
            static_cast<int>(node["count"].integer(0, limits::circuitsInCorridor))};
}

Json violationToJson(const Case& network, const Violation& violation) {
    std::vector<Json> buses;
    buses.reserve(violation.buses.size());
    for (const int bus : violation.buses)
        buses.emplace_back(network.buses[bus].label);
    const std::optional<int> outage = violation.situation.outage;
    return Json::row(
        {{"kind", violation.kind},
         {"situation", situationToJson(violation.situation)},
         {"outage_label", outage ? Json(outageLabel(network, *outage)) : Json()},
         {"corridor", positionToJson(violation.corridor)},
         {"corridor_label", violation.corridor ? Json(network.corridorLabel(*violation.corridor)) : Json()},
         {"loading", violation.loading},
         {"buses", buses.empty() ? Json() : Json::values(buses)},
         {"bus_count", violation.busCount == 0 ? Json() : Json(violation.busCount)},
         {"mw", violation.mw}});
}

Violation violationFromJson(const JsonNode& node, const Case& network) {
    Violation violation{.situation = situationFromJson(node["situation"], network),
                        .corridor = corridorFromJson(node["corridor"], network),
                        .loading = unboundedFromJson(node["loading"]),
                        .mw = unboundedFromJson(node["mw"])};
    node["kind"].readInto(violation.kind);
    node["bus_count"].readInto(violation.busCount);
    for (const JsonNode& label : node["buses"].items()) {
        const std::optional<int> bus = network.findBus(label.text());
        if (!bus)
            label.fail(concat("there is no bus \"", label.text(), "\". Correct it, or remove the run."));
        violation.buses.push_back(*bus);
    }
    if (violation.kind == Violation::Kind::Overload && !violation.corridor)
        node["corridor"].fail("it is missing. Remove the run, or restore the file from a copy.");
    return violation;
}

Json verdictToJson(const Verdict& verdict) {
    return verdict.stages.empty() ? Json::block(findingsToJson(verdict)) : stagesToJson(verdict);
}

Json verdictToJson(const Case& network, const Verdict& verdict) {
    if (network.generation)
        return verdictToJson(verdict);
    Json::Members members = findingsToJson(verdict);
    members.emplace_back("drivers",
                         Json::list(verdict.drivers, [&](const Driver& own) { return driverToJson(network, own); }));
    if (verdict.totalCost)
        members.emplace_back("total_cost", totalCostToJson(*verdict.totalCost));
    return Json::block(members);
}

Verdict verdictFromJson(const JsonNode& node, const Case& network) {
    Verdict verdict;
    node["feasible"].readInto(verdict.feasible);
    verdict.cost = node["cost"].number();
    verdict.shedMw = unboundedFromJson(node["shed_mw"]);
    verdict.worst = situationFromJson(node["worst"], network);
    node["situations"].readInto(verdict.situations);
    node["undecided"].readInto(verdict.undecided);
    node["within_budget"].readInto(verdict.withinBudget);
    node["within_circuit_limits"].readInto(verdict.withinCircuitLimits);
    node["adequate_years"].readInto(verdict.adequateYears);
    if (const JsonNode outage = node["worst_outage"]; outage.given())
        verdict.worstOutage = {situationFromJson(outage["situation"], network), unboundedFromJson(outage["shed_mw"]),
                               corridorFromJson(outage["corridor"], network), unboundedFromJson(outage["loading"])};
    if (const JsonNode overload = node["first_overload"]; overload.given())
        verdict.firstOverload = {overload["corridor"].position(countOf(network.corridors)),
                                 unboundedFromJson(overload["growth"])};
    for (const JsonNode& driver : node["drivers"].items())
        verdict.drivers.push_back(driverFromJson(driver, network));
    for (const JsonNode& rule : node["broken_rules"].items())
        verdict.brokenRules.push_back(rule.text());
    if (node["total_cost"].given())
        verdict.totalCost = totalCostFromJson(node["total_cost"], network);
    return verdict;
}

} // namespace gridwright
