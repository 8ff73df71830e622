#pragma once

#include "engine/study/run.h"

// What a report says of a run as a whole.
namespace gridwright {

/// "ega (Enhanced genetic algorithm), with population 30 and stall 1500"
std::string algorithmInWords(const Run& run, bool withSeed);

/// How the plan was found, and with what effort.
std::string methodInWords(const Run& run);

/// "200 k$. Proven optimal."
std::string outcomeInWords(const Run& run);

} // namespace gridwright
