// The bounded dual simplex.
//
// Each row a·x gets a variable of its own for its activity, so all constraints are bounds on variables. As many
// variables as there are rows are basic; the others sit at one of their bounds, and the tableau T gives
// basic = T · nonbasic. The objective is d · nonbasic, where d are the reduced costs.
//
// The basis is kept dual feasible: d ≥ 0 for a variable at its lower bound, and d ≤ 0 at its upper. The start is so,
// since every column begins at its cheaper bound, and a new row keeps it so, since its activity becomes basic. The
// objective is therefore a lower bound at every step, and optimal once all basic variables are within their bounds.
//
// A step takes the basic variable that is furthest outside, and brings it to its bound. Nonbasic variable j helps at
// the rate |T_j| and costs |d_j| for each unit, so they are tried in order of |d_j / T_j|. One that cannot close the
// gap over its whole range flips to its other bound; the first that can enters the basis. Taking them in that order is
// what keeps the signs of d right. If all flip and a gap remains, the row proves that the LP is infeasible.
#include "engine/lp/dual_simplex.h"

#include "engine/model/vectorised.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace gridwright {
namespace {

constexpr double primalTolerance = 1e-8;
constexpr double dualTolerance = 1e-11;
constexpr double leastPivot = 1e-9;

/// Adds so many rows, each times its factor. Taking four at a time spares most loads and stores of the target.
GRIDWRIGHT_VECTORISED void addMultiples(double* __restrict target, std::span<const DualSimplex::Multiple> multiples,
                                        int count) {
    for (; multiples.size() >= 4; multiples = multiples.subspan(4)) {
        const auto [a, b, c, d] = std::array{multiples[0], multiples[1], multiples[2], multiples[3]};
        for (int i = 0; i < count; ++i)
            target[i] =
                target[i] + a.factor * a.row[i] + b.factor * b.row[i] + c.factor * c.row[i] + d.factor * d.row[i];
    }
    for (const auto [row, factor] : multiples) {
        for (int i = 0; i < count; ++i)
            target[i] += factor * row[i];
    }
}

/// Puts the pivot row, which gives the variable that was in the slot, into each of the rows.
GRIDWRIGHT_VECTORISED void eliminate(double* __restrict rows, int rowCount, const double* __restrict pivotRow, int slot,
                                     int columns) {
    for (; rowCount > 0; --rowCount, rows += columns) {
        const double factor = rows[slot];
        if (factor == 0)
            continue;
        for (int i = 0; i < columns; ++i)
            rows[i] += factor * pivotRow[i];
        rows[slot] = factor * pivotRow[slot];
    }
}

/// Each nonbasic variable's rate of help, and its cost for each unit of that.
GRIDWRIGHT_VECTORISED void rateColumns(const double* entries, const double* directions, const double* reducedCosts,
                                       double sign, int columns, double* __restrict rates, double* __restrict ratios) {
    for (int slot = 0; slot < columns; ++slot) {
        rates[slot] = sign * entries[slot] * directions[slot];
        ratios[slot] = std::max(0.0, reducedCosts[slot] * directions[slot]) / std::max(rates[slot], leastPivot);
    }
}

} // namespace

void DualSimplex::clear() {
    variables_.clear();
    basic_.clear();
    nonbasic_.clear();
    tableau_.clear();
    matrix_.clear();
    provingRow_ = -1;
    reducedCosts_.clear();
    directions_.clear();
    objective_ = 0;
}

void DualSimplex::addColumn(double cost, double lower, double upper) {
    const double cheapest = cost < 0 ? upper : lower;
    variables_.push_back({lower, upper, cheapest, columnCount(), false});
    nonbasic_.push_back(columnCount());
    reducedCosts_.push_back(cost);
    directions_.push_back(lower == upper ? 0 : cost < 0 ? -1 : 1);
    objective_ += cost * cheapest;
}

void DualSimplex::addRow(std::span<const double> coefficients, double lower, double upper) {
    const int columns = columnCount();
    matrix_.insert(matrix_.end(), coefficients.begin(), coefficients.begin() + columns);
    tableau_.resize(tableau_.size() + columns);
    double* const row = tableauRow(rowCount());
    double activity = 0;
    for (int slot = 0; slot < columns; ++slot) {
        if (const int column = nonbasic_[slot]; column < columns) {
            row[slot] = coefficients[column];
            activity += coefficients[column] * variables_[column].value;
        }
    }
    multiples_.clear();
    for (int other = 0; other < rowCount(); ++other) {
        if (const int column = basic_[other]; column < columns && coefficients[column] != 0) {
            multiples_.push_back({tableauRow(other), coefficients[column]});
            activity += coefficients[column] * variables_[column].value;
        }
    }
    addMultiples(row, multiples_, columns);
    variables_.push_back({lower, upper, activity, rowCount(), true});
    basic_.push_back(countOf(variables_) - 1);
}

void DualSimplex::widenRow(int row, double lower, double upper) {
    Variable& variable = variables_[columnCount() + row];
    variable.lower = lower;
    variable.upper = upper;
    if (!variable.basic) {
        double& direction = directions_[variable.slot];
        direction = direction != 0 ? direction : reducedCosts_[variable.slot] < 0 ? -1 : 1;
        move(variable.slot, (direction > 0 ? lower : upper) - variable.value);
    }
}

DualSimplex::Outcome DualSimplex::solve(double cutoff) {
    provingRow_ = -1;
    for (int pivotsLeft = 200 + 30 * rowCount(); pivotsLeft > 0; --pivotsLeft) {
        if (objective_ > cutoff)
            return Outcome::CutOff;
        const int row = leavingRow();
        if (row < 0)
            return std::isfinite(objective_) ? Outcome::Optimal : Outcome::Failed;
        Variable& leaving = variables_[basic_[row]];
        const double sign = leaving.value < leaving.lower ? 1 : -1;
        const double bound = sign > 0 ? leaving.lower : leaving.upper;
        const int slot = enteringSlot(row, sign, std::abs(bound - leaving.value));
        if (slot < 0) {
            provingRow_ = row;
            provingSign_ = sign;
            return Outcome::Infeasible;
        }
        for (const int flipped : flips_) {
            const Variable& variable = variables_[nonbasic_[flipped]];
            move(flipped, directions_[flipped] * (variable.upper - variable.lower));
            directions_[flipped] = -directions_[flipped];
        }
        move(slot, (bound - leaving.value) / tableauRow(row)[slot]);
        leaving.value = bound;
        directions_[slot] = leaving.lower == leaving.upper ? 0 : sign;
        pivot(row, slot);
    }
    return Outcome::Failed;
}

int DualSimplex::leavingRow() const {
    int worstRow = -1;
    double worst = primalTolerance;
    for (int row = 0; row < rowCount(); ++row) {
        const Variable& variable = variables_[basic_[row]];
        const double violation = std::max(variable.lower - variable.value, variable.value - variable.upper);
        if (violation > worst) {
            worst = violation;
            worstRow = row;
        }
    }
    return worstRow;
}

/// The long-step ratio test: variables that cannot close the shortfall over their whole range go to their other bound.
int DualSimplex::enteringSlot(int row, double sign, double shortfall) {
    const int columns = columnCount();
    if (countOf(open_) < columns) {
        open_.resize(columns);
        rates_.resize(columns);
        ratios_.resize(columns);
    }
    rateColumns(tableauRow(row), directions_.data(), reducedCosts_.data(), sign, columns, rates_.data(),
                ratios_.data());
    int count = 0;
    for (int slot = 0; slot < columns; ++slot) {
        open_[count] = slot;
        count += rates_[slot] > leastPivot ? 1 : 0;
    }
    flips_.clear();
    for (std::span<int> open(open_.data(), count); !open.empty(); open = open.first(open.size() - 1)) {
        int* chosen = open.data();
        double least = infinity;
        double second = infinity;
        for (int& slot : open) {
            const double ratio = ratios_[slot];
            second = std::min(second, std::max(ratio, least));
            chosen = ratio < least ? &slot : chosen;
            least = std::min(least, ratio);
        }
        // Harris: of the breakpoints that tie within the tolerance, the largest pivot is the safest.
        if (const double reach = least + dualTolerance / std::max(rates_[*chosen], 1e-3); second <= reach) {
            for (int& slot : open) {
                if (ratios_[slot] <= reach && rates_[slot] > rates_[*chosen])
                    chosen = &slot;
            }
        }
        const Variable& variable = variables_[nonbasic_[*chosen]];
        shortfall -= rates_[*chosen] * (variable.upper - variable.lower);
        if (shortfall <= primalTolerance)
            return *chosen;
        flips_.push_back(*chosen);
        *chosen = open.back();
    }
    return -1;
}

void DualSimplex::move(int slot, double step) {
    variables_[nonbasic_[slot]].value += step;
    objective_ += reducedCosts_[slot] * step;
    for (int row = 0; row < rowCount(); ++row)
        variables_[basic_[row]].value += tableauRow(row)[slot] * step;
}

void DualSimplex::pivot(int row, int slot) {
    const int columns = columnCount();
    double* const pivotRow = tableauRow(row);
    const double inverse = 1 / pivotRow[slot];
    for (int other = 0; other < columns; ++other)
        pivotRow[other] *= -inverse;
    pivotRow[slot] = inverse;
    eliminate(tableauRow(0), row, pivotRow, slot, columns);
    eliminate(tableauRow(row + 1), rowCount() - row - 1, pivotRow, slot, columns);
    eliminate(reducedCosts_.data(), 1, pivotRow, slot, columns);

    std::swap(basic_[row], nonbasic_[slot]);
    variables_[basic_[row]].basic = true;
    variables_[basic_[row]].slot = row;
    variables_[nonbasic_[slot]].basic = false;
    variables_[nonbasic_[slot]].slot = slot;
}

double DualSimplex::multiplier(int row) const {
    const Variable& variable = variables_[columnCount() + row];
    if (provingRow_ < 0)
        return variable.basic ? 0 : reducedCosts_[variable.slot];
    if (variable.basic)
        return variable.slot == provingRow_ ? provingSign_ : 0;
    return -provingSign_ * tableau_[static_cast<std::size_t>(provingRow_) * nonbasic_.size() + variable.slot];
}

/// For any y, cost·x = y·Ax + (cost − Aᵀy)·x, and each term is least at one of its bounds.
double DualSimplex::provenBound(std::span<double> costs, double scale) const {
    const int columns = columnCount();
    double bound = 0;
    multiples_.clear();
    for (int row = 0; row < rowCount(); ++row) {
        const double weight = scale * multiplier(row);
        const double side = weight > 0 ? variables_[columns + row].lower : variables_[columns + row].upper;
        if (weight == 0 || std::isinf(side))
            continue;
        bound += weight * side - 1e-12 * std::abs(weight) * (1 + std::abs(side)); // Room for the rounding here.
        multiples_.push_back({matrix_.data() + static_cast<std::ptrdiff_t>(row) * columns, -weight});
    }
    addMultiples(costs.data(), multiples_, columns);
    for (int column = 0; column < columns; ++column)
        bound += std::min(costs[column] * variables_[column].lower, costs[column] * variables_[column].upper);
    return std::isfinite(bound) ? bound : -infinity;
}

} // namespace gridwright
