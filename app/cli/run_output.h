#pragma once

#include "engine/formats/common/json_text.h"
#include "engine/study/run.h"

// A run as the command line prints it.
namespace gridwright::cli {

Json::Members summaryToJson(const Run& run);

void printSummary(const Run& run);

/// Writes to standard error every step of a construction, and otherwise a line now and then.
ProgressSink progressPrinter(std::shared_ptr<const Case> network);

} // namespace gridwright::cli
