// Minimise c · x with A x = b and 0 ≤ x ≤ u. With z and w for the bounds, the optimum has Aᵀy + z − w = c, and
// x · z = (u − x) · w = μ in every column, for μ = 0. Each iteration takes a Newton step toward a smaller μ:
//
//     A D Aᵀ · dy = b − A x + A D p,     dx = D (Aᵀ dy − p),     1 / D = z / x + w / (u − x),
//
// where p = c − Aᵀy − μ / x + μ / (u − x). A first step toward μ = 0 tells how far μ can fall, and what the second must
// add for the products of the changes. Since every column is bounded, any y gives the bound b · y + Σ min(c − Aᵀy, 0) ·
// u.
#include "engine/lp/chain_lp.h"

#include <cmath>
#include <tuple>

namespace gridwright {

void ChainSolver::start(const ChainLp& lp) {
    lp_ = &lp;
    factors_.analyse(lp);
    for (std::vector<double>* list : {&costs_, &bounds_, &sides_})
        list->clear();
    const auto addLevels = [&] {
        bounds_.insert(bounds_.end(), lp.levelUppers.begin(), lp.levelUppers.end());
        costs_.resize(bounds_.size());
    };
    for (const ChainLp::Step& step : lp.steps) {
        costs_.insert(costs_.end(), step.costs.begin(), step.costs.end());
        bounds_.insert(bounds_.end(), step.uppers.begin(), step.uppers.end());
        sides_.insert(sides_.end(), step.sides.begin(), step.sides.end());
        addLevels();
    }
    addLevels();
    sides_.resize(factors_.rowCount());

    const int columns = factors_.columnCount();
    valueScale_ = medianOr(bounds_, 1);
    costScale_ = 1e-12;
    for (const double cost : costs_)
        costScale_ += std::abs(cost) / columns;
    for (double& side : sides_)
        side /= valueScale_;
    for (Point* point : {&point_, &direction_}) {
        point->multipliers.assign(sides_.size(), 0);
        for (std::vector<double>* list : {&point->values, &point->lowers, &point->uppers})
            list->assign(columns, 0);
    }
    for (std::vector<double>* list : {&rooms_, &reducedCosts_, &weights_, &pulls_, &scratch_})
        list->resize(columns);
    residuals_.resize(sides_.size());
    for (int column = 0; column < columns; ++column) {
        costs_[column] /= costScale_;
        bounds_[column] /= valueScale_;
        point_.values[column] = rooms_[column] = bounds_[column] / 2;
        point_.lowers[column] = std::max(costs_[column], 0.0) + 1 / rooms_[column];
        point_.uppers[column] = std::max(-costs_[column], 0.0) + 1 / rooms_[column];
    }
    best_ = point_;
    bestResidual_ = infinity;
}

double ChainSolver::measure(double tolerance, double gap) {
    factors_.multiply(point_.values, residuals_);
    factors_.multiplyTransposed(point_.multipliers, reducedCosts_);
    residual_ = 0;
    double open = 0;
    for (int row = 0; row < countOf(sides_); ++row) {
        residuals_[row] = sides_[row] - residuals_[row];
        residual_ = std::max(residual_, valueScale_ * std::abs(residuals_[row]));
        open += std::abs(residuals_[row] * point_.multipliers[row]);
    }
    for (int column = 0; column < countOf(costs_); ++column) {
        const double reduced = reducedCosts_[column] = costs_[column] - reducedCosts_[column];
        open += std::max(reduced * point_.values[column], -reduced * rooms_[column]);
    }
    return std::isfinite(open) ? std::max(residual_ / tolerance, valueScale_ * costScale_ * open / gap) : infinity;
}

void ChainSolver::findDirection(double target, bool corrects) {
    const int columns = countOf(costs_);
    const double correction = corrects ? 1 : 0;
    Point& change = direction_;
    // For now, the changes of z and w hold what x · z and (u − x) · w aim at, over x and u − x.
    for (int column = 0; column < columns; ++column) {
        const double product = correction * change.values[column];
        change.lowers[column] = (target - product * change.lowers[column]) / point_.values[column];
        change.uppers[column] = (target + product * change.uppers[column]) / rooms_[column];
        pulls_[column] = reducedCosts_[column] - change.lowers[column] + change.uppers[column];
        scratch_[column] = weights_[column] * pulls_[column];
    }
    factors_.multiply(scratch_, change.multipliers);
    std::ranges::transform(change.multipliers, residuals_, change.multipliers.begin(), std::plus());
    factors_.solve(change.multipliers);
    factors_.multiplyTransposed(change.multipliers, scratch_);
    for (int column = 0; column < columns; ++column) {
        const double step = change.values[column] = weights_[column] * (scratch_[column] - pulls_[column]);
        change.lowers[column] -= point_.lowers[column] * (1 + step / point_.values[column]);
        change.uppers[column] -= point_.uppers[column] * (1 - step / rooms_[column]);
    }
}

/// How far the values, and the multipliers, can go until one reaches its bound; at most a little more than 1.
std::pair<double, double> ChainSolver::stepLengths() const {
    double primal = 0.99;
    double dual = 0.99;
    for (int column = 0; column < countOf(costs_); ++column) {
        const double step = direction_.values[column];
        primal = std::max(primal, std::abs(step) / (step < 0 ? point_.values[column] : rooms_[column]));
        dual = std::max({dual, -direction_.lowers[column] / point_.lowers[column],
                         -direction_.uppers[column] / point_.uppers[column]});
    }
    return {1 / primal, 1 / dual};
}

void ChainSolver::iterate() {
    constexpr double leastStiffness = 1e-10; // It keeps the factors accurate, and changes no optimum.
    const int columns = countOf(costs_);
    double products = 0;
    for (int column = 0; column < columns; ++column) {
        weights_[column] = 1 / (point_.lowers[column] / point_.values[column] + point_.uppers[column] / rooms_[column] +
                                leastStiffness);
        products += point_.values[column] * point_.lowers[column] + rooms_[column] * point_.uppers[column];
    }
    factors_.factorise(weights_);
    findDirection(0, false);
    auto [primal, dual] = stepLengths();
    primal = std::min(primal, 1.0);
    dual = std::min(dual, 1.0);
    double after = 0;
    for (int column = 0; column < columns; ++column) {
        const double step = primal * direction_.values[column];
        after += (point_.values[column] + step) * (point_.lowers[column] + dual * direction_.lowers[column]) +
                 (rooms_[column] - step) * (point_.uppers[column] + dual * direction_.uppers[column]);
    }
    findDirection(std::pow(after / products, 3) * products / (2 * columns), true);
    std::tie(primal, dual) = stepLengths();
    constexpr double reach = 0.995;
    primal = std::min(reach * primal, 1.0);
    dual = std::min(reach * dual, 1.0);
    for (int column = 0; column < columns; ++column) {
        point_.values[column] += primal * direction_.values[column];
        rooms_[column] -= primal * direction_.values[column];
        point_.lowers[column] += dual * direction_.lowers[column];
        point_.uppers[column] += dual * direction_.uppers[column];
    }
    for (int row = 0; row < countOf(sides_); ++row)
        point_.multipliers[row] += dual * direction_.multipliers[row];
}

bool ChainSolver::solve(double tolerance, double gap) {
    constexpr int mostIterations = 300;
    constexpr int mostInVain = 25;
    double least = infinity;
    for (int iteration = 0, inVain = 0; iteration < mostIterations && inVain < mostInVain; ++iteration, ++inVain) {
        const double miss = measure(tolerance, gap);
        // Far from an optimum the last point is kept: if there is none, its multipliers grow into the proof of that.
        constexpr double farMiss = 1e3;
        if (std::isfinite(miss) && (miss < least || least > farMiss)) {
            bestResidual_ = residual_;
            best_.values = point_.values;
            best_.multipliers = point_.multipliers;
        }
        if (miss <= 1 || !std::isfinite(miss))
            return miss <= 1;
        inVain = miss < 0.99 * least ? 0 : inVain;
        least = std::min(least, miss);
        iterate();
    }
    return false;
}

} // namespace gridwright
