#pragma once

#include "engine/prepare/cost_table.h"

#include <QString>

namespace gridwright {

/// A row for each voltage. Electrical columns that the file lacks keep their typical values. Throws InputError.
CostTable readCostTable(const QString& path, std::vector<std::string>& warnings);

/// Atomic; throws InputError.
void writeCostTable(const CostTable& table, const QString& path);

} // namespace gridwright
