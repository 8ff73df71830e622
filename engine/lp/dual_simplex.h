#pragma once

#include "engine/model/basics.h"

#include <span>
#include <vector>

namespace gridwright {

/// A bounded dual simplex on a dense tableau, for LPs that gain their few rows one at a time (EGA paper, 4.3).
/// It takes microseconds where setting up GLPK takes milliseconds. Copying it saves its state.
class DualSimplex {
public:
    enum class Outcome {
        Optimal,
        Infeasible,
        CutOff, ///< The objective passed the cutoff.
        Failed, ///< It cycled or lost accuracy.
    };
    struct Multiple {
        const double* row = nullptr;
        double factor = 0;
    };

    /// Keeps its memory.
    void clear();
    /// Columns come before all rows, and their bounds are finite.
    void addColumn(double cost, double lower, double upper);
    /// lower ≤ coefficients · x ≤ upper
    void addRow(std::span<const double> coefficients, double lower, double upper);
    /// The new bounds hold the old ones, and are finite where those were.
    void widenRow(int row, double lower, double upper);

    /// Minimises, from the last basis.
    Outcome solve(double cutoff = infinity);

    int columnCount() const { return countOf(nonbasic_); }
    int rowCount() const { return countOf(basic_); }
    double objective() const { return objective_; }
    double value(int column) const { return variables_[column].value; }
    double activity(int row) const { return variables_[columnCount() + row].value; }
    /// The row's dual value, positive at its lower bound. After Outcome::Infeasible, its weight in the proof.
    double multiplier(int row) const;

    /// What no solution can cost less than, by the given costs of the columns. It is computed from the multipliers and
    /// the rows as they were given, so it holds however the pivots were rounded, and whatever the outcome was.
    /// `scale` turns the simplex's costs into these. Leaves each column's reduced cost in `costs`.
    double provenBound(std::span<double> costs, double scale = 1) const;

private:
    /// A column, or a row's activity.
    struct Variable {
        double lower = 0;
        double upper = 0;
        double value = 0;
        int slot = 0; ///< Its row in the tableau if basic; otherwise its column.
        bool basic = false;
    };

    double* tableauRow(int row) { return tableau_.data() + static_cast<std::ptrdiff_t>(row) * columnCount(); }
    int leavingRow() const;
    int enteringSlot(int row, double sign, double shortfall);
    void move(int slot, double step);
    void pivot(int row, int slot);

    std::vector<Variable> variables_;
    std::vector<int> basic_;
    std::vector<int> nonbasic_;
    std::vector<double> tableau_; ///< basic = tableau · nonbasic
    std::vector<double> matrix_;  ///< The rows as they were given.
    std::vector<double> reducedCosts_;
    std::vector<double> directions_; ///< Of each nonbasic variable's room: 1 up, −1 down, 0 fixed.

    // Scratch space.
    mutable std::vector<Multiple> multiples_;
    std::vector<double> rates_; ///< This and the next are by slot.
    std::vector<double> ratios_;
    std::vector<int> open_; ///< The slots that can help.
    std::vector<int> flips_;

    double objective_ = 0;
    int provingRow_ = -1;
    double provingSign_ = 0;
};

} // namespace gridwright
