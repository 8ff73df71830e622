#pragma once

#include "engine/model/case.h"

#include <span>
#include <string_view>
#include <variant>

// The columns of each table, described once for the study file, CSV, messages and the studio's tables.
namespace gridwright {

enum class Table {
    Case,
    Buses,
    Loads,
    Generators,
    Corridors,
    Links,
    Contingencies,
    Hours,
    Storage,
    ProjectRules,
    Stages,
    Scenarios,
    Plants,
    Candidates,
    Demand,
    Fuels,
    LoadCurve,
    Rules,
    Settings
};

enum class FieldRole {
    Essential,   ///< Decides results, and most cases have it.
    Advanced,    ///< Decides results, and mostly comes with imported files.
    Descriptive, ///< Never changes a result.
};

/// A member that holds the position of a bus; files and tables show the bus's label.
template <class Row>
struct BusMember {
    int Row::*index;
};

template <class Row>
struct Field {
    std::string_view key; ///< The CSV column and JSON key.
    std::string_view title;
    std::string_view unit;
    std::variant<std::string Row::*, double Row::*, std::optional<double> Row::*, int Row::*, bool Row::*,
                 Profile Row::*, BusMember<Row>>
        member;
    FieldRole role;
    std::string_view help;

    /// Whether it is a fraction of something, which people also write in per cent.
    bool isShare() const {
        return key.ends_with("_share") || key.ends_with("_rate") || key.ends_with("_fraction") ||
               key.ends_with("_efficiency") || key == "duration";
    }
    bool equal(const Row& a, const Row& b) const {
        return std::visit(Overloaded{[&](BusMember<Row> bus) { return a.*bus.index == b.*bus.index; },
                                     [&](auto plain) { return a.*plain == b.*plain; }},
                          member);
    }
    bool isDefault(const Row& row) const {
        static const Row blank;
        return equal(row, blank);
    }
};

template <class Row>
std::span<const Field<Row>> fieldsOf();
template <>
std::span<const Field<Bus>> fieldsOf();
template <>
std::span<const Field<Load>> fieldsOf();
template <>
std::span<const Field<Generator>> fieldsOf();
template <>
std::span<const Field<Corridor>> fieldsOf();
template <>
std::span<const Field<Link>> fieldsOf();
template <>
std::span<const Field<ContingencyItem>> fieldsOf();
template <>
std::span<const Field<Store>> fieldsOf();
template <>
std::span<const Field<ProjectRule>> fieldsOf();
template <>
std::span<const Field<Stage>> fieldsOf();
template <>
std::span<const Field<Scenario>> fieldsOf();
template <>
std::span<const Field<Plant>> fieldsOf();
template <>
std::span<const Field<PlantType>> fieldsOf();
template <>
std::span<const Field<Demand>> fieldsOf();
template <>
std::span<const Field<Fuel>> fieldsOf();
template <>
std::span<const Field<LoadPoint>> fieldsOf();
template <>
std::span<const Field<GenerationRules>> fieldsOf();

/// Calls `visit(Table, member of Case)` for each table, buses first.
template <class Visitor>
void forEachTable(Visitor&& visit) {
    visit(Table::Buses, &Case::buses);
    visit(Table::Stages, &Case::stages);
    visit(Table::Scenarios, &Case::scenarios);
    visit(Table::Loads, &Case::loads);
    visit(Table::Generators, &Case::generators);
    visit(Table::Corridors, &Case::corridors);
    visit(Table::Links, &Case::links);
    visit(Table::Contingencies, &Case::contingencies);
    visit(Table::Storage, &Case::storage);
    visit(Table::ProjectRules, &Case::rules);
}

/// The same for a generation case.
template <class Visitor>
void forEachGenerationTable(Visitor&& visit) {
    visit(Table::Plants, &Case::plants);
    visit(Table::Candidates, &Case::plantTypes);
    visit(Table::Demand, &Case::demand);
    visit(Table::Fuels, &Case::fuels);
    visit(Table::LoadCurve, &Case::loadCurve);
}

/// "buses", "corridors": the JSON key and the CSV file's stem.
std::string_view tableKey(Table table);

} // namespace gridwright
