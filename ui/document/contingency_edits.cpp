#include "ui/document/contingency_edits.h"

#include "engine/model/contingencies.h"
#include "engine/model/names.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/document/equipment_moves.h"

#include <set>

namespace gridwright {
namespace {

/// Whether every name and pair of buses stands in the row where it stood.
bool sameEquipmentNames(const Case& a, const Case& b) {
    const auto same = [&](auto table, auto namesOf) {
        return std::ranges::equal(a.*table, b.*table, {}, namesOf, namesOf);
    };
    return same(&Case::buses, [](const Bus& own) { return std::tie(own.label, own.name); }) &&
           same(&Case::generators, [](const Generator& own) { return std::tie(own.name); }) &&
           same(&Case::links, [](const Link& own) { return std::tie(own.from, own.to, own.name); }) &&
           same(&Case::corridors,
                [](const Corridor& own) { return std::tie(own.from, own.to, own.name, own.transformer); });
}

/// By name where that is enough, and otherwise by row.
void pointAt(ContingencyItem& item, const Case& network, EquipmentKind kind, int row) {
    item.name = equipmentName(network, kind, row);
    item.row = 0;
    if (findEquipment(network, item) != row)
        item.row = row + 1;
}

/// A winding, or a star bus, stands for its whole transformer.
std::set<std::pair<EquipmentKind, int>> failingEquipment(const Case& network, const Selection& selection) {
    std::set<std::pair<EquipmentKind, int>> equipment;
    for (const int row : selection.corridors)
        equipment.emplace(EquipmentKind::Corridor, projectOf(network, row));
    for (const int row : selection.generators)
        equipment.emplace(EquipmentKind::Generator, row);
    for (const int row : selection.links)
        equipment.emplace(EquipmentKind::Link, row);
    for (const int bus : selection.buses) {
        const auto winding = std::ranges::find_if(
            network.corridors, [&](const Corridor& own) { return own.to == bus && !own.transformer.empty(); });
        if (winding == network.corridors.end())
            equipment.emplace(EquipmentKind::Bus, bus);
        else
            equipment.emplace(EquipmentKind::Corridor, static_cast<int>(winding - network.corridors.begin()));
    }
    return equipment;
}

std::string freeContingencyLabel(const Case& network, const std::vector<std::string>& parts) {
    const std::string stem = listInWords(parts, 3);
    std::string label = stem;
    for (int number = 2; std::ranges::count(network.contingencies, label, &ContingencyItem::contingency) > 0; ++number)
        label = concat(stem, " (", number, ")");
    return label;
}

} // namespace

void keepContingencies(const Case& before, Case& after, const Selection& selected) {
    if (before.contingencies.empty() || before.contingencies != after.contingencies)
        return;
    const EquipmentMoves moves(before, after, selected);
    if (moves.keepsEveryRow() && sameEquipmentNames(before, after))
        return;
    after.contingencies.clear();
    for (ContingencyItem item : before.contingencies) {
        const std::optional<EquipmentKind> kind = fromName<EquipmentKind>(item.kind);
        if (const std::optional<int> old = findEquipment(before, item); kind && old) {
            const std::optional<int> row = moves.rowAfter(*kind, *old);
            if (!row)
                continue;
            if (item.row != 0) {
                item.row = *row + 1;
                if (item.name == equipmentName(before, *kind, *old))
                    item.name = equipmentName(after, *kind, *row);
            } else if (findEquipment(after, item) != row) {
                pointAt(item, after, *kind, *row);
            }
        }
        after.contingencies.push_back(std::move(item));
    }
}

std::string equipmentName(const Case& network, EquipmentKind kind, int row) {
    if (kind == EquipmentKind::Generator)
        return network.generators[row].name;
    if (kind == EquipmentKind::Corridor && !network.corridors[row].name.empty())
        return network.corridors[row].name;
    return equipmentLabel(network, kind, row);
}

std::string equipmentInWords(const Case& network, EquipmentKind kind, int row) {
    return kind == EquipmentKind::Corridor ? outageLabel(network, row)
                                           : concat(nameOf(kind), " ", equipmentLabel(network, kind, row));
}

bool canFail(const Selection& selection) {
    return selection != Selection{.loads = selection.loads};
}

QString addSelectionAsContingency(Document& document) {
    const std::shared_ptr<const Case> network = document.snapshot();
    std::vector<ContingencyItem> items;
    std::vector<std::string> parts;
    for (const auto& [kind, row] : failingEquipment(*network, document.selection())) {
        pointAt(items.emplace_back(ContingencyItem{.kind = nameOf(kind)}), *network, kind, row);
        parts.push_back(kind == EquipmentKind::Corridor ? projectLabel(*network, row)
                                                        : equipmentInWords(*network, kind, row));
    }
    if (items.empty())
        return QObject::tr("Select corridors, generators, links or buses first.");
    const std::string label = freeContingencyLabel(*network, parts);
    for (ContingencyItem& item : items)
        item.contingency = label;
    document.edit(QObject::tr("Add contingency"),
                  [&](Case& edited) { std::ranges::copy(items, std::back_inserter(edited.contingencies)); });
    return (document.settings().security == Security::None ? QObject::tr("Listed “%1”. It counts once Security is N-1.")
                                                           : QObject::tr("Listed “%1” in the Contingencies table."))
        .arg(toQt(label));
}

Selection equipmentOf(const Case& network, int outage) {
    if (outage < countOf(network.corridors))
        return {.corridors = corridorsOf(network, projectOf(network, outage))};
    const std::string label = listedContingencies(network).at(outage - countOf(network.corridors));
    Selection equipment;
    for (const ContingencyItem& item : network.contingencies) {
        const std::optional<int> row = item.contingency == label ? findEquipment(network, item) : std::nullopt;
        if (!row)
            continue;
        const std::optional<EquipmentKind> kind = fromName<EquipmentKind>(item.kind);
        if (kind == EquipmentKind::Corridor)
            std::ranges::copy(corridorsOf(network, projectOf(network, *row)), std::back_inserter(equipment.corridors));
        else if (kind == EquipmentKind::Generator)
            equipment.generators.push_back(*row);
        else
            (kind == EquipmentKind::Link ? equipment.links : equipment.buses).push_back(*row);
    }
    return equipment;
}

} // namespace gridwright
