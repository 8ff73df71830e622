#pragma once

#include "engine/formats/common/json_text.h"
#include "engine/study/run.h"

// A run as the command line prints it.
namespace gridwright::cli {

/// Without the noise of binary fractions.
Json figureToJson(double value);

/// As in a study file, and for a network with the kind and the row of what is built.
Json additionsToJson(const Case& network, const Plan& plan);

Json::Members summaryToJson(const Run& run);

void printSummary(const Run& run);

/// Writes to standard error every step of a construction, and otherwise a line now and then.
ProgressSink progressPrinter(std::shared_ptr<const Case> network);

} // namespace gridwright::cli
