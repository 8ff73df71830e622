#pragma once

#include "engine/study/reliability.h"

// A reliability study in words, the same in the studio and on the command line.
namespace gridwright {

class AdequacyModel;

/// Which column to fill.
std::string missingOutageRatesInWords();

/// What the figures assume of this case, where a user might expect otherwise. The case is that of `asBuilt`.
std::vector<std::string> notesOnReliability(const Case& built, const AdequacyModel& model, bool countsStorage);

/// To three significant digits, and without an exponent unless it is tiny.
std::string estimateInWords(double value);

/// "8.95 to 9.87"
std::string intervalInWords(const Estimate& estimate);

/// "9.41 h a year", or "None found".
std::string indexInWords(const Estimate& estimate, std::string_view unit);

/// Why the sampling ended, and how precise it has become, in a sentence or two.
std::string samplingInWords(const Reliability& reliability);

/// Empty if every sample was decided.
std::string undecidedInWords(const ReliabilityIndices& indices);

} // namespace gridwright
