#pragma once

#include "tests/support/cases.h"

namespace gridwright::oracle {

/// A study of 3 to 9 buses with ordinary numbers, under security rules drawn at random. It may have listed
/// contingencies, emergency ratings, links, a second system, a transformer with three windings, minimums, stages and
/// scenarios. It has few enough plans to try them all.
test::RandomStudy ruledStudy(std::uint64_t seed);

} // namespace gridwright::oracle
