#include "engine/formats/study/case_json.h"

#include "engine/formats/common/keys.h"
#include "engine/model/generation_fields.h"
#include "engine/model/prices.h"
#include "engine/model/validation.h"

#include <unordered_map>

namespace gridwright {
namespace {

using BusPositions = std::unordered_map<std::string, int>;

/// A default would hide its absence.
template <class Row>
bool isRequired(const Field<Row>& field) {
    if (isGenerationRow<Row>)
        return !isOptional(field);
    const std::string_view key = field.key;
    return key == "bus" || key == "from" || key == "to" || key == "reactance_pu" ||
           (std::is_same_v<Row, Link> && key == "capacity_mw") || key == "power_mw" || key == "energy_mwh" ||
           std::is_same_v<Row, ProjectRule>;
}

Json profileToJson(const Profile& profile) {
    return profile.size() == 1 ? Json(profile.front()) : Json::values({profile.begin(), profile.end()});
}

template <class Row>
Json rowToJson(const Case& network, const Row& row) {
    Json::Members members;
    for (const Field<Row>& field : fieldsOf<Row>()) {
        if (isBlank(field, row) && !isRequired(field))
            continue;
        members.emplace_back(
            field.key,
            std::visit(Overloaded{[&](BusMember<Row> bus) { return Json(network.buses[row.*bus.index].label); },
                                  [&](Profile Row::*profile) { return profileToJson(row.*profile); },
                                  [&](auto plain) { return Json(row.*plain); }},
                       field.member));
    }
    return Json::row(members);
}

Profile profileFromJson(const JsonNode& node, int conditionCount) {
    Profile profile;
    if (!node.isArray()) {
        profile.assign(conditionCount, node.number());
        return profile;
    }
    std::ranges::transform(node.items(), std::back_inserter(profile), &JsonNode::number);
    if (countOf(profile) != conditionCount)
        node.fail(concat("expected ", countInWords(conditionCount, "value"), ", one for each scenario of each stage."));
    return profile;
}

template <class Row>
void readRowInto(Row& row, const JsonNode& node, const BusPositions& buses = {}, int conditionCount = 1) {
    static const Keys known = keysOf<Row>();
    const std::vector<std::string> present = node.allowOnly(known);
    for (const Field<Row>& field : fieldsOf<Row>()) {
        if (std::ranges::find(present, field.key) == present.end() && !isRequired(field))
            continue;
        const JsonNode cell = node[field.key];
        if (!cell.given()) {
            if (isRequired(field))
                cell.fail("it is missing. Add it.");
            continue;
        }
        std::visit(Overloaded{[&](BusMember<Row> bus) {
                                  const auto found = buses.find(cell.text());
                                  if (found == buses.end())
                                      cell.fail(
                                          concat("there is no bus \"", cell.text(), "\". Correct it, or add the bus."));
                                  row.*bus.index = found->second;
                              },
                              [&](Profile Row::*profile) { row.*profile = profileFromJson(cell, conditionCount); },
                              [&](auto plain) { cell.readInto(row.*plain); }},
                   field.member);
    }
}

void readGeneration(const JsonNode& node, Case& system) {
    node.allowOnly({"name", "description", "credit", "cost_unit", "generation", "plants", "candidates", "demand",
                    "fuels", "load_curve"});
    readRowInto(system.generation.emplace(), node["generation"]);
    forEachGenerationTable([&](Table table, auto rows) {
        for (const JsonNode& item : node[tableKey(table)].items())
            readRowInto((system.*rows).emplace_back(), item);
    });
}

} // namespace

Json caseToJson(const Case& network, const Json& hours) {
    Json::Members members{{"name", network.name},
                          {"description", network.description},
                          {"credit", network.credit},
                          {"cost_unit", network.costUnit}};
    const auto addTable = [&](Table table, auto rows) {
        if ((table == Table::Storage || table == Table::ProjectRules) && (network.*rows).empty())
            return;
        members.emplace_back(tableKey(table),
                             Json::list(network.*rows, [&](const auto& row) { return rowToJson(network, row); }));
    };
    if (network.generation) {
        members.emplace_back("generation", rowToJson(network, *network.generation));
        forEachGenerationTable(addTable);
    } else {
        members.insert(members.end(), {{"base_mva", network.baseMva},
                                       {"discount_rate", network.discountRate},
                                       {"discounting", network.discounting}});
        for (const CasePrice& price : casePrices) {
            if (isStated(network, price))
                members.emplace_back(price.key, network.*price.member);
        }
        forEachTable(addTable);
        if (network.hours != Hours())
            members.emplace_back("hours", hours);
    }
    return Json::block(members);
}

Case caseFromJson(const JsonNode& node) {
    if (!node.given())
        node.fail("it is missing. Restore the file from a copy.");
    Case network;
    node["name"].readInto(network.name);
    node["description"].readInto(network.description);
    node["credit"].readInto(network.credit);
    node["cost_unit"].readInto(network.costUnit);
    if (node["generation"].given()) {
        readGeneration(node, network);
        return network;
    }
    node.allowOnly({"name",
                    "description",
                    "credit",
                    "cost_unit",
                    "base_mva",
                    "discount_rate",
                    "discounting",
                    "buses",
                    "stages",
                    "scenarios",
                    "loads",
                    "generators",
                    "corridors",
                    "links",
                    "contingencies",
                    "storage",
                    "rules",
                    "hours",
                    "annual_charge_rate",
                    "unserved_cost_per_mwh",
                    "co2_price_per_t"});
    node["base_mva"].readInto(network.baseMva);
    node["discount_rate"].readInto(network.discountRate);
    node["discounting"].readInto(network.discounting);
    for (const CasePrice& price : casePrices)
        node[price.key].readInto(network.*price.member);

    BusPositions buses;
    forEachTable([&]<class Row>(Table table, std::vector<Row> Case::*member) {
        const std::vector<JsonNode> items = node[tableKey(table)].items();
        const int most = table == Table::Stages      ? limits::stages
                         : table == Table::Scenarios ? limits::scenarios
                                                     : countOf(items);
        if (countOf(items) > most)
            items[most].fail(concat("a case may have at most ", most, " ", tableKey(table), "."));
        std::vector<Row> rows;
        for (const JsonNode& item : items) {
            readRowInto(rows.emplace_back(), item, buses, network.conditionCount());
            if constexpr (std::is_same_v<Row, Bus>) {
                if (!buses.try_emplace(rows.back().label, countOf(rows) - 1).second)
                    item["bus"].fail(
                        concat("there is more than one bus ", rows.back().label, ". Rename or remove one."));
            }
        }
        if (!rows.empty())
            network.*member = std::move(rows);
    });
    return network;
}

} // namespace gridwright
