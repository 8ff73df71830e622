#pragma once

#include "engine/formats/csv/csv_case_draft.h"

// The parts of a CSV case that the total cost needs. Each is read once the network's tables have been.
namespace gridwright {

void readHoursFile(CsvCaseDraft& draft);

/// From scenarios.csv, or from a column beside the scenarios' names in another table.
void readProbabilities(CsvCaseDraft& draft);

/// Makes each row of generators.csv stand for its `existing` units, and notes the candidates, which no plan builds.
void countExistingUnits(CsvCaseDraft& draft, const CsvTable& generators);

} // namespace gridwright
