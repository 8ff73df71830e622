#include "engine/model/changes.h"

#include "engine/model/fields.h"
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

} // namespace

std::string changesInWords(const Case& from, const Case& to) {
    constexpr int mostNamed = 3;
    std::vector<std::string> named;
    int count = 0;
    const auto note = [&](const auto& describe) {
        if (++count <= mostNamed)
            named.push_back(describe());
    };
    const auto compareCells = [&]<class Row>(const Row& before, const Row& after, const auto& nameRow) {
        for (const Field<Row>& field : fieldsOf<Row>()) {
            if (field.role == FieldRole::Descriptive || field.equal(before, after))
                continue;
            note([&] {
                return concat(nameRow(), ": ", field.title, " ", cellInWords(from, before, after, field), " → ",
                              cellInWords(to, after, before, field));
            });
        }
    };
    // Once rows have come or gone, equal positions no longer mean the same item.
    const auto compareSizes = [&](Table table, auto rows) {
        if ((from.*rows).size() != (to.*rows).size())
            note([&] { return concat((from.*rows).size(), " → ", (to.*rows).size(), " ", tableKey(table)); });
    };
    const auto compareRows = [&](Table, auto rows) {
        for (int row = 0; row < countOf(to.*rows); ++row)
            compareCells((from.*rows)[row], (to.*rows)[row], [&] { return rowInWords(to, to.*rows, row); });
    };
    forEachTable(compareSizes);
    forEachGenerationTable(compareSizes);
    if (count == 0) {
        forEachTable(compareRows);
        forEachGenerationTable(compareRows);
    }
    if (from.generation && to.generation)
        compareCells(*from.generation, *to.generation, [] { return "settings"; });
    if (count == 0)
        return sameElectricalData(from, to) ? "" : "power base or discounting";
    if (count > mostNamed)
        named.push_back(concat(count - mostNamed, " more"));
    return listInWords(named);
}

} // namespace gridwright
