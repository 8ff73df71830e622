#pragma once

#include "engine/model/bus_filter.h"
#include "ui/document/selection.h"

namespace gridwright {

/// Whether any of the equipment lies in the filter's part of the network. A row that is about none always shows.
bool admitsAnyOf(const BusFilter& filter, const Case& network, const Selection& equipment);

} // namespace gridwright
