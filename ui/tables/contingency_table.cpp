#include "ui/tables/contingency_table.h"

#include "engine/model/contingencies.h"
#include "engine/model/names.h"
#include "engine/model/text.h"
#include "ui/document/contingency_edits.h"
#include "ui/tables/plain_spec.h"

namespace gridwright {
namespace {

/// What `say` calls the equipment that the item means; empty if it means none.
std::string equipmentMeant(const Case& network, const ContingencyItem& item,
                           std::string (*say)(const Case&, EquipmentKind, int)) {
    const std::optional<EquipmentKind> kind = fromName<EquipmentKind>(item.kind);
    const std::optional<int> row = findEquipment(network, item);
    return kind && row ? say(network, *kind, *row) : "";
}

/// A row number would win over the name, so a name for other equipment clears it.
void writeItemName(Case& network, RowAt at, const QString& typed) {
    ContingencyItem& item = network.contingencies[at.row];
    item.name = typed.trimmed().toStdString();
    if (!item.name.empty() && item.name != equipmentMeant(network, item, equipmentName) &&
        item.name != equipmentMeant(network, item, equipmentLabel))
        item.row = 0;
}

void writeItemRow(Case& network, RowAt at, const QString& typed) {
    ContingencyItem& item = network.contingencies[at.row];
    item.row = typed.trimmed().isEmpty() ? 0 : readWholeNumber(typed);
    if (item.row != 0 && !item.name.empty())
        item.name = equipmentMeant(network, item, equipmentName);
}

Selection equipmentOfItem(const Case& network, int item) {
    const std::optional<int> row = findEquipment(network, network.contingencies[item]);
    const std::optional<EquipmentKind> kind = fromName<EquipmentKind>(network.contingencies[item].kind);
    Selection equipment;
    if (row && kind) {
        constexpr std::array byKind{&Selection::corridors, &Selection::generators, &Selection::links,
                                    &Selection::buses};
        equipment.*byKind[static_cast<int>(*kind)] = {*row};
    }
    return equipment;
}

void addContingencyRow(Case& network, const Selection& /*selection*/) {
    std::string label;
    int number = countOf(listedContingencies(network));
    do {
        label = concat("C", ++number);
    } while (std::ranges::count(network.contingencies, label, &ContingencyItem::contingency) > 0);
    network.contingencies.push_back({label});
}

} // namespace

TableSpec contingenciesSpec() {
    TableSpec spec = plainSpec(Table::Contingencies, &Case::contingencies, QObject::tr("contingency"));
    spec.isRare = true;
    spec.whenEmpty = QObject::tr("Rows with the same label fail together. Add them here, select equipment on the "
                                 "diagram and press K, or use File > Read contingencies.");
    spec.addRow = addContingencyRow;
    spec.equipment = equipmentOfItem;
    const auto column = [&](std::string_view key) -> Column& {
        return *std::ranges::find(spec.columns, key, &Column::key);
    };
    column("kind").choices = toQt(namesOf<EquipmentKind>());
    column("kind").write = [](Case& network, RowAt at, const QString& typed) {
        network.contingencies[at.row].kind = typed.trimmed().toLower().toStdString();
    };
    column("name").write = writeItemName;
    column("row").write = writeItemRow;
    column("row").help = QObject::tr("The equipment's row in its own table. If empty, the name says which is meant.");
    column("row").read = [](const Case& network, RowAt at) {
        const int row = network.contingencies[at.row].row;
        return row == 0 ? QVariant() : QVariant(static_cast<double>(row));
    };
    spec.columns.push_back({.title = QObject::tr("Takes out"),
                            .help = QObject::tr("The equipment that the row means."),
                            .read = [](const Case& network, RowAt at) -> QVariant {
                                return toQt(equipmentMeant(network, network.contingencies[at.row], equipmentInWords));
                            }});
    return spec;
}

} // namespace gridwright
