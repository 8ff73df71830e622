#include "engine/formats/common/contingency_import.h"

#include "engine/formats/common/case_import.h"
#include "engine/model/limits.h"
#include "engine/model/projects.h"

namespace gridwright {

void ContingencyImport::countRow() {
    if (++rows_ > 2 * limits::rows)
        failAtLine(file_, 0,
                   concat("The file has more than ", 2 * limits::rows,
                          " contingencies and actions, the most that Gridwright reads. Shorten the list."));
}

std::string ContingencyImport::place(int line) const {
    return concat(file_.substr(file_.rfind('/') + 1), ", line ", line, ": ");
}

int ContingencyImport::begin(const std::string& label, int line) {
    countRow();
    const int number = countOf(entries_);
    entries_.push_back({labels_.take(label), line});
    if (entries_.back().label != label)
        remark(number, line, concat("has this label because ", label, " is taken."));
    return number;
}

void ContingencyImport::takeOut(int contingency, Equipment equipment) {
    if (equipment.kind == EquipmentKind::Corridor)
        equipment.row = projectOf(network_, equipment.row);
    if (entries_[contingency].lost.insert(equipment).second)
        add(contingency, {.kind = nameOf(equipment.kind),
                          .name = equipmentLabel(network_, equipment.kind, equipment.row),
                          .row = equipment.row + 1});
}

void ContingencyImport::add(int contingency, ContingencyItem item) {
    countRow();
    item.contingency = entries_[contingency].label;
    entries_[contingency].items.push_back(std::move(item));
}

void ContingencyImport::refuse(int contingency, int line, const std::string& reason) {
    if (Entry& entry = entries_[contingency]; entry.refusal.empty())
        entry.refusal = concat(place(line), "contingency ", entry.label, " is left out: ", reason);
}

void ContingencyImport::remark(int contingency, int line, const std::string& difference) {
    countRow();
    entries_[contingency].remarks.push_back(
        concat(place(line), "contingency ", entries_[contingency].label, " ", difference));
}

ContingencyFile ContingencyImport::finish(const std::string& format) && {
    int kept = 0;
    for (int number = 0; Entry & entry : entries_) {
        if (entry.items.empty())
            refuse(number, entry.line, "it takes out no circuit, generator, link or bus.");
        ++number;
        if (!entry.refusal.empty()) {
            notes().leftOut.push_back(std::move(entry.refusal));
            continue;
        }
        ++kept;
        std::ranges::move(entry.items, std::back_inserter(result_.items));
        std::ranges::move(entry.remarks, std::back_inserter(notes().adjusted));
    }
    const int refused = countOf(entries_) - kept;
    notes().read.push_back(
        concat(countInWords(kept, "contingency", "contingencies"), " from ", format,
               refused == 0 ? "" : concat("; ", refused, " more ", refused == 1 ? "is" : "are", " left out"), "."));
    return std::move(result_);
}

} // namespace gridwright
