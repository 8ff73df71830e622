#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"

#include <QString>

namespace gridwright {

/// Columns: stage, from, to, circuits, unit_cost, cost, corridor (its row, from 1). Atomic; throws InputError.
void writePlanCsv(const Case& network, const Plan& plan, const QString& path);

/// Needs from, to and circuits; stage and corridor only where they are ambiguous. `warnings` learn what was left
/// out, and where the file's costs are not the case's. Throws InputError.
Plan readPlanCsv(const Case& network, const QString& path, std::vector<std::string>& warnings);

} // namespace gridwright
