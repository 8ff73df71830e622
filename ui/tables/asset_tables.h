#pragma once

#include "ui/tables/table_spec.h"

namespace gridwright {

TableSpec storageSpec();
TableSpec projectRulesSpec();

/// Columns that make sense only together, such as those of an uprating, show as soon as one of them is in use.
void showRelatedColumnsTogether(std::vector<Column>& columns);

} // namespace gridwright
