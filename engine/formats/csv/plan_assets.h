#pragma once

#include "engine/formats/csv/bus_labels.h"
#include "engine/formats/csv/csv_table.h"
#include "engine/model/projects.h"

// The rows of a plan's CSV file that name what they build by its kind, and its name or row.
namespace gridwright {

/// A corridor's own kinds, and an empty cell, mean a corridor. Throws InputError for a word that is no kind.
ProjectKind kindOfPlanRow(const CsvTable& file, int row);

/// The name decides where it fits one candidate, so that a plan survives the insertion of rows. Then comes the row's
/// number, and then the buses. Throws InputError unless that leaves one.
Asset assetOfPlanRow(const Case& network, const BusLabels& labels, const CsvTable& file, int row);

/// The buses of a link or corridor. A generator or store has only the first.
std::pair<int, std::optional<int>> busesOfAsset(const Case& network, Asset asset);

} // namespace gridwright
