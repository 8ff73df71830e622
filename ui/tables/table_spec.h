#pragma once

#include "engine/model/fields.h"
#include "engine/study/study_kind.h"
#include "ui/document/selection.h"

#include <QStringList>
#include <QVariant>

#include <functional>

namespace gridwright {

/// A row of a table, in the condition that is shown.
struct RowAt {
    int row = 0;
    int condition = 0;
};

struct Column {
    enum class Kind { Text, Number, Switch };

    std::string_view key; ///< Field::key
    QString title;
    QString unit;
    QString help;
    Kind kind = Kind::Text;
    bool byCondition = false; ///< It has a value for each stage and scenario.
    bool summed = false;      ///< Its total means something.

    QStringList choices; ///< What its editor offers, for text that is one of a few words.
    /// The same, where the words depend on the case. It may be null.
    std::function<QStringList(const Case&)> choicesIn;

    /// A QString, double or bool; invalid where nothing is given.
    std::function<QVariant(const Case&, RowAt)> read;
    /// Every row's number at once, for a column whose cells are slow to read one by one. It may be null.
    std::function<std::vector<double>(const Case&, int condition)> readAll;
    /// Takes typed text. Throws InputError. Null for a computed column.
    std::function<void(Case&, RowAt, const QString&)> write;
    /// Throws InputError if the written row cannot stand. It may be null.
    std::function<void(const Case&, int row)> check;
    /// Whether the column shows without being asked for. Null for one that always does.
    std::function<bool(const Case&)> inUse;
};

/// Everything in which one of the case's tables differs from the others.
struct TableSpec {
    Table table = Table::Buses;
    const StudyKind* kind = &transmissionKind();
    QString title;
    QString rowName;     ///< "bus"
    QString whenEmpty;   ///< What it means to have no rows, where that is not plain.
    bool isRare = false; ///< Its tab is out of sight until it has rows, or is asked for.
    std::vector<Column> columns;
    /// For a table whose columns depend on the case. Their keys last as long as that case. It may be null.
    std::function<std::vector<Column>(const Case&)> columnsIn;
    std::function<int(const Case&)> rowCount;
    /// Appends a row, at the selected buses where that makes sense. Throws InputError.
    std::function<void(Case&, const Selection&)> addRow;
    /// Moves the last row up to a place. Null where new rows only go at the end.
    std::function<void(Case&, int place)> moveLastRow;
    /// Takes rows in ascending order. Throws InputError.
    std::function<void(Case&, const std::vector<int>&)> removeRows;
    std::vector<int> Selection::*selected = nullptr; ///< Null for a table that the diagram does not show.
    /// What results call the row, such as "2-6", where no cell says so. It may be null.
    std::function<std::string(const Case&, int row)> label;
    /// The equipment that a row is about, where that is not the row itself. It may be null.
    std::function<Selection(const Case&, int row)> equipment;

    /// How often the row's MW count in a total. Null for once.
    std::function<int(const Case&, int row)> unitsIn;

    /// The row itself or what it is about; nothing in a table that is not about the network.
    Selection equipmentIn(const Case& network, int row) const;
};

/// The first that is selected, or else the first of all. Throws InputError if the case has none.
int busForNewRow(const Case& network, const Selection& selection);

std::vector<TableSpec> tableSpecs();

} // namespace gridwright
