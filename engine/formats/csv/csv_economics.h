#pragma once

#include "engine/formats/csv/csv_case_draft.h"

// The parts of a CSV case that the total cost needs. Each is read once the network's tables have been.
namespace gridwright {

void readHoursFile(CsvCaseDraft& draft);

/// From scenarios.csv, or from a column beside the scenarios' names in another table.
void readProbabilities(CsvCaseDraft& draft);

/// Where generators.csv has no candidates and no other running cost, "cost" is the running cost.
void settleGeneratorCosts(CsvCaseDraft& draft, const CsvTable& generators);

} // namespace gridwright
