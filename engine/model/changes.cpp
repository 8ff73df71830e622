#include "engine/model/changes.h"

#include "engine/model/fields.h"
#include "engine/model/prices.h"
#include "engine/model/text.h"

#include <algorithm>

namespace gridwright {
namespace {

template <class Row>
std::string rowInWords(const Case& network, const std::vector<Row>& rows, int row) {
    const Row& own = rows[row];
    if constexpr (std::same_as<Row, Bus>)
        return concat("bus ", own.label);
    else if constexpr (std::same_as<Row, Load>)
        return concat("load at bus ", network.buses[own.bus].label);
    else if constexpr (std::same_as<Row, Generator>)
        return concat("generator at bus ", network.buses[own.bus].label);
    else if constexpr (std::same_as<Row, Store>)
        return concat("store at bus ", network.buses[own.bus].label);
    else if constexpr (std::same_as<Row, ProjectRule>)
        return concat("rule ", row + 1);
    else if constexpr (std::same_as<Row, Corridor>)
        return concat("corridor ", network.corridorLabel(row));
    else if constexpr (std::same_as<Row, Link>)
        return concat("link ", network.buses[own.from].label, "-", network.buses[own.to].label);
    else if constexpr (std::same_as<Row, ContingencyItem>)
        return concat("contingency ", own.contingency);
    else if constexpr (std::same_as<Row, Demand> || std::same_as<Row, Stage>)
        return concat("stage ", row + 1);
    else if constexpr (std::same_as<Row, LoadPoint>)
        return concat("point ", row + 1, " of the load curve");
    else
        return own.name;
}

/// A value that varies is given for the first stage and scenario in which it differs from `other`'s.
template <class Row>
std::string cellInWords(const Case& network, const Row& row, const Row& other, const Field<Row>& field) {
    const auto number = [&](std::optional<double> value) {
        return value ? concat(formatNumber(*value, 6), field.unit.empty() ? "" : " ", field.unit) : "empty";
    };
    return std::visit(Overloaded{[&](std::string Row::*text) { return row.*text; },
                                 [&](bool Row::*flag) { return std::string(row.*flag ? "yes" : "no"); },
                                 [&](BusMember<Row> bus) { return network.buses[row.*bus.index].label; },
                                 [&](Profile Row::*profile) {
                                     const Profile& own = row.*profile;
                                     const auto differing = std::ranges::mismatch(own, other.*profile).in1;
                                     return own.empty() ? number({})
                                                        : number(differing == own.end() ? own.back() : *differing);
                                 },
                                 [&](auto plain) { return number(row.*plain); }},
                      field.member);
}

/// A bus is known by its label, since its place moves when others come or go.
template <class Row>
bool sameCell(const Case& from, const Row& before, const Case& to, const Row& after, const Field<Row>& field) {
    if (field.role == FieldRole::Descriptive)
        return true;
    const auto* bus = std::get_if<BusMember<Row>>(&field.member);
    if (bus && from.buses.size() != to.buses.size())
        return from.buses[before.*bus->index].label == to.buses[after.*bus->index].label;
    return field.equal(before, after);
}

/// What has changed in one table.
struct TableChanges {
    static constexpr int mostNamed = 3;

    std::vector<std::string> named; ///< The first few changes.
    int count = 0;
    std::string summary; ///< All of them in one phrase.
};

template <class Row, class NameRow>
TableChanges cellChanges(const Case& from, std::span<const Row> before, const Case& to, std::span<const Row> after,
                         std::string_view table, NameRow nameRow) {
    TableChanges changes;
    std::vector<std::string> columns;
    int changedRows = 0;
    for (int row = 0; row < countOf(after); ++row) {
        const int countBefore = changes.count;
        for (const Field<Row>& field : fieldsOf<Row>()) {
            if (sameCell(from, before[row], to, after[row], field))
                continue;
            if (std::ranges::count(columns, field.title) == 0)
                columns.emplace_back(field.title);
            if (++changes.count <= TableChanges::mostNamed)
                changes.named.push_back(concat(nameRow(row), ": ", field.title, " ",
                                               cellInWords(from, before[row], after[row], field), " → ",
                                               cellInWords(to, after[row], before[row], field)));
        }
        changedRows += changes.count > countBefore ? 1 : 0;
    }
    if (changes.count == 1)
        changes.summary = changes.named.front();
    else if (changedRows == 1)
        changes.summary = concat(changes.named.front(), " and ", changes.count - 1, " more");
    else
        changes.summary = concat(changedRows, " ", table, " (", listInWords(columns, 3), ")");
    return changes;
}

TableChanges oneChange(const std::string& text) {
    return {{text}, 1, text};
}

TableChanges changedHours(const Hours& from, const Hours& to) {
    if (from.rows.size() != to.rows.size())
        return oneChange(concat(from.rows.size(), " → ", to.rows.size(), " hours"));
    std::vector<std::string> columns;
    const auto compare = [&](auto member, const char* title) {
        if (!std::ranges::equal(from.rows, to.rows, {}, member, member))
            columns.emplace_back(title);
    };
    compare(&Hour::period, "Period");
    compare(&Hour::weight, "Weight");
    compare(&Hour::duration, "Duration");
    for (const HourlyProfile& profile : to.profiles) {
        const std::optional<int> before = from.findProfile(profile.name);
        if (!before || from.profiles[*before].shares != profile.shares)
            columns.push_back(profile.name);
    }
    for (const HourlyProfile& profile : from.profiles) {
        if (!to.findProfile(profile.name))
            columns.push_back(profile.name);
    }
    return columns.empty() ? TableChanges() : oneChange(concat("hours (", listInWords(columns, 3), ")"));
}

std::vector<TableChanges> changedTables(const Case& from, const Case& to) {
    std::vector<TableChanges> tables;
    const auto compare = [&]<class Row>(Table table, std::vector<Row> Case::*rows) {
        // Once rows have come or gone, equal positions no longer mean the same item.
        if ((from.*rows).size() != (to.*rows).size())
            tables.push_back(oneChange(concat((from.*rows).size(), " → ", (to.*rows).size(), " ",
                                              table == Table::Storage ? "stores" : tableKey(table))));
        else
            tables.push_back(cellChanges<Row>(from, from.*rows, to, to.*rows, tableKey(table),
                                              [&](int row) { return rowInWords(to, to.*rows, row); }));
    };
    forEachTable(compare);
    forEachGenerationTable(compare);
    if (from.generation && to.generation)
        tables.push_back(cellChanges<GenerationRules>(from, {&*from.generation, 1}, to, {&*to.generation, 1},
                                                      "settings", [](int) { return "settings"; }));
    if (from.baseMva != to.baseMva)
        tables.push_back(oneChange(concat("power base ", from.baseMva, " → ", to.baseMva, " MVA")));
    if (to.stages.size() > 1 && (from.discountRate != to.discountRate || from.discounting != to.discounting))
        tables.push_back(oneChange("discounting"));
    tables.push_back(changedHours(from.hours, to.hours));
    for (const CasePrice& price : casePrices) {
        if (from.*price.member != to.*price.member)
            tables.push_back(oneChange(
                concat(price.title, " ", formatExact(from.*price.member), " → ", formatExact(to.*price.member))));
    }
    if (from.costUnit != to.costUnit && std::ranges::any_of(to.generators, hasRunningCost))
        tables.push_back(oneChange(concat("cost unit ", from.costUnit, " → ", to.costUnit)));
    std::erase_if(tables, [](const TableChanges& own) { return own.count == 0; });
    return tables;
}

} // namespace

std::string changesInWords(const Case& from, const Case& to) {
    if (sameElectricalData(from, to))
        return "";
    const std::vector<TableChanges> tables = changedTables(from, to);
    if (tables.empty())
        return to.rules.empty() && !to.contingencies.empty()
                   ? "the equipment that the contingencies name"
                   : "names or fuels that rules, contingencies or a renewable share depend on";
    std::vector<std::string> parts(tables.size());
    std::ranges::transform(tables, parts.begin(), &TableChanges::summary);
    if (const TableChanges& only = tables.front(); tables.size() == 1) {
        parts = only.named;
        if (only.count > countOf(parts))
            parts.push_back(concat(only.count - countOf(parts), " more"));
    }
    return listInWords(parts, countOf(parts));
}

} // namespace gridwright
