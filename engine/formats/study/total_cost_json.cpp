#include "engine/formats/study/total_cost_json.h"

#include <array>

namespace gridwright {
namespace {

constexpr std::array<std::pair<std::string_view, double Operation::*>, 9> operationKeys{
    {{"fuel_cost", &Operation::fuelCost},
     {"co2_cost", &Operation::co2Cost},
     {"unserved_cost", &Operation::unservedCost},
     {"must_run_cost", &Operation::mustRunCost},
     {"demand_mwh", &Operation::demandMwh},
     {"unserved_mwh", &Operation::unservedMwh},
     {"curtailed_mwh", &Operation::curtailedMwh},
     {"co2_t", &Operation::co2T},
     {"conventional_mwh", &Operation::conventionalMwh}}};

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
                      {"undecided_hours", year.undecidedHours},
                      {"co2_cap_price", year.co2CapPrice},
                      {"renewable_share_price", year.renewableSharePrice}});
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
        year["co2_cap_price"].readInto(total.years.back().co2CapPrice);
        year["renewable_share_price"].readInto(total.years.back().renewableSharePrice);
    }
    return total;
}

} // namespace gridwright
