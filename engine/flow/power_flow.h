#pragma once

#include "engine/flow/grid.h"

namespace gridwright {

/// The DC power flow: each corridor's flow at its from end, over all its circuits. The injections must balance in each
/// island. Nothing if reactances cancel so that the flows are not determined.
std::optional<std::vector<double>> dcPowerFlow(const Grid& grid, std::span<const int> circuits,
                                               std::span<const double> injectionsMw);

} // namespace gridwright
