#pragma once

#include "engine/model/basics.h"

#include <span>

namespace gridwright {

/// An LP whose steps are tied together only by a few levels, which each step takes over from the one before, and the
/// first from the last. Every column lies between 0 and a positive upper bound.
struct ChainLp {
    struct Step {
        /// Its own rows come first. Then each level has one: matrix · x + level − kept · level before = side.
        std::vector<double> sides;
        std::vector<double> matrix; ///< Row by row.
        std::vector<double> costs;
        std::vector<double> uppers;
        std::vector<double> kept; ///< By level.

        int rowCount() const { return countOf(sides); }
        int columnCount() const { return countOf(costs); }
    };

    std::vector<Step> steps;
    std::vector<double> levelUppers;
};

/// The factors of A · D · Aᵀ for a ChainLp, in time that grows in proportion to its steps.
///
/// Columns come step by step, each step's followed by its levels. Then come the levels that pass from the last step to
/// the first, and a row for each that makes it equal to the last step's.
class ChainFactors {
public:
    void analyse(const ChainLp& lp);
    /// `weights` is the diagonal of D.
    void factorise(std::span<const double> weights);
    void solve(std::span<double> values) const;

    int firstColumn(int step) const { return firstColumns_[step]; }
    int firstRow(int step) const { return firstRows_[step]; }
    int columnCount() const { return firstColumns_.back() + levels_; }
    int rowCount() const { return firstRows_.back() + levels_; }
    /// A · columns
    void multiply(std::span<const double> columns, std::span<double> rows) const;
    /// Aᵀ · rows
    void multiplyTransposed(std::span<const double> rows, std::span<double> columns) const;

private:
    int stepCount() const { return countOf(lp_->steps); }
    /// These two take the step after the last for the levels that pass to the first.
    int levelRow(int step) const { return (step < stepCount() ? firstRows_[step + 1] : rowCount()) - levels_; }
    int levelColumn(int step) const { return (step < stepCount() ? firstColumns_[step + 1] : columnCount()) - levels_; }
    double keptIn(int step, int level) const { return step < stepCount() ? lp_->steps[step].kept[level] : 1; }
    void assemble(int step, std::span<const double> weights);
    void eliminate(int size, int count, double* factors);

    const ChainLp* lp_ = nullptr;
    int levels_ = 0;
    std::vector<int> firstColumns_;
    std::vector<int> firstRows_;
    std::vector<std::size_t> firstFactors_;
    std::vector<double> factors_;
    std::vector<double> front_; ///< Its lower triangle, column by column.
    std::vector<double> rest_;  ///< What the steps so far leave on the next levels and the passing ones.
    std::vector<double> diagonal_;
    std::vector<double> scratch_;
};

/// Mehrotra's interior-point method for a ChainLp.
class ChainSolver {
public:
    /// The LP must outlive its solution.
    void start(const ChainLp& lp);
    /// Goes on until the rows hold within `tolerance`, and the cost is within `gap` of the least. False if it cannot.
    bool solve(double tolerance, double gap);

    // Of the best point so far.
    double residual() const { return bestResidual_; }
    double value(int step, int column) const { return valueScale_ * best_.values[factors_.firstColumn(step) + column]; }
    double level(int step, int level) const { return value(step, lp_->steps[step].columnCount() + level); }
    double multiplier(int step, int row) const { return costScale_ * best_.multipliers[factors_.firstRow(step) + row]; }

private:
    /// x, y, and the multipliers of the columns' lower and upper bounds.
    struct Point {
        std::vector<double> values;
        std::vector<double> multipliers;
        std::vector<double> lowers;
        std::vector<double> uppers;
    };

    /// How many times the tolerance or the gap is missed, whichever is more.
    double measure(double tolerance, double gap);
    void findDirection(double target, bool corrects);
    std::pair<double, double> stepLengths() const;
    void iterate();

    const ChainLp* lp_ = nullptr;
    ChainFactors factors_;
    double valueScale_ = 1;
    double costScale_ = 1;
    std::vector<double> costs_;
    std::vector<double> bounds_;
    std::vector<double> sides_;
    Point point_;
    Point best_;
    Point direction_;
    double residual_ = 0; ///< How far the worst row is off.
    double bestResidual_ = 0;
    std::vector<double> rooms_; ///< Below the upper bounds.
    std::vector<double> reducedCosts_;
    std::vector<double> residuals_;
    std::vector<double> weights_;
    std::vector<double> pulls_;
    std::vector<double> scratch_;
};

} // namespace gridwright
