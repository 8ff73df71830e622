#pragma once

#include "engine/prepare/congestion.h"

namespace gridwright {

/// Looks quickly for a plan among the case's candidates. If the result has no faults, one exists for the heaviest
/// stage. Faults prove nothing, since a search may find what the trial misses.
CongestionRelief tryCandidates(const Case& network, const Settings& rules, const std::stop_token& stop);

/// "2-6 and 3-5 stay overloaded; bus 7 is cut off by the loss of a circuit of 7-8"
std::string faultsInWords(const Case& network, const CongestionRelief& relief);

} // namespace gridwright
