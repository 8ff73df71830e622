#pragma once

#include "tests/engine/oracle/exact_outages.h"
#include "tests/engine/oracle/rational.h"

namespace gridwright::oracle {

/// By bus: loads, shunts and the losses of links. A lost bus has none.
std::vector<Rational> netLoadsMw(const Case& network, int condition, const Outage& outage);

/// By bus: what fixed dispatch has the generators give, once the slack is shared and the outage is made up for.
std::vector<Rational> balancedScheduleMw(const Case& network, Slack slack, int condition, const Outage& outage);

} // namespace gridwright::oracle
