#pragma once

#include "ui/common/clipboard.h"
#include "ui/tables/table_spec.h"

namespace gridwright {

/// What is typed into one cell. A row past the table's end is a new one.
struct CellEdit {
    int row = 0;
    int column = 0;
    QString text;
};

/// Writes the cells and then checks them, so that a block may pass through states that no single edit could.
/// Computed columns are skipped. Throws InputError with the cell's place.
void applyCellEdits(Case& network, const TableSpec& spec, int condition, const std::vector<CellEdit>& edits);

/// "Load (MW)", "Cost (k$)"
QString columnHeading(const Column& column, const Case& network);

/// The rows and columns in view, from the cell where a paste begins.
struct PasteTarget {
    std::vector<int> rows;
    std::vector<int> columns;
    bool isFiltered = false; ///< Then the paste may add no rows, since the filter could hide them.
};

/// Lays a block from a spreadsheet over the table. A first row of headings or CSV keys chooses the columns, and
/// then buses are found by their labels. Throws InputError.
std::vector<CellEdit> pastedCells(const Case& network, const TableSpec& spec, TextBlock block, PasteTarget target);

} // namespace gridwright
