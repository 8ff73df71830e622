#pragma once

#include "engine/formats/common/import_notes.h"
#include "engine/formats/csv/csv_table.h"

// What a table of corridors may leave unsaid, or say in other units.
namespace gridwright {

/// A snapshot has no columns for candidates, and may lack those for circuits and ratings. Throws a ColumnError if an
/// unknown column could hold the ratings that are missing.
void requireCorridorColumns(const CsvTable& file, std::vector<std::string>& warnings);

/// corridors.csv has rows of both kinds; those of candidates.csv have no existing circuits.
enum class CorridorRows { Any, Candidates };

/// Fills in the cells that have no safe default, and turns ohms into per unit.
void completeCorridor(Corridor& corridor, const Case& network, const CsvTable& file, int row, CorridorRows kind);

/// Takes the kinds of the file's corridors as people write them. Other programs use the headers `kind` and
/// `transformer` too, for a type of cable or for yes and no.
void settleKinds(std::span<Corridor> corridors, const CsvTable& file, ImportNotes& notes);

/// Gives the case the unit that the header of the costs states, if it has none.
void adoptCostUnit(Case& network, const CsvTable& file);

} // namespace gridwright
