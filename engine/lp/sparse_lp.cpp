// A solver's word is not taken; its answer is put back into the LP as it was given.
//
// For any prices y, let d = cost − Aᵀy. Every feasible x has cost · x = y · Ax + d · x, and each term on the right is
// least at one of its bounds. The sum of those least terms is therefore a lower bound, however y was found. The values
// are optimal if they are feasible and cost no more than that.
#include "engine/lp/sparse_lp.h"

#include <cmath>

namespace gridwright {
namespace {

using Wide = long double;

/// A reduced cost this small beside its terms is the rounding of a zero.
constexpr double roundingShare = 1e-11;
/// A price carries the rounding of the largest one, up to this share of it.
constexpr double carriedShare = 1e-3;

bool isWithin(Wide value, double lower, double upper, double tolerance) {
    return value >= lower - tolerance && value <= upper + tolerance;
}

bool isFeasible(const SparseLp& lp, std::span<const double> values) {
    for (int column = 0; const SparseLp::Column& own : lp.columns) {
        if (!isWithin(values[column++], own.lower, own.upper, lpFeasibilityTolerance))
            return false;
    }
    return std::ranges::all_of(lp.rows, [&](const SparseLp::Row& row) {
        Wide sum = 0;
        double magnitude = 0;
        for (const Term& term : row.terms) {
            sum += static_cast<Wide>(term.coefficient) * values[term.column];
            magnitude += std::abs(term.coefficient * values[term.column]);
        }
        return isWithin(sum, row.lower, row.upper, lpFeasibilityTolerance + 1e-14 * magnitude);
    });
}

/// No prices stand for all zero.
Wide lowerBound(const SparseLp& lp, std::span<const double> values, std::span<const double> prices) {
    std::vector<Wide> reduced(lp.columns.size());
    std::vector<double> magnitudes(lp.columns.size());
    double largestPrice = 0;
    for (const double price : prices)
        largestPrice = std::max(largestPrice, std::abs(price));
    Wide bound = 0;
    for (int row = 0; row < countOf(prices); ++row) {
        const double side = prices[row] > 0 ? lp.rows[row].lower : lp.rows[row].upper;
        if (prices[row] == 0 || std::isinf(side))
            continue;
        bound += static_cast<Wide>(prices[row]) * side;
        for (const Term& term : lp.rows[row].terms) {
            reduced[term.column] -= static_cast<Wide>(prices[row]) * term.coefficient;
            magnitudes[term.column] +=
                (std::abs(prices[row]) + carriedShare * largestPrice) * std::abs(term.coefficient);
        }
    }
    for (int column = 0; column < countOf(reduced); ++column) {
        const SparseLp::Column& own = lp.columns[column];
        const Wide cost = reduced[column] + own.cost;
        const double side = cost > 0 ? own.lower : own.upper;
        bound += cost * (std::abs(cost) <= roundingShare * magnitudes[column] ? values[column] : side);
    }
    return bound;
}

} // namespace

bool isOptimalPair(const SparseLp& lp, std::span<const double> values, std::span<const double> prices) {
    Wide objective = 0;
    double dearest = 0;
    for (int column = 0; const SparseLp::Column& own : lp.columns) {
        objective += static_cast<Wide>(own.cost) * values[column++];
        dearest = std::max(dearest, std::abs(own.cost));
    }
    const Wide least = objective - lpFeasibilityTolerance * dearest - 1e-10 * std::abs(objective);
    return isFeasible(lp, values) && (lowerBound(lp, values, {}) >= least || lowerBound(lp, values, prices) >= least);
}

SparseLp leastViolationOf(SparseLp lp) {
    for (SparseLp::Column& column : lp.columns)
        column.cost = 0;
    for (SparseLp::Row& row : lp.rows) {
        for (const auto& [side, sign] : {std::pair(row.lower, 1.0), std::pair(row.upper, -1.0)}) {
            if (std::isfinite(side)) {
                row.terms.push_back({countOf(lp.columns), sign});
                lp.columns.push_back({0, infinity, 1});
            }
        }
    }
    return lp;
}

} // namespace gridwright
