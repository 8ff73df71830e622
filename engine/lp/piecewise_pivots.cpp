// The steps of the simplex whose state piecewise_simplex.cpp describes.
//
// A step takes the row or basic column that is furthest outside its bounds, and moves the multipliers so that only its
// own multiplier or price gives way. The dual value then rises at the rate of the violation. Each time that a column's
// price passes one of its slopes, the column goes to its next point, and that meets a part of the violation. The
// segment that can meet the rest becomes basic. A held row whose multiplier reaches 0 is passed or let go in the same
// way. If the violation outlasts them all, the direction proves that the LP is infeasible.
#include "engine/lp/piecewise_simplex.h"
#include "engine/model/vectorised.h"

#include <cmath>

namespace gridwright {
namespace {

constexpr double leastRate = 1e-10;

/// How far the step may go until each column's price reaches its next slope.
GRIDWRIGHT_VECTORISED void stepsToNextSlopes(const double* rates, const double* prices, const double* below,
                                             const double* above, int count, double* __restrict steps) {
    for (int column = 0; column < count; ++column) {
        const double rate = std::abs(rates[column]);
        const double roomUp = above[column] - prices[column];
        const double roomDown = prices[column] - below[column];
        const double step = std::max(rates[column] > 0 ? roomUp : roomDown, 0.0) / std::max(rate, leastRate);
        steps[column] = rate > leastRate ? step : std::numeric_limits<double>::infinity();
    }
}

} // namespace

PiecewiseSimplex::Outcome PiecewiseSimplex::solve() {
    for (int stepsLeft = 200 + 50 * countOf(watched_) + 2 * columnCount(); stepsLeft > 0; --stepsLeft) {
        correctBasics();
        leaving_ = findLeaving();
        if (leaving_.sign == 0) {
            if (correctBasics() <= tolerance_)
                return Outcome::Optimal;
            if (!refresh())
                return Outcome::Failed;
            continue;
        }
        findDirection(leaving_);
        collectBreakpoints();
        // A row that depends on the held ones can be off by rounding, with nothing to mend it.
        if (breakpoints_.empty() && leaving_.row >= 0 && leaving_.violation < 100 * usualTolerance_) {
            tolerance_ = 2 * leaving_.violation;
            continue;
        }
        const std::optional<Breakpoint> entering = findEntering(leaving_.violation);
        if (!entering)
            return Outcome::Infeasible;
        pivot(leaving_, *entering);
    }
    return Outcome::Failed;
}

PiecewiseSimplex::Leaving PiecewiseSimplex::findLeaving() const {
    Leaving worst{.violation = tolerance_};
    for (int place = 0; place < countOf(watched_); ++place) {
        const Watched& row = watched_[place];
        const double below = row.row->lower - row.activity;
        if (const double violation = std::max(below, row.activity - row.row->upper);
            violation > worst.violation && row.side == 0)
            worst = {place, -1, below > 0 ? 1.0 : -1.0, violation};
    }
    for (int place = 0; place < countOf(basic_); ++place) {
        const Column& own = columns_[basic_[place]];
        const double value = values_[basic_[place]];
        const double above = value - own.size * points_[own.place + 1];
        if (const double violation = std::max(above, own.size * points_[own.place] - value);
            violation > worst.violation)
            worst = {-1, place, above > 0 ? 1.0 : -1.0, violation};
    }
    return worst;
}

/// Finds the rates at which multipliers and prices move. A leaving column is put to rest, so that it can enter again
/// with its next segment.
void PiecewiseSimplex::findDirection(const Leaving& leaving) {
    priceRates_.assign(columns_.size(), 0);
    if (leaving.row >= 0) {
        const Watched& row = watched_[leaving.row];
        byColumn_.resize(basic_.size());
        for (int place = 0; place < countOf(basic_); ++place)
            byColumn_[place] = -leaving.sign * entry(row, basic_[place]);
        inverse_.solveTransposed(byColumn_, multiplierRates_);
        addMultiple(priceRates_, row, leaving.sign);
    } else {
        const std::span<const double> own = inverse_.of(leaving.basic);
        multiplierRates_.resize(own.size());
        std::ranges::transform(own, multiplierRates_.begin(), [&](double rate) { return leaving.sign * rate; });
        const int column = basic_[leaving.basic];
        isBasic_[column] = 0;
        rest(column, columns_[column].place + (leaving.sign > 0 ? 1 : 0));
        setValue(column, columns_[column].size * points_[columns_[column].place]);
    }
    for (int place = 0; place < countOf(held_); ++place) {
        if (multiplierRates_[place] != 0)
            addMultiple(priceRates_, watched_[held_[place]], multiplierRates_[place]);
    }
}

void PiecewiseSimplex::collectBreakpoints() {
    steps_.resize(columns_.size());
    stepsToNextSlopes(priceRates_.data(), prices_.data(), slopesBelow_.data(), slopesAbove_.data(), columnCount(),
                      steps_.data());
    breakpoints_.resize(columns_.size() + held_.size());
    int count = 0;
    for (int column = 0; column < columnCount(); ++column) {
        breakpoints_[count] = {steps_[column], column};
        count += steps_[column] < infinity ? 1 : 0;
    }
    for (int place = 0; place < countOf(held_); ++place) {
        const Watched& row = watched_[held_[place]];
        if (const double rate = -row.side * multiplierRates_[place];
            rate > leastRate && row.row->lower < row.row->upper)
            breakpoints_[count++] = {std::max(row.side * row.multiplier, 0.0) / rate, -1 - place};
    }
    breakpoints_.resize(count);
}

std::optional<PiecewiseSimplex::Breakpoint> PiecewiseSimplex::findEntering(double violation) {
    constexpr int scansBeforeHeap = 5; // Most steps end within these, and a scan is cheaper than making a heap.
    const auto isLater = [](const Breakpoint& a, const Breakpoint& b) { return a.step > b.step; };
    lastStep_ = 0;
    unmet_ = violation;
    for (int passed = 0; !breakpoints_.empty(); ++passed) {
        if (passed == scansBeforeHeap)
            std::ranges::make_heap(breakpoints_, isLater);
        if (passed < scansBeforeHeap)
            std::swap(*std::ranges::min_element(breakpoints_, {}, &Breakpoint::step), breakpoints_.back());
        else
            std::ranges::pop_heap(breakpoints_, isLater);
        const Breakpoint next = breakpoints_.back();
        breakpoints_.pop_back();
        lastStep_ = next.step;
        if (next.index < 0) {
            Watched& row = watched_[held_[-1 - next.index]];
            unmet_ -= std::abs(multiplierRates_[-1 - next.index]) * (row.row->upper - row.row->lower);
            if (unmet_ <= tolerance_)
                return next;
            row.side = -row.side;
            continue;
        }
        const Column& own = columns_[next.index];
        const double rate = priceRates_[next.index];
        const int place = own.place + (rate > 0 ? 1 : -1);
        unmet_ -= rate * own.size * (points_[place] - points_[own.place]);
        if (unmet_ <= tolerance_)
            return next;
        rest(next.index, place);
        setValue(next.index, own.size * points_[place]);
        if (const double slope = (rate > 0 ? slopesAbove_ : slopesBelow_)[next.index]; std::isfinite(slope)) {
            breakpoints_.push_back({std::max((slope - prices_[next.index]) / rate, next.step), next.index});
            if (passed >= scansBeforeHeap)
                std::ranges::push_heap(breakpoints_, isLater);
        }
    }
    return std::nullopt;
}

void PiecewiseSimplex::pivot(const Leaving& leaving, const Breakpoint& entering) {
    addScaled(prices_.data(), priceRates_.data(), entering.step, columnCount());
    for (int place = 0; place < countOf(held_); ++place)
        watched_[held_[place]].multiplier += entering.step * multiplierRates_[place];
    if (leaving.row >= 0) {
        watched_[leaving.row].multiplier = leaving.sign * entering.step;
        watched_[leaving.row].side = leaving.sign > 0 ? 1 : -1;
        for (double& rate : multiplierRates_)
            rate *= -leaving.sign; // Now the row, as the inverse takes it.
    }
    if (entering.index < 0) {
        const int place = -1 - entering.index;
        watched_[held_[place]].multiplier = 0;
        watched_[held_[place]].side = 0;
        if (leaving.row >= 0) {
            inverse_.replaceRow(place, multiplierRates_);
            held_[place] = leaving.row;
            return;
        }
        inverse_.shrink(place, leaving.basic);
        held_[place] = held_.back();
        held_.pop_back();
        basic_[leaving.basic] = basic_.back();
        basic_.pop_back();
        return;
    }
    const int column = entering.index;
    columns_[column].place -= priceRates_[column] < 0 ? 1 : 0;
    isBasic_[column] = 1;
    slopesBelow_[column] = -infinity;
    slopesAbove_[column] = infinity;
    if (leaving.row < 0 && basic_[leaving.basic] == column)
        return;
    byRow_.resize(held_.size());
    for (int place = 0; place < countOf(held_); ++place)
        byRow_[place] = entry(watched_[held_[place]], column);
    inverse_.solve(byRow_, byColumn_);
    if (leaving.row < 0) {
        inverse_.replaceColumn(leaving.basic, byColumn_);
        basic_[leaving.basic] = column;
        return;
    }
    inverse_.grow(multiplierRates_, byColumn_, leaving.sign * priceRates_[column]);
    held_.push_back(leaving.row);
    basic_.push_back(column);
}

void PiecewiseSimplex::followProof(double gain) {
    const double step = lastStep_ + gain / unmet_;
    for (int place = 0; place < countOf(held_); ++place) {
        if (std::abs(multiplierRates_[place]) > leastRate)
            watched_[held_[place]].multiplier += step * multiplierRates_[place];
    }
    if (leaving_.row >= 0)
        watched_[leaving_.row].multiplier = leaving_.sign * step;
}

} // namespace gridwright
