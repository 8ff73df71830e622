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

} // namespace gridwright
