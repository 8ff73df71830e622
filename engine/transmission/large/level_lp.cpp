// min c·z subject to A·z ≥ b and 0 ≤ z ≤ 1. The sweeper finds the plan and the rows' prices y, roughly.
//
// For any y ≥ 0, no plan costs less than y·b plus, for each project, the least reduced cost of any of its levels. That
// sum is computed from the rows as they were given, less a margin for its rounding.
#include "engine/transmission/large/level_lp.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

/// The projects in the order in which a depth-first walk through the network meets them.
std::vector<int> inWalkingOrder(const Problem& problem, std::span<const int> projects) {
    const Grid& grid = problem.grid();
    std::vector<std::vector<int>> neighbours(grid.busCount);
    for (const Branch& branch : grid.branches) {
        neighbours[branch.from].push_back(branch.to);
        neighbours[branch.to].push_back(branch.from);
    }
    std::vector<int> places(grid.busCount, -1);
    std::vector<int> waiting(grid.busCount);
    std::iota(waiting.begin(), waiting.end(), 0);
    for (int place = 0; !waiting.empty();) {
        const int bus = waiting.back();
        waiting.pop_back();
        if (places[bus] < 0) {
            places[bus] = place++;
            waiting.insert(waiting.end(), neighbours[bus].begin(), neighbours[bus].end());
        }
    }
    std::vector<int> order(projects.begin(), projects.end());
    std::ranges::stable_sort(order, {}, [&](int project) { return places[problem.branch(project).from]; });
    return order;
}

} // namespace

LevelLp::LevelLp(const Problem& problem, PlanLevels& levels)
    : problem_(problem), levels_(levels), costs_(levels.slotCount()), strides_(costs_), values_(costs_),
      nearby_(inWalkingOrder(problem, levels.projects())) {
    std::vector<double> costs;
    for (const int project : levels.projects()) {
        if (problem.project(project).cost > 0)
            costs.push_back(problem.project(project).cost);
    }
    smallCost_ = medianOr(std::move(costs), 1) * 0.2;
    for (const int project : levels.projects()) {
        const double cost = problem.project(project).cost;
        mostCost_ += std::max(cost, 0.0) * levels.most(project);
        for (int level = 1; level <= levels.most(project); ++level) {
            const int slot = levels.slot(project, level);
            costs_[slot] = cost;
            strides_[slot] = 0.3 / std::max(cost, smallCost_);
            if (level > 1)
                rows_.push_back({{.columns = {slot - 1, slot}, .coefficients = {1, -1}}});
        }
    }
    orderRows_ = countOf(rows_);
    priceColumns();
    readChances();
}

/// Fixes the column at 1.
void LevelLp::settle(int slot) {
    values_[slot] = 1;
    strides_[slot] = 0;
}

void LevelLp::add(LevelCut cut) {
    raiseForcedLevels(cut);
    rows_.push_back({std::move(cut)});
}

void LevelLp::raiseForcedLevels(const LevelCut& cut) {
    double spare = -cut.least;
    for (const float coefficient : cut.coefficients)
        spare += std::max(coefficient, 0.0F);
    if (spare < -1e-9)
        bound_ = infinity;
    for (int entry = 0; entry < countOf(cut.columns); ++entry) {
        if (cut.coefficients[entry] <= spare + 1e-9)
            continue;
        const int slot = cut.columns[entry];
        const int project = *std::prev(
            std::ranges::upper_bound(levels_.projects(), slot, {}, [&](int other) { return levels_.slot(other, 0); }));
        levels_.raiseLeast(project, std::max(slot - levels_.slot(project, 0), levels_.least(project)));
    }
}

/// Computes the reduced costs afresh, and the bound from them.
std::int64_t LevelLp::priceColumns() {
    std::int64_t work = levels_.slotCount();
    reducedCosts_ = costs_;
    double total = 0;
    double magnitude = 0;
    for (const auto& [cut, price, idleRounds] : rows_) {
        if (price == 0)
            continue;
        total += price * cut.least;
        magnitude += price * (std::abs(cut.least) + countOf(cut.columns));
        for (int entry = 0; entry < countOf(cut.columns); ++entry)
            reducedCosts_[cut.columns[entry]] -= price * cut.coefficients[entry];
        work += countOf(cut.columns);
    }
    for (const int project : levels_.projects()) {
        double sum = 0;
        double least = levels_.least(project) == 0 ? 0 : infinity;
        for (int level = 1; level <= levels_.most(project); ++level) {
            sum += reducedCosts_[levels_.slot(project, level)];
            if (level <= levels_.least(project))
                settle(levels_.slot(project, level));
            if (level >= levels_.least(project))
                least = std::min(least, sum);
        }
        total += least;
    }
    total -= 1e-11 * (magnitude + std::abs(total));
    bound_ = total > mostCost_ * (1 + 1e-9) + 1e-9 ? infinity : std::max(bound_, total);
    return work;
}

/// Columns that their reduced costs hold firmly at a bound are left out.
std::int64_t LevelLp::loadSweeper() {
    std::vector<int> columnOf(values_.size(), -1);
    moving_.clear();
    sweeper_.clear();
    for (const int project : nearby_) {
        for (int level = levels_.least(project) + 1; level <= levels_.most(project); ++level) {
            const int slot = levels_.slot(project, level);
            const double push = reducedCosts_[slot] * strides_[slot];
            const double firm = 0.5 * 0.3;
            if ((values_[slot] == 0 && push > firm) || (values_[slot] == 1 && push < -firm))
                continue;
            columnOf[slot] = countOf(moving_);
            moving_.push_back(slot);
            sweeper_.addColumn(values_[slot], push, strides_[slot]);
        }
    }
    std::int64_t work = 0;
    for (const Row& row : rows_) {
        double least = row.cut.least;
        double heldPull = 0;
        for (int entry = 0; entry < countOf(row.cut.columns); ++entry) {
            const int slot = row.cut.columns[entry];
            const float coefficient = row.cut.coefficients[entry];
            if (columnOf[slot] >= 0) {
                sweeper_.setEntry(columnOf[slot], coefficient);
            } else {
                least -= coefficient * values_[slot];
                heldPull = std::max(heldPull, std::abs(coefficient) * strides_[slot]);
            }
        }
        // A price must not run far past the point at which a column that is left out would have answered it.
        sweeper_.endRow(least, row.price, 1 * 0.3 / std::max(heldPull, 1 / (100 * mostCost_ + smallCost_)));
        work += 3 * countOf(row.cut.columns) + 20;
    }
    return work;
}

bool LevelLp::improve(std::int64_t work, const std::stop_token& stop) {
    bool isAtRest = false;
    work -= priceColumns();
    while (work > 0 && !isAtRest && std::isfinite(bound_) && !stop.stop_requested()) {
        work -= loadSweeper();
        for (int sweep = 0; sweep < 100 && !stop.stop_requested(); ++sweep)
            work -= sweeper_.sweep();
        double unrest = 0;
        for (int column = 0; column < countOf(moving_); ++column)
            unrest +=
                std::abs(std::exchange(values_[moving_[column]], sweeper_.value(column)) - sweeper_.value(column));
        for (int row = 0; row < countOf(rows_); ++row)
            unrest += std::abs(std::exchange(rows_[row].price, sweeper_.price(row)) - sweeper_.price(row)) / smallCost_;
        work -= priceColumns();
        isAtRest = unrest < 1e-4;
    }
    for (Row& row : std::span(rows_).subspan(orderRows_))
        row.idleRounds = row.price > 0 ? 0 : row.idleRounds + 1;
    std::erase_if(rows_, [](const Row& row) { return row.idleRounds > 4; });
    readChances();
    return isAtRest;
}

void LevelLp::readChances() {
    chances_.bySlot.assign(values_.size(), 0);
    for (const int project : levels_.projects()) {
        double reached = 1;
        for (int level = levels_.least(project); level <= levels_.most(project); ++level) {
            const int slot = levels_.slot(project, level);
            const double passed = level < levels_.most(project) ? std::min(reached, values_[slot + 1]) : 0;
            chances_.bySlot[slot] = reached - passed;
            reached = passed;
        }
    }
}

} // namespace gridwright
