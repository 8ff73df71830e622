// Which equipment a row of the contingencies' table means.
#include "engine/model/contingencies.h"
#include "engine/model/names.h"
#include "engine/model/projects.h"

namespace gridwright {
namespace {

int rowCountOf(const Case& network, EquipmentKind kind) {
    return kind == EquipmentKind::Corridor    ? countOf(network.corridors)
           : kind == EquipmentKind::Generator ? countOf(network.generators)
           : kind == EquipmentKind::Link      ? countOf(network.links)
                                              : countOf(network.buses);
}

/// Whether the text is "a-b" or "b-a".
bool namesEnds(const Case& network, std::string_view text, int from, int to) {
    const auto joins = [&](std::string_view first, std::string_view second) {
        return text.size() == first.size() + 1 + second.size() && text.starts_with(first) &&
               text[first.size()] == '-' && text.ends_with(second);
    };
    return joins(network.buses[from].label, network.buses[to].label) ||
           joins(network.buses[to].label, network.buses[from].label);
}

/// What a name means first, or else what it may mean.
bool answersTo(const Case& network, EquipmentKind kind, int row, const std::string& name, bool atFirst) {
    switch (kind) {
    case EquipmentKind::Corridor: {
        const Corridor& own = network.corridors[row];
        if (own.transformer.empty())
            return atFirst ? own.name == name : namesEnds(network, name, own.from, own.to);
        return projectOf(network, row) == row &&
               (atFirst ? own.name == name || own.transformer == name : projectLabel(network, row) == name);
    }
    case EquipmentKind::Generator:
        return atFirst && network.generators[row].name == name;
    case EquipmentKind::Link:
        return atFirst ? network.links[row].name == name
                       : namesEnds(network, name, network.links[row].from, network.links[row].to);
    case EquipmentKind::Bus:
        break;
    }
    return (atFirst ? network.buses[row].label : network.buses[row].name) == name;
}

std::vector<int> rowsMeant(const Case& network, EquipmentKind kind, const ContingencyItem& item) {
    const int count = rowCountOf(network, kind);
    if (item.row != 0)
        return item.row > 0 && item.row <= count ? std::vector{item.row - 1} : std::vector<int>();
    std::vector<int> rows;
    for (const bool atFirst : {true, false}) {
        for (int row = 0; row < count && !item.name.empty(); ++row) {
            if (answersTo(network, kind, row, item.name, atFirst))
                rows.push_back(row);
        }
        if (!rows.empty())
            break;
    }
    return rows;
}

} // namespace

std::optional<int> findEquipment(const Case& network, const ContingencyItem& item) {
    const std::optional<EquipmentKind> kind = fromName<EquipmentKind>(item.kind);
    const std::vector<int> rows = kind ? rowsMeant(network, *kind, item) : std::vector<int>();
    return rows.size() == 1 ? std::optional(rows.front()) : std::nullopt;
}

std::string equipmentLabel(const Case& network, EquipmentKind kind, int row) {
    switch (kind) {
    case EquipmentKind::Corridor:
        return projectLabel(network, projectOf(network, row));
    case EquipmentKind::Generator: {
        const Generator& own = network.generators[row];
        return own.name.empty() ? concat(own.unit, own.unit.empty() ? "" : " ", "at bus ", network.buses[own.bus].label)
                                : own.name;
    }
    case EquipmentKind::Link: {
        const Link& own = network.links[row];
        return own.name.empty() ? concat(network.buses[own.from].label, "-", network.buses[own.to].label) : own.name;
    }
    case EquipmentKind::Bus:
        break;
    }
    return network.buses[row].label;
}

std::optional<ItemFault> faultOf(const Case& network, const ContingencyItem& item) {
    const std::optional<EquipmentKind> kind = fromName<EquipmentKind>(item.kind);
    if (!kind)
        return ItemFault{"kind", "the kind " + unknownNameMessage<EquipmentKind>(item.kind)};
    const std::vector<int> rows = rowsMeant(network, *kind, item);
    if (rows.size() == 1)
        return std::nullopt;
    if (item.row != 0)
        return ItemFault{"row", concat("there is no ", item.kind, " in row ", item.row, "; that table has ",
                                       countInWords(rowCountOf(network, *kind), "row"), ". Correct the row.")};
    if (item.name.empty())
        return ItemFault{"name", concat("it does not say which ", item.kind, " fails. Give its name or its row.")};
    if (rows.empty())
        return ItemFault{"name",
                         concat("there is no ", item.kind, " \"", item.name, "\". Correct the name, or give the row.")};
    std::vector<std::string> numbers(rows.size());
    std::ranges::transform(rows, numbers.begin(), [](int row) { return concat(row + 1); });
    return ItemFault{"name", concat("\"", item.name, "\" could be the ", item.kind, " in each of the rows ",
                                    listInWords(numbers), ". Give the row.")};
}

} // namespace gridwright
