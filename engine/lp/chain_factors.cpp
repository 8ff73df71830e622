// A frontal LDLᵀ. The front of a step holds its own rows, the next step's levels, and the levels that pass from the
// last step to the first. The own rows are eliminated, and what that leaves on the others goes into the next front.
#include "engine/lp/chain_lp.h"

namespace gridwright {
namespace {

double sumOfProducts(const double* a, const double* b, int count) {
    double even = 0;
    double odd = 0;
    for (int i = 0; i + 1 < count; i += 2) {
        even += a[i] * b[i];
        odd += a[i + 1] * b[i + 1];
    }
    return even + odd + (count % 2 == 1 ? a[count - 1] * b[count - 1] : 0);
}

void subtractMultiple(double* __restrict target, const double* __restrict source, double factor, int count) {
    for (int i = 0; i < count; ++i)
        target[i] -= factor * source[i];
}

template <class Number>
Number* lineOf(Number* matrix, int line, int length) {
    return matrix + static_cast<std::ptrdiff_t>(line) * length;
}

} // namespace

void ChainFactors::analyse(const ChainLp& lp) {
    lp_ = &lp;
    levels_ = countOf(lp.levelUppers);
    firstColumns_ = firstRows_ = {0};
    firstFactors_ = {0};
    for (const ChainLp::Step& step : lp.steps) {
        firstColumns_.push_back(firstColumns_.back() + step.columnCount() + levels_);
        firstRows_.push_back(firstRows_.back() + step.rowCount());
        firstFactors_.push_back(firstFactors_.back() + step.sides.size() * (step.rowCount() + 2 * levels_));
    }
    factors_.resize(firstFactors_.back() + lp.levelUppers.size() * lp.levelUppers.size());
}

void ChainFactors::multiply(std::span<const double> columns, std::span<double> rows) const {
    std::fill_n(rows.begin() + firstRows_.back(), levels_, 0);
    for (int step = 0; step < stepCount(); ++step) {
        const ChainLp::Step& own = lp_->steps[step];
        for (int row = 0; row < own.rowCount(); ++row)
            rows[firstRows_[step] + row] = sumOfProducts(lineOf(own.matrix.data(), row, own.columnCount()),
                                                         &columns[firstColumns_[step]], own.columnCount());
    }
    for (int step = 0; step <= stepCount(); ++step) {
        const int before = levelColumn(step > 0 ? step - 1 : stepCount());
        for (int level = 0; level < levels_; ++level)
            rows[levelRow(step) + level] +=
                columns[levelColumn(step) + level] - keptIn(step, level) * columns[before + level];
    }
}

void ChainFactors::multiplyTransposed(std::span<const double> rows, std::span<double> columns) const {
    std::ranges::fill(columns, 0);
    for (int step = 0; step < stepCount(); ++step) {
        const ChainLp::Step& own = lp_->steps[step];
        for (int row = 0; row < own.rowCount(); ++row)
            subtractMultiple(&columns[firstColumns_[step]], lineOf(own.matrix.data(), row, own.columnCount()),
                             -rows[firstRows_[step] + row], own.columnCount());
    }
    for (int step = 0; step <= stepCount(); ++step) {
        const int next = step < stepCount() ? step + 1 : 0;
        for (int level = 0; level < levels_; ++level)
            columns[levelColumn(step) + level] =
                rows[levelRow(step) + level] - keptIn(next, level) * rows[levelRow(next) + level];
    }
}

void ChainFactors::assemble(int step, std::span<const double> weights) {
    const ChainLp::Step& own = lp_->steps[step];
    const int rows = own.rowCount();
    const int columns = own.columnCount();
    const int size = rows + 2 * levels_;
    front_.assign(static_cast<std::size_t>(size) * size, 0);
    const auto at = [&](int row, int column) -> double& { return lineOf(front_.data(), column, size)[row]; };
    scratch_.resize(columns);
    for (int column = 0; column < rows; ++column) {
        const double* const entries = lineOf(own.matrix.data(), column, columns);
        std::transform(entries, entries + columns, &weights[firstColumns_[step]], scratch_.begin(), std::multiplies());
        for (int row = column; row < rows; ++row)
            at(row, column) = sumOfProducts(scratch_.data(), lineOf(own.matrix.data(), row, columns), columns);
    }
    const int first = rows - levels_;
    const auto placeOf = [&](int index) { return index < levels_ ? first + index : rows + index; };
    for (int column = 0; column < 2 * levels_; ++column) {
        for (int row = column; row < 2 * levels_; ++row)
            at(placeOf(row), placeOf(column)) += lineOf(rest_.data(), column, 2 * levels_)[row];
    }
    const int next = rows + (step + 1 < stepCount() ? 0 : levels_);
    for (int level = 0; level < levels_; ++level) {
        const double weight = weights[levelColumn(step) + level];
        const double kept = keptIn(step + 1, level);
        at(first + level, first + level) += weight;
        at(next + level, first + level) -= kept * weight;
        at(next + level, next + level) += kept * kept * weight;
    }
}

/// Keeps each column of L, with the inverse of its pivot on the diagonal. A row whose pivot is lost in rounding depends
/// on the others, and is left out.
void ChainFactors::eliminate(int size, int count, double* factors) {
    diagonal_.resize(count);
    for (int column = 0; column < count; ++column)
        diagonal_[column] = lineOf(front_.data(), column, size)[column];
    for (int column = 0; column < count; ++column, factors += size) {
        const double* const own = lineOf(front_.data(), column, size);
        const double inverse = factors[column] = own[column] > 1e-15 * diagonal_[column] + 1e-20 ? 1 / own[column] : 0;
        for (int row = column + 1; row < size; ++row) {
            factors[row] = inverse * own[row];
            if (factors[row] != 0)
                subtractMultiple(lineOf(front_.data(), row, size) + row, own + row, factors[row], size - row);
        }
    }
}

void ChainFactors::factorise(std::span<const double> weights) {
    const int pair = 2 * levels_;
    rest_.assign(static_cast<std::size_t>(pair) * pair, 0);
    for (int level = 0; level < levels_; ++level) {
        const double weight = weights[levelColumn(stepCount()) + level];
        const double kept = keptIn(0, level);
        lineOf(rest_.data(), level, pair)[level] = kept * kept * weight;
        lineOf(rest_.data(), level, pair)[levels_ + level] = -kept * weight;
        lineOf(rest_.data(), levels_ + level, pair)[levels_ + level] = weight;
    }
    for (int step = 0; step < stepCount(); ++step) {
        const int rows = lp_->steps[step].rowCount();
        assemble(step, weights);
        eliminate(rows + pair, rows, &factors_[firstFactors_[step]]);
        for (int column = 0; column < pair; ++column)
            std::copy_n(lineOf(front_.data(), rows + column, rows + pair) + rows, pair,
                        lineOf(rest_.data(), column, pair));
    }
    for (int column = 0; column < levels_; ++column)
        std::copy_n(lineOf(rest_.data(), levels_ + column, pair) + levels_, levels_,
                    lineOf(front_.data(), column, levels_));
    eliminate(levels_, levels_, &factors_[firstFactors_.back()]);
}

void ChainFactors::solve(std::span<double> values) const {
    double* const passing = &values[firstRows_.back()];
    const auto visit = [&](int step, bool isForward) {
        const bool isLast = step == stepCount();
        const int rows = isLast ? levels_ : lp_->steps[step].rowCount();
        const int others = isLast ? 0 : levels_;
        double* const own = &values[firstRows_[step]];
        double* const next = isLast ? passing : &values[levelRow(step + 1)];
        for (int done = 0; done < rows; ++done) {
            const int row = isForward ? done : rows - 1 - done;
            const double* const column = lineOf(&factors_[firstFactors_[step]], row, rows + 2 * others);
            if (isForward) {
                subtractMultiple(own + row + 1, column + row + 1, own[row], rows - row - 1);
                subtractMultiple(next, column + rows, own[row], others);
                subtractMultiple(passing, column + rows + others, own[row], others);
                own[row] *= column[row];
            } else {
                own[row] -= sumOfProducts(own + row + 1, column + row + 1, rows - row - 1) +
                            sumOfProducts(next, column + rows, others) +
                            sumOfProducts(passing, column + rows + others, others);
            }
        }
    };
    for (int step = 0; step <= stepCount(); ++step)
        visit(step, true);
    for (int step = stepCount(); step >= 0; --step)
        visit(step, false);
}

} // namespace gridwright
