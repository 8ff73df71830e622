#include "engine/transmission/exact/master.h"

#include "engine/transmission/exact/price_sum.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

Master::Master(const Problem& problem) : problem_(problem), bounds_(problem) {
    double total = 0;
    for (int variable = 0; variable < bounds_.variableCount(); ++variable)
        total += std::abs(variableCosts_.emplace_back(variableCost(problem, variable)));
    if (total > 0)
        costScale_ = total / bounds_.variableCount();
}

void Master::reset(const PlanBounds& bounds) {
    bounds_ = bounds;
    simplex_.clear();
    variables_.clear();
    rows_.clear();
    columnOf_.assign(bounds.variableCount(), -1);
    point_.resize(bounds.variableCount());
    fixedCost_ = 0;
    for (int variable = 0; variable < bounds.variableCount(); ++variable) {
        point_[variable] = bounds.lower(variable);
        fixedCost_ += variableCosts_[variable] * bounds.lower(variable);
        if (bounds.width(variable) > 0) {
            columnOf_[variable] = countOf(variables_);
            variables_.push_back(variable);
            simplex_.addColumn(variableCosts_[variable] / costScale_, 0, bounds.width(variable));
        }
    }
}

void Master::add(std::shared_ptr<const Cut> cut) {
    if (!cut->isCovering)
        return addSigned(*cut, cut);
    // Deeper in the tree less is left to cover, and no project need count for more than that.
    const double shortfall = cut->shortfall(bounds_) - 1e-9;
    if (shortfall <= 1e-6)
        return;
    coefficients_.assign(variables_.size(), 0);
    for (const Cut::Entry& entry : cut->entries) {
        if (const int column = columnOf_[entry.variable]; column >= 0)
            coefficients_[column] = std::min(entry.coefficient / shortfall, 1.0);
    }
    addRow({std::move(cut), 1});
}

/// Scaled so that its largest coefficient is 1.
void Master::addSigned(const Cut& cut, std::shared_ptr<const Cut> kept) {
    double largest = std::numeric_limits<double>::min();
    for (const Cut::Entry& entry : cut.entries)
        largest = std::max(largest, std::abs(entry.coefficient));
    coefficients_.assign(variables_.size(), 0);
    for (const Cut::Entry& entry : cut.entries) {
        if (const int column = columnOf_[entry.variable]; column >= 0)
            coefficients_[column] = entry.coefficient / largest;
    }
    addRow({std::move(kept), cut.shortfall(bounds_) / largest});
}

void Master::addRow(Row row) {
    simplex_.addRow(coefficients_, row.least, infinity);
    rows_.push_back(std::move(row));
}

bool Master::addStageOrderRows() {
    const int before = countOf(rows_);
    for (int later = problem_.projectCount(); later < bounds_.variableCount(); ++later) {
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
        for (int column = 0; column < countOf(variables_); ++column)
            point_[variables_[column]] = bounds_.lower(variables_[column]) + simplex_.value(column);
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
    const int columns = countOf(variables_);
    reducedCosts_.resize(columns);
    for (int column = 0; column < columns; ++column)
        reducedCosts_[column] = withCosts ? variableCosts_[variables_[column]] : 0;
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

void Master::narrow(PlanBounds& bounds, double cutoff) const {
    for (int column = 0; column < countOf(variables_); ++column) {
        const int variable = variables_[column];
        // The fractional plan always stays within the node, so that the split can go by it.
        const double affordable =
            std::max((cutoff - bound_) / reducedCosts_[column] + 1e-9, std::ceil(simplex_.value(column) - 1e-6));
        if (reducedCosts_[column] > 0 && affordable < bounds_.width(variable) && affordable >= 0)
            bounds.limit(variable, bounds_.lower(variable) + static_cast<int>(affordable));
    }
}

} // namespace gridwright
