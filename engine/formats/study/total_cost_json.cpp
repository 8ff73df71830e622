#include "engine/formats/study/total_cost_json.h"

#include <array>

namespace gridwright {
namespace {

constexpr std::array<std::pair<std::string_view, double Operation::*>, 8> operationKeys{
    {{"fuel_cost", &Operation::fuelCost},
     {"co2_cost", &Operation::co2Cost},
     {"unserved_cost", &Operation::unservedCost},
     {"must_run_cost", &Operation::mustRunCost},
     {"demand_mwh", &Operation::demandMwh},
     {"unserved_mwh", &Operation::unservedMwh},
     {"curtailed_mwh", &Operation::curtailedMwh},
     {"co2_t", &Operation::co2T}}};

Json operationToJson(const Operation& operation) {
    Json::Members members;
    for (const auto& [key, member] : operationKeys)
        members.emplace_back(key, operation.*member);
    return Json::row(members);
}

Operation operationFromJson(const JsonNode& node) {
    Operation operation;
    for (const auto& [key, member] : operationKeys)
        node[key].readInto(operation.*member);
    return operation;
}

Json yearCostToJson(const YearCost& year) {
    return Json::row({{"stage", year.stage + 1},
                      {"scenario", year.scenario + 1},
                      {"charge", year.charge},
                      {"operation", operationToJson(year.operation)},
                      {"impossible_hours", year.impossibleHours},
                      {"undecided_hours", year.undecidedHours}});
}

} // namespace

Json totalCostToJson(const TotalCost& total) {
    return Json::block({{"investment", total.investment},
                        {"charge", total.charge},
                        {"operation", operationToJson(total.operation)},
                        {"years", Json::list(total.years, yearCostToJson)}});
}

TotalCost totalCostFromJson(const JsonNode& node, const Case& network) {
    TotalCost total{node["investment"].number(), node["charge"].number(), operationFromJson(node["operation"])};
    for (const JsonNode& year : node["years"].items()) {
        const auto hours = [&](std::string_view key) {
            return static_cast<int>(year[key].integer(0, network.hours.count()));
        };
        total.years.push_back({year["stage"].position(countOf(network.stages)),
                               year["scenario"].position(countOf(network.scenarios)), year["charge"].number(),
                               operationFromJson(year["operation"]), hours("impossible_hours"),
                               hours("undecided_hours")});
    }
    return total;
}

} // namespace gridwright
