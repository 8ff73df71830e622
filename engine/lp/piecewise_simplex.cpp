// The state of the simplex, and what it proves. piecewise_pivots.cpp has its steps.
//
// Some rows are held at a bound, and as many columns are basic; M is the matrix of those rows and columns. With the
// rows' multipliers y, a column's price is y · A. A basic column's price is the slope of its segment. Any other rests
// at the point where its slopes pass its price, and so where cost − price · x is least.
//
// None of that depends on the columns' sizes. After they change, the basis is still dual feasible, and one solve with M
// gives the new values. Mostly they are within their bounds, or a few steps away.
#include "engine/lp/piecewise_simplex.h"

#include "engine/lp/dense.h"
#include "engine/model/random.h"

#include <cmath>

namespace gridwright {

void PiecewiseSimplex::clear(double tie, double tolerance) {
    for (std::vector<double>* list : {&points_, &slopes_, &costs_, &values_, &prices_, &slopesBelow_, &slopesAbove_})
        list->clear();
    columns_.clear();
    isBasic_.clear();
    watched_.clear();
    held_.clear();
    basic_.clear();
    inverse_.clear();
    sharedCount_ = 0;
    tie_ = tie;
    usualTolerance_ = tolerance_ = tolerance;
}

int PiecewiseSimplex::addColumn(std::span<const double> points, std::span<const double> slopes, double firstCost) {
    const int column = columnCount();
    const int first = countOf(points_);
    // A tiny cost on |x|, different for each column, breaks the ties at which a simplex goes in circles.
    const double tilt = tie_ * Random(static_cast<std::uint64_t>(column)).uniform(0.5, 1);
    columns_.push_back({first, first + countOf(slopes), first, 1, tilt});
    points_.insert(points_.end(), points.begin(), points.end());
    slopes_.insert(slopes_.end(), slopes.begin(), slopes.end());
    slopes_.push_back(infinity);
    costs_.push_back(firstCost);
    for (int segment = 0; segment < countOf(slopes); ++segment)
        costs_.push_back(costs_.back() + slopes[segment] * (points[segment + 1] - points[segment]));
    for (std::vector<double>* list : {&values_, &prices_, &slopesBelow_, &slopesAbove_})
        list->push_back(0);
    isBasic_.push_back(0);
    settle(column);
    return column;
}

void PiecewiseSimplex::watch(const Row& row, int firstOwn) {
    Watched& own = watched_.emplace_back(Watched{&row, firstOwn});
    own.activity = activityOf(own);
}

bool PiecewiseSimplex::isWatched(const Row& row) const {
    return std::ranges::find(watched_, &row, &Watched::row) != watched_.end();
}

double PiecewiseSimplex::entry(const Watched& row, int column) const {
    const std::vector<double>& coefficients = row.row->coefficients;
    if (column < sharedCount_)
        return coefficients[column];
    const int place = sharedCount_ + column - row.firstOwn;
    return place >= sharedCount_ && place < countOf(coefficients) ? coefficients[place] : 0;
}

void PiecewiseSimplex::addMultiple(std::span<double> target, const Watched& row, double factor) const {
    const std::vector<double>& coefficients = row.row->coefficients;
    addScaled(target.data(), coefficients.data(), factor, sharedCount_);
    if (const int ownCount = countOf(coefficients) - sharedCount_; ownCount > 0)
        addScaled(target.data() + row.firstOwn, coefficients.data() + sharedCount_, factor, ownCount);
}

double PiecewiseSimplex::activityOf(const Watched& row) const {
    const std::vector<double>& coefficients = row.row->coefficients;
    const int ownCount = countOf(coefficients) - sharedCount_;
    return dotProduct(coefficients.data(), values_.data(), sharedCount_) +
           (ownCount > 0 ? dotProduct(coefficients.data() + sharedCount_, values_.data() + row.firstOwn, ownCount) : 0);
}

double PiecewiseSimplex::slopeFrom(const Column& column, int place) const {
    return slopes_[place] + (points_[place] < 0 ? -column.tilt : column.tilt);
}

/// A column without size has no price at which it would move.
void PiecewiseSimplex::rest(int column, int place) {
    Column& own = columns_[column];
    own.place = place;
    slopesBelow_[column] = place > own.first && own.size > 0 ? slopeFrom(own, place - 1) : -infinity;
    slopesAbove_[column] = own.size > 0 ? slopeFrom(own, place) : infinity;
}

/// Puts a nonbasic column where its price says, without telling the rows.
void PiecewiseSimplex::settle(int column) {
    const Column& own = columns_[column];
    int place = own.place;
    while (place < own.last && slopeFrom(own, place) < prices_[column])
        ++place;
    while (place > own.first && slopeFrom(own, place - 1) > prices_[column])
        --place;
    rest(column, place);
    values_[column] = own.size * points_[place];
}

void PiecewiseSimplex::setValue(int column, double value) {
    if (const double change = value - values_[column]; change != 0) {
        values_[column] = value;
        for (Watched& row : watched_)
            row.activity += entry(row, column) * change;
    }
}

void PiecewiseSimplex::resize(std::span<const double> sizes) {
    constexpr int mostIdle = 6;
    for (int column = 0; column < sharedCount_; ++column) {
        Column& own = columns_[column];
        const bool wakesOrSleeps = (own.size > 0) != (sizes[column] > 0);
        own.size = sizes[column];
        if (isBasic_[column] != 0)
            continue;
        if (wakesOrSleeps)
            settle(column);
        else
            values_[column] = own.size * points_[own.place];
    }
    for (int place = countOf(watched_) - 1; place >= 0; --place) {
        Watched& row = watched_[place];
        row.idle = row.side == 0 ? row.idle + 1 : 0;
        if (row.idle <= mostIdle) {
            row.activity = activityOf(row);
            continue;
        }
        row = watched_.back();
        watched_.pop_back();
        std::ranges::replace(held_, countOf(watched_), place);
    }
    tolerance_ = usualTolerance_;
}

/// Brings the held rows to their bounds. Returns how far the furthest was off.
double PiecewiseSimplex::correctBasics() {
    double furthest = 0;
    byRow_.resize(held_.size());
    for (int place = 0; place < countOf(held_); ++place) {
        const Watched& row = watched_[held_[place]];
        byRow_[place] = (row.side > 0 ? row.row->lower : row.row->upper) - row.activity;
        furthest = std::max(furthest, std::abs(byRow_[place]));
    }
    if (furthest <= usualTolerance_ / 100)
        return furthest;
    inverse_.solve(byRow_, byColumn_);
    for (int place = 0; place < countOf(basic_); ++place)
        values_[basic_[place]] += byColumn_[place];
    for (Watched& row : watched_) {
        double change = 0;
        for (int place = 0; place < countOf(basic_); ++place)
            change += entry(row, basic_[place]) * byColumn_[place];
        row.activity += change;
    }
    return furthest;
}

void PiecewiseSimplex::reprice() {
    std::ranges::fill(prices_, 0);
    for (const Watched& row : watched_) {
        if (row.multiplier != 0)
            addMultiple(prices_, row, row.multiplier);
    }
}

bool PiecewiseSimplex::refresh() {
    std::vector<double> matrix;
    matrix.reserve(held_.size() * held_.size());
    for (const int row : held_) {
        for (const int column : basic_)
            matrix.push_back(entry(watched_[row], column));
    }
    if (!inverse_.invert(matrix, countOf(held_)))
        return false;
    byColumn_.clear();
    for (const int column : basic_)
        byColumn_.push_back(slopeFrom(columns_[column], columns_[column].place));
    inverse_.solveTransposed(byColumn_, byRow_);
    for (int place = 0; place < countOf(held_); ++place) {
        Watched& row = watched_[held_[place]];
        row.multiplier = byRow_[place];
        if (row.side * row.multiplier < -tie_ && std::isfinite(row.row->upper - row.row->lower))
            row.side = -row.side;
    }
    reprice();
    for (int column = 0; column < columnCount(); ++column) {
        if (isBasic_[column] == 0)
            settle(column);
    }
    for (Watched& row : watched_)
        row.activity = activityOf(row);
    return true;
}

double PiecewiseSimplex::cost() const {
    double total = 0;
    for (int column = 0; column < columnCount(); ++column) {
        const Column& own = columns_[column];
        total += own.size * costs_[own.place];
        if (isBasic_[column] != 0)
            total += slopes_[own.place] * (values_[column] - own.size * points_[own.place]);
    }
    return total;
}

/// For any y, cost(x) = y · Ax + (cost(x) − price · x), and each term is least at a bound or at a point.
PiecewiseSimplex::DualValue PiecewiseSimplex::dualValue() {
    reprice();
    DualValue value;
    for (int column = 0; column < columnCount(); ++column) {
        const Column& own = columns_[column];
        const double price = prices_[column];
        int place = own.place;
        while (slopes_[place] < price)
            ++place;
        while (place > own.first && slopes_[place - 1] > price)
            --place;
        (column < sharedCount_ ? value.shared : value.total) += own.size * (costs_[place] - price * points_[place]);
    }
    value.total += value.shared;
    for (const Watched& row : watched_) {
        if (row.multiplier != 0)
            value.total += row.multiplier * (row.multiplier > 0 ? row.row->lower : row.row->upper);
    }
    return value;
}

} // namespace gridwright
