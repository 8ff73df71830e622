#pragma once

#include "engine/lp/basis_inverse.h"

#include <span>

namespace gridwright {

/// A dual simplex for a series of LPs that differ only in their columns' sizes, and in which few rows bind. Each column
/// has a convex, piecewise linear cost. Rows are watched from when they are found broken until they have long been
/// idle.
class PiecewiseSimplex {
public:
    enum class Outcome { Optimal, Infeasible, Failed };

    /// lower ≤ coefficients · x ≤ upper. The coefficients are those of the shared columns, and then of any of its own.
    struct Row {
        std::vector<double> coefficients;
        double lower = 0;
        double upper = 0;
        int id = 0;
    };
    struct Watched {
        const Row* row = nullptr;
        int firstOwn = 0; ///< The first of its own columns.
        double activity = 0;
        double multiplier = 0; ///< Positive at the lower bound.
        int side = 0;          ///< 1 if it is held at its lower bound, −1 at its upper, and 0 if it is free.
        int idle = 0;          ///< The LPs since it was last held.
    };
    struct DualValue {
        double total = 0;  ///< No solution costs less, however the pivots were rounded.
        double shared = 0; ///< The part of the shared columns: the least of their cost less price times value.
    };

    /// Costs that differ by less than `tie` count as equal. Rows and columns may pass their bounds by `tolerance`.
    void clear(double tie, double tolerance);
    /// The column costs `firstCost` at its first point, and each slope leads to the next point. Returns its number.
    int addColumn(std::span<const double> points, std::span<const double> slopes, double firstCost = 0);
    /// The columns so far are shared by all rows.
    void endSharedColumns() { sharedCount_ = columnCount(); }
    /// The row must outlive its being watched.
    void watch(const Row& row, int firstOwn);
    bool isWatched(const Row& row) const;

    /// Turns to the next LP, in which each shared column's points and costs are multiplied by its size.
    void resize(std::span<const double> sizes);
    Outcome solve();
    /// Clears the rounding that the pivots have gathered. False if the basis is singular.
    bool refresh();
    /// After Outcome::Infeasible: moves the multipliers until they prove that much more. Only clear() can follow.
    void followProof(double gain);

    int columnCount() const { return countOf(values_); }
    std::span<const double> values() const { return values_; }
    std::span<const Watched> rows() const { return watched_; }
    /// What rows may now pass their bounds by.
    double tolerance() const { return tolerance_; }
    double cost() const;
    DualValue dualValue();

private:
    struct Column {
        int first = 0; ///< This and the next two are places in points_.
        int last = 0;
        int place = 0; ///< The point at which it rests or, if it is basic, at which its segment begins.
        double size = 1;
        double tilt = 0;
    };
    /// The row or basic column that is furthest outside its bounds.
    struct Leaving {
        int row = -1;   ///< In watched_.
        int basic = -1; ///< In basic_.
        double sign = 0;
        double violation = 0;
    };
    /// Where a step passes a column's point, or a held row's multiplier reaches 0.
    struct Breakpoint {
        double step = 0;
        int index = 0; ///< A column, or −1 − a place in held_.
    };

    double entry(const Watched& row, int column) const;
    void addMultiple(std::span<double> target, const Watched& row, double factor) const;
    double activityOf(const Watched& row) const;
    double slopeFrom(const Column& column, int place) const;
    void rest(int column, int place);
    void settle(int column);
    void setValue(int column, double value);
    void reprice();
    double correctBasics();

    Leaving findLeaving() const;
    void findDirection(const Leaving& leaving);
    void collectBreakpoints();
    std::optional<Breakpoint> findEntering(double violation);
    void pivot(const Leaving& leaving, const Breakpoint& entering);

    // By point. A slope leads from its point to the next.
    std::vector<double> points_;
    std::vector<double> slopes_;
    std::vector<double> costs_;

    // By column. It rests where its price lies between the slopes on either side; those of a basic one are infinite.
    std::vector<Column> columns_;
    std::vector<double> values_;
    std::vector<double> prices_;
    std::vector<double> slopesBelow_;
    std::vector<double> slopesAbove_;
    std::vector<std::uint8_t> isBasic_;
    int sharedCount_ = 0;

    std::vector<Watched> watched_;
    std::vector<int> held_;  ///< Places in watched_.
    std::vector<int> basic_; ///< As many columns.
    BasisInverse inverse_;
    double tie_ = 0;
    double usualTolerance_ = 0;
    double tolerance_ = 0;

    // The step in hand.
    Leaving leaving_;
    std::vector<double> multiplierRates_; ///< By place in held_.
    std::vector<double> priceRates_;
    std::vector<double> steps_;
    std::vector<Breakpoint> breakpoints_;
    double lastStep_ = 0;
    double unmet_ = 0; ///< What is left of the violation after the last breakpoint.
    std::vector<double> byRow_;
    std::vector<double> byColumn_;
};

} // namespace gridwright
