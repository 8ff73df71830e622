#pragma once

#include "tests/engine/oracle/exact_network.h"

namespace gridwright::oracle {

/// Whether the preventive dispatch must hold in the outage, in the network with these circuits.
bool isHeld(const Case& network, int condition, const std::vector<int>& standing, const Outage& outage);

/// The least shedding with one setting of every unit, link and bus's shedding for the intact network and all these
/// outages. The reactances must be positive.
Shedding leastSharedShedding(const ExactNetwork& model, int condition, const std::vector<int>& standing,
                             const std::vector<const Outage*>& held);

} // namespace gridwright::oracle
