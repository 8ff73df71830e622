#include "engine/transmission/exact/master.h"

#include "engine/transmission/exact/price_sum.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

Master::Master(const Problem& problem) : problem_(problem), box_(problem) {
    double total = 0;
    for (int cell = 0; cell < box_.cellCount(); ++cell)
        total += std::abs(cellCosts_.emplace_back(cellCost(problem, cell)));
    if (total > 0)
        costScale_ = total / box_.cellCount();
}

void Master::reset(const Box& box) {
    box_ = box;
    simplex_.clear();
    cells_.clear();
    rows_.clear();
    columnOf_.assign(box.cellCount(), -1);
    point_.resize(box.cellCount());
    fixedCost_ = 0;
    for (int cell = 0; cell < box.cellCount(); ++cell) {
        point_[cell] = box.lower(cell);
        fixedCost_ += cellCosts_[cell] * box.lower(cell);
        if (box.room(cell) > 0) {
            columnOf_[cell] = countOf(cells_);
            cells_.push_back(cell);
            simplex_.addColumn(cellCosts_[cell] / costScale_, 0, box.room(cell));
        }
    }
}

void Master::add(std::shared_ptr<const Cut> cut) {
    if (!cut->isCovering)
        return addSigned(*cut, cut);
    // Deeper in the tree less is left to cover, and no project need count for more than that.
    const double shortfall = cut->shortfall(box_) - 1e-9;
    if (shortfall <= 1e-6)
        return;
    coefficients_.assign(cells_.size(), 0);
    for (const Cut::Entry& entry : cut->entries) {
        if (const int column = columnOf_[entry.cell]; column >= 0)
            coefficients_[column] = std::min(entry.coefficient / shortfall, 1.0);
    }
    addRow({std::move(cut), 1});
}

/// Scaled so that its largest coefficient is 1.
void Master::addSigned(const Cut& cut, std::shared_ptr<const Cut> kept) {
    double largest = std::numeric_limits<double>::min();
    for (const Cut::Entry& entry : cut.entries)
        largest = std::max(largest, std::abs(entry.coefficient));
    coefficients_.assign(cells_.size(), 0);
    for (const Cut::Entry& entry : cut.entries) {
        if (const int column = columnOf_[entry.cell]; column >= 0)
            coefficients_[column] = entry.coefficient / largest;
    }
    addRow({std::move(kept), cut.shortfall(box_) / largest});
}

void Master::addRow(Row row) {
    simplex_.addRow(coefficients_, row.least, infinity);
    rows_.push_back(std::move(row));
}

bool Master::addStageOrderRows() {
    const int before = countOf(rows_);
    for (int later = problem_.projectCount(); later < box_.cellCount(); ++later) {
        const int earlier = later - problem_.projectCount();
        if (point_[earlier] <= point_[later] + 1e-6 || columnOf_[earlier] < 0 || columnOf_[later] < 0)
            continue;
        addSigned({.entries = {{later, 1}, {earlier, -1}}, .isCovering = false}, nullptr);
    }
    return countOf(rows_) > before;
}

bool Master::solve(double cutoff) {
    using Outcome = DualSimplex::Outcome;
    Outcome outcome = Outcome::Optimal;
    do {
        outcome = simplex_.solve((cutoff - fixedCost_) / costScale_ + 1e-6);
        for (int column = 0; column < countOf(cells_); ++column)
            point_[cells_[column]] = box_.lower(cells_[column]) + simplex_.value(column);
    } while (outcome == Outcome::Optimal && addStageOrderRows());

    if (outcome == Outcome::Infeasible && dualValue(false) > 1e-9) {
        bound_ = infinity;
        return true;
    }
    bound_ = fixedCost_ + dualValue(true);
    return outcome == Outcome::Optimal || bound_ > cutoff;
}

/// Without the costs, a positive value proves infeasibility.
double Master::dualValue(bool withCosts) {
    const int columns = countOf(cells_);
    reducedCosts_.resize(columns);
    for (int column = 0; column < columns; ++column)
        reducedCosts_[column] = withCosts ? cellCosts_[cells_[column]] : 0;
    return simplex_.provenBound(reducedCosts_, withCosts ? costScale_ : 1);
}

CutList Master::tightCuts(double slack) const {
    CutList cuts;
    for (int row = 0; row < countOf(rows_); ++row) {
        if (rows_[row].cut && simplex_.activity(row) <= rows_[row].least + slack)
            cuts.push_back(rows_[row].cut);
    }
    return cuts;
}

void Master::narrow(Box& box, double cutoff) const {
    for (int column = 0; column < countOf(cells_); ++column) {
        const int cell = cells_[column];
        // The fractional plan always stays within the box, so that the split can go by it.
        const double affordable =
            std::max((cutoff - bound_) / reducedCosts_[column] + 1e-9, std::ceil(simplex_.value(column) - 1e-6));
        if (reducedCosts_[column] > 0 && affordable < box_.room(cell) && affordable >= 0)
            box.limit(cell, box_.lower(cell) + static_cast<int>(affordable));
    }
}

} // namespace gridwright
