#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"
#include <QString>

// A generation plan as a CSV file. Both functions throw InputError.
namespace gridwright {

/// The columns stage, plant and count, and some that repeat what the case says.
void writeScheduleCsv(const Case& system, const Plan& plan, const QString& path);
Plan readScheduleCsv(const Case& system, const QString& path, std::vector<std::string>& warnings);

} // namespace gridwright
