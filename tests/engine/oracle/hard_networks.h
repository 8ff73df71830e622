#pragma once

#include "tests/support/cases.h"

namespace gridwright::oracle {

/// A study of 3 to 7 buses whose numbers strain floating point: reactances from 1e-9 to 10 pu with clusters and loops
/// of ties, negative ones that may cancel, ratings from 0.1 to 99,999 MW, costs from 0.001 to 1e9, and loads from
/// 0.01 MW to 40 GW. Its numbers are short decimals, and it has few enough plans to try them all.
test::RandomStudy hardStudy(std::uint64_t seed);

/// One within the limits on circuits.
Plan randomPlan(const Case& network, Random& random);

} // namespace gridwright::oracle
