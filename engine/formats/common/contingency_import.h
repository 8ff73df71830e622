#pragma once

#include "engine/formats/common/import_notes.h"
#include "engine/formats/common/unique_labels.h"
#include "engine/model/contingencies.h"

#include <set>

namespace gridwright {

struct ContingencyFile {
    std::vector<ContingencyItem> items; ///< Each means equipment of the case.
    ImportNotes notes;                  ///< Names each contingency that is left out, or not studied as written.
};

/// One circuit, unit or link, or a bus.
struct Equipment {
    EquipmentKind kind = EquipmentKind::Corridor;
    int row = 0;
    int copy = 0; ///< Which of a corridor's circuits, from 0.

    auto operator<=>(const Equipment&) const = default; // NOLINT(modernize-use-nullptr): misreads the default
};

/// Collects the contingencies of a file, and says what became of each.
class ContingencyImport {
public:
    ContingencyImport(std::string file, const Case& network) : file_(std::move(file)), network_(network) {}

    ImportNotes& notes() { return result_.notes; }

    /// Returns the number by which the calls below know it. A label that is taken gets a suffix.
    int begin(const std::string& label, int line);
    /// Naming the same equipment again, or another of its windings, adds nothing.
    void takeOut(int contingency, Equipment equipment);
    void add(int contingency, ContingencyItem item);
    /// Leaves the whole contingency out. The first reason, a clause with its full stop, is the one that is told.
    void refuse(int contingency, int line, const std::string& reason);
    /// Says how it differs from the file, if it is kept.
    void remark(int contingency, int line, const std::string& difference);

    /// "list.con, line 4: "
    std::string place(int line) const;
    /// `format` is for the summary: "a CSV table".
    ContingencyFile finish(const std::string& format) &&;

private:
    struct Entry {
        std::string label;
        int line = 0;
        std::vector<ContingencyItem> items;
        std::set<Equipment> lost;
        std::string refusal;
        std::vector<std::string> remarks;
    };

    void countRow();

    std::string file_;
    const Case& network_;
    std::vector<Entry> entries_;
    UniqueLabels labels_;
    int rows_ = 0;
    ContingencyFile result_;
};

} // namespace gridwright
