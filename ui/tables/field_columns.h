#pragma once

#include "ui/tables/table_spec.h"

namespace gridwright {

/// A column for each field of the table, as fields.h describes them.
std::vector<Column> fieldColumns(Table table);

} // namespace gridwright
