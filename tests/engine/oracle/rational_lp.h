#pragma once

#include "tests/engine/oracle/rational.h"

#include <vector>

namespace gridwright::oracle {

/// Minimises c·x subject to A·x = b and a range for each x, without rounding. An inequality takes a column for its
/// slack.
struct RationalLp {
    struct Column {
        Range range;
        int cost = 0; ///< Never negative. A column with a cost needs a lower end.
    };
    struct Term {
        int column = 0;
        Rational coefficient;
    };
    struct Equation {
        std::vector<Term> terms;
        Rational rightSide;
    };

    std::vector<Column> columns;
    std::vector<Equation> equations;

    int addColumn(Range range, int cost = 0);

    /// Nothing if no point meets the constraints. It is quickest where most coefficients are ±1.
    std::optional<Rational> minimum() const;
};

} // namespace gridwright::oracle
