#pragma once

#include "engine/model/case.h"

namespace gridwright::oracle {

/// About what one circuit of each corridor carries when the last condition's schedule is followed. It serves to choose
/// ratings that matter, and no expected value rests on it.
std::vector<double> roughFlowsMw(const Case& network, const std::vector<int>& circuits);

} // namespace gridwright::oracle
