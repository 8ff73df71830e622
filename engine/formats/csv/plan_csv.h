#pragma once

#include "engine/study/run.h"

#include <QString>

namespace gridwright {

/// Writes the run's plan with what drives each addition, or else its partial plan, marked as not secure. The columns
/// are in docs/exports.md. `network` has the run's electrical data. Atomic; throws InputError.
void writePlanCsv(const Case& network, const Run& run, const QString& path);
/// The same for a plan without reasons.
void writePlanCsv(const Case& network, const Plan& plan, const QString& path);

/// Needs circuits with from and to, or with row; stage and corridor only where they are ambiguous. `warnings` learn
/// what was left out, and where the file's costs are not the case's. Throws InputError.
Plan readPlanCsv(const Case& network, const QString& path, std::vector<std::string>& warnings);

} // namespace gridwright
