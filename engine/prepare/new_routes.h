#pragma once

#include "engine/prepare/cost_table.h"
#include "engine/prepare/screening.h"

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

/// For each part that is cut off, the shortest route to a bus outside it that the outage spares, if there is one.
std::vector<Route> findRoutesOut(const Case& network, const Estimator& estimator, const std::vector<Imbalance>& parts,
                                 double longestKm, const std::stop_token& stop);

} // namespace gridwright
