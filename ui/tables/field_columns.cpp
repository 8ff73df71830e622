#include "ui/tables/field_columns.h"

#include "engine/model/edits.h"
#include "engine/model/finding.h"
#include "engine/model/generation_fields.h"
#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/tables/asset_tables.h"
#include "ui/tables/hours_spec.h"

#include <algorithm>
#include <array>

namespace gridwright {
namespace {

bool readSwitch(const QString& typed) {
    const QString word = typed.trimmed().toLower();
    if (QStringList{"1", "true", "yes"}.contains(word))
        return true;
    if (QStringList{"0", "false", "no"}.contains(word))
        return false;
    throw InputError(concat("“", word.toStdString(), "” is neither yes nor no. Give 1 or 0."));
}

template <class Row>
QVariant readField(const Case& network, const Row& row, const Field<Row>& field, int condition) {
    return std::visit(
        Overloaded{
            [&](std::string Row::*text) -> QVariant { return toQt(row.*text); },
            [&](double Row::*number) -> QVariant { return row.*number; },
            [&](int Row::*count) -> QVariant { return static_cast<double>(row.*count); },
            [&](bool Row::*flag) -> QVariant { return row.*flag; },
            [&](std::optional<double> Row::*number) {
                const std::optional<double>& given = row.*number;
                return given ? QVariant(*given) : QVariant();
            },
            [&](Profile Row::*profile) { return (row.*profile).empty() ? QVariant() : (row.*profile)[condition]; },
            [&](BusMember<Row> bus) -> QVariant { return toQt(network.buses[row.*bus.index].label); }},
        field.member);
}

int readBus(const Case& network, const std::string& label) {
    if (const std::optional<int> bus = network.findBus(label))
        return *bus;
    throw InputError(concat("There is no bus “", label, "”. Type a label from the Buses table, or add the bus first."));
}

template <class Row>
void writeField(const Case& network, Row& row, const Field<Row>& field, int condition, const QString& typed) {
    const std::string text = typed.trimmed().toStdString();
    std::visit(Overloaded{[&](std::string Row::*name) { row.*name = text; },
                          [&](double Row::*number) {
                              const bool inPerCent = field.isShare() && text.ends_with('%');
                              row.*number =
                                  inPerCent ? readNumber(typed.trimmed().chopped(1)) / 100 : readNumber(typed);
                          },
                          [&](int Row::*count) { row.*count = readWholeNumber(typed); },
                          [&](bool Row::*flag) { row.*flag = readSwitch(typed); },
                          [&](std::optional<double> Row::*number) {
                              row.*number = text.empty() ? std::nullopt : std::optional(readNumber(typed));
                          },
                          [&](Profile Row::*profile) {
                              if (!text.empty())
                                  setProfileValue(network, row.*profile, condition, readNumber(typed));
                              else if (field.key == "load_mw" && !(row.*profile).empty())
                                  (row.*profile)[condition] = 0;
                              else
                                  (row.*profile).clear();
                          },
                          [&](BusMember<Row> bus) { row.*bus.index = readBus(network, text); }},
               field.member);
}

/// Refuses a row that could not be told from another, or drawn. Other faults are let in, and marked by the review.
template <class Row>
void checkIdentity(const std::vector<Row>& rows, const Row& row, std::string_view key) {
    if constexpr (std::same_as<Row, Bus>) {
        if (key == "bus" && row.label.empty())
            throw InputError("A bus needs a label.");
        if (key == "bus" && std::ranges::count(rows, row.label, &Bus::label) > 1)
            throw InputError(concat("There is already a bus “", row.label, "”. Choose another label."));
    } else if constexpr (std::same_as<Row, Corridor>) {
        if ((key == "from" || key == "to") && row.from == row.to)
            throw InputError("A corridor cannot join a bus to itself. Choose two different buses.");
    } else if constexpr (std::same_as<Row, Link>) {
        if ((key == "from" || key == "to") && row.from == row.to)
            throw InputError("A link cannot join a bus to itself. Choose two different buses.");
    } else if constexpr (std::same_as<Row, Scenario>) {
        if (std::ranges::count(rows, row.name, &Scenario::name) > 1)
            throw InputError(concat("There is already a scenario “", row.name, "”. Choose another name."));
    }
}

template <class Row>
Column::Kind kindOf(const Field<Row>& field) {
    return std::visit(Overloaded{[](std::string Row::*) { return Column::Kind::Text; },
                                 [](BusMember<Row>) { return Column::Kind::Text; },
                                 [](bool Row::*) { return Column::Kind::Switch; },
                                 [](auto) { return Column::Kind::Number; }},
                      field.member);
}

template <class Row>
Column fieldColumn(std::vector<Row> Case::*table, const Field<Row>& field) {
    Column column{.key = field.key,
                  .title = toQt(field.title),
                  .unit = toQt(field.unit),
                  .help = toQt(field.help),
                  .kind = kindOf(field),
                  .byCondition = std::holds_alternative<Profile Row::*>(field.member)};
    column.read = [table, &field](const Case& network, RowAt at) {
        return readField(network, (network.*table)[at.row], field, at.condition);
    };
    column.write = [table, &field](Case& network, RowAt at, const QString& typed) {
        writeField(network, (network.*table)[at.row], field, at.condition, typed);
    };
    column.check = [table, &field](const Case& network, int row) {
        checkIdentity(network.*table, (network.*table)[row], field.key);
    };
    column.summed = column.byCondition || field.key == "existing" || field.key == "max_new";
    constexpr std::array<std::string_view, 6> drawingKeys{"x", "y", "bar_angle_deg", "bar_length", "pinned", "bends"};
    constexpr std::array<std::string_view, 5> rareTextKeys{"kind", "circuit", "unit", "area", "zone"};
    const bool isRareText =
        std::ranges::count(rareTextKeys, field.key) > 0 || (std::same_as<Row, Generator> && field.key == "fuel");
    if (std::ranges::count(drawingKeys, field.key) > 0) {
        // These are better changed on the diagram.
        column.inUse = [](const Case&) { return false; };
    } else if (field.role == FieldRole::Advanced ||
               (field.role == FieldRole::Descriptive && (column.kind != Column::Kind::Text || isRareText))) {
        column.inUse = [table, &field](const Case& network) {
            return std::ranges::any_of(network.*table, [&](const Row& row) { return !isBlank(field, row); });
        };
    }
    // Few stores have an inflow, so theirs waits for one.
    const auto isFilled = column.inUse;
    tieToHours(column);
    if constexpr (std::same_as<Row, Store>)
        column.inUse = isFilled;
    return column;
}

} // namespace

std::vector<Column> fieldColumns(Table table) {
    std::vector<Column> columns;
    const auto addColumns = [&]<class Row>(Table visited, std::vector<Row> Case::*rows) {
        if (visited != table)
            return;
        for (const Field<Row>& field : fieldsOf<Row>())
            columns.push_back(fieldColumn(rows, field));
    };
    forEachTable(addColumns);
    forEachGenerationTable(addColumns);
    showRelatedColumnsTogether(columns);
    return columns;
}

} // namespace gridwright
