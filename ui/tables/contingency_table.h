#pragma once

#include "ui/tables/table_spec.h"

namespace gridwright {

/// The listed contingencies, with a column that says which equipment each row means.
TableSpec contingenciesSpec();

} // namespace gridwright
