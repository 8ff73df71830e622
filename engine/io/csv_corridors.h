#pragma once

#include "engine/io/csv_table.h"

// What a table of corridors may leave unsaid, or say in other units.
namespace gridwright {

/// A snapshot has no columns for candidates, and may lack those for circuits and ratings. Throws a ColumnError if an
/// unknown header could be one of them.
void requireCorridorColumns(const CsvTable& file, std::vector<std::string>& warnings);

/// Fills in the cells that have no safe default, and turns ohms into per unit.
void completeCorridor(Corridor& corridor, const Case& network, const CsvTable& file, int row);

/// Gives the case the unit that the header of the costs states, if it has none.
void adoptCostUnit(Case& network, const CsvTable& file);

} // namespace gridwright
