#pragma once

#include "tests/engine/oracle/exact_outages.h"
#include "tests/engine/oracle/rational.h"

namespace gridwright::oracle {

/// What feeds a bus: a generator, or a net negative load.
struct Unit {
    int bus = 0;
    Rational minMw;
    Rational maxMw;
    std::optional<int> generator; ///< Its row, with rescheduling.
};

/// What the links of one row that are running carry together.
struct Transfer {
    int link = 0;
    int from = 0;
    int to = 0;
    Rational minMw;
    Rational maxMw;
};

/// The demand and supply of one scenario in one stage, during an outage.
struct Injections {
    std::vector<Rational> demandMw; ///< By bus. It is never negative, and all of it may be shed.
    std::vector<Unit> units;        ///< Generators in row order, then negative loads in bus order.
    std::vector<Transfer> transfers;
};

Injections injectionsOf(const Case& network, const Settings& settings, int condition, const Outage& outage);

/// The units that stay on during an outage. `islandOf` gives the buses of each island one number.
std::vector<Unit> unitsAfterTrips(const Injections& injections, const std::vector<int>& islandOf);

} // namespace gridwright::oracle
