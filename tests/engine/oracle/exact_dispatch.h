#pragma once

#include "engine/model/case.h"
#include "engine/model/settings.h"
#include "tests/engine/oracle/rational.h"

namespace gridwright::oracle {

/// What feeds a bus: a generator, or a net negative load.
struct Unit {
    int bus = 0;
    Rational minMw;
    Rational maxMw;
};

/// The demand and supply of one scenario in one stage.
struct Injections {
    std::vector<Rational> demandMw; ///< By bus. It is never negative, and all of it may be shed.
    std::vector<Unit> units;        ///< Generators in row order, then negative loads in bus order.
};

Injections injectionsOf(const Case& network, Dispatch dispatch, int condition);

/// The units that stay on during an outage. `islandOf` gives the buses of each island one number.
std::vector<Unit> unitsAfterTrips(const Injections& injections, const std::vector<int>& islandOf);

} // namespace gridwright::oracle
