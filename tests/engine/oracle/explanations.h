#pragma once

#include "engine/study/run.h"
#include "tests/engine/oracle/exact_check.h"

#include <QString>

namespace gridwright::oracle {

/// Each addition of a feasible plan must have a driver, whose situation fails without it. Empty if there is no fault.
QString driverFault(const Run& run, ExactCheck& exact);

/// Each exception of a partial plan must be real, and the plan must be feasible once they are waived.
QString partialPlanFault(const Run& run);

/// Whether the generators could balance the intact network's load, were all buses one.
bool hasEnoughGeneration(const Case& network, const Settings& settings);

} // namespace gridwright::oracle
