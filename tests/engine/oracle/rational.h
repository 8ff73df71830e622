#pragma once

#include <gmpxx.h>

#include <optional>

namespace gridwright::oracle {

using Rational = mpq_class;

/// A missing end is unlimited.
struct Range {
    std::optional<Rational> least;
    std::optional<Rational> most;
};

/// The number that the user wrote: the shortest decimal that reads back as this double. So 0.1 + 0.2 − 0.3 is 0.
Rational decimal(double value);

} // namespace gridwright::oracle
