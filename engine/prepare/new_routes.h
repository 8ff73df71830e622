#pragma once

#include "engine/prepare/cost_table.h"

#include <stop_token>

namespace gridwright {

struct Route {
    int from = 0;
    int to = 0;
    double lengthKm = 0;
    bool byCoordinates = false;
};

/// Up to `count` routes. Each bus in turn is joined to the nearest of its voltage to which it has no corridor yet: by
/// latitude and longitude if it has them, and otherwise by the distance along existing lines.
std::vector<Route> findNewRoutes(const Case& network, const Estimator& estimator, const std::vector<int>& busesInTurn,
                                 int count, double longestKm, const std::stop_token& stop);

} // namespace gridwright
