#pragma once

#include "engine/model/basics.h"

#include <span>
#include <vector>

namespace gridwright {

struct Term {
    int column = 0;
    double coefficient = 0;

    bool operator==(const Term&) const = default;
};

/// Minimise cost · x, with each column and each row's sum between its bounds, which may be infinite.
struct SparseLp {
    struct Column {
        double lower = 0;
        double upper = 0;
        double cost = 0;
    };
    struct Row {
        double lower = 0;
        double upper = 0;
        std::vector<Term> terms; ///< Each column at most once.
    };

    std::vector<Column> columns;
    std::vector<Row> rows;
};

/// By how much a row or a column may pass its bound. The callers' rows are in MW, so this is half a watt.
inline constexpr double lpFeasibilityTolerance = 5e-7;

/// Whether the values meet every bound, and the rows' prices prove that no others cost less.
bool isOptimalPair(const SparseLp& lp, std::span<const double> values, std::span<const double> prices);

/// The LP whose least cost is the least total by which the rows must be broken. It always has a solution.
SparseLp leastViolationOf(SparseLp lp);

} // namespace gridwright
