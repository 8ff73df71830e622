#include "engine/formats/csv/csv_contingencies.h"

#include "engine/model/contingencies.h"
#include "engine/model/names.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"

namespace gridwright {

ContingencyItem contingencyItemAt(const CsvTable& file, int row, const Case& network, ImportNotes& notes) {
    if (!file.has("name") && !file.has("row"))
        file.askAboutColumns("the header has neither name nor row. It needs one of them.");
    ContingencyItem item{.contingency = file.text(row, "contingency"), .name = file.text(row, "name")};
    if (const std::string kind = file.text(row, "kind"); !kind.empty())
        item.kind = QString::fromStdString(kind).toLower().toStdString();
    if (file.text(row, "row").empty())
        return item;
    const int named = findEquipment(network, item).value_or(-1);
    item.row = file.integer(row, "row");
    int numbered = findEquipment(network, item).value_or(named);
    if (item.kind == nameOf(EquipmentKind::Corridor) && numbered >= 0)
        numbered = projectOf(network, numbered);
    if (named >= 0 && numbered != named)
        notes.adjusted.push_back(concat(file.place(row, "row"), ": the ", item.kind, " ", item.name, " is in row ",
                                        named + 1, ", not ", item.row, ". The row counts."));
    return item;
}

ContingencyFile readContingencyTable(const QString& text, const std::string& file, const Case& network) {
    ContingencyImport import(file, network);
    const CsvTable table(file, text, {{"contingency"}, keysOf<ContingencyItem>()}, import.notes().adjusted);
    std::map<std::string, int> places;
    for (int row = 0; row < table.rowCount(); ++row) {
        ContingencyItem item = contingencyItemAt(table, row, network, import.notes());
        if (item.contingency.empty())
            table.fail(row, "contingency", "the cell is empty. Give a label; rows with one label fail together.");
        const auto [place, isNew] = places.try_emplace(item.contingency);
        if (isNew)
            place->second = import.begin(item.contingency, table.line(row));
        if (const std::optional<ItemFault> fault = faultOf(network, item))
            import.refuse(place->second, table.line(row), fault->message);
        else
            import.add(place->second, std::move(item));
    }
    std::ranges::copy(table.leftOut(), std::back_inserter(import.notes().leftOut));
    return std::move(import).finish("a CSV table");
}

} // namespace gridwright
