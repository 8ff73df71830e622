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

constexpr double strideScale = 0.2; // How far a column moves in a sweep if its reduced cost is its whole cost.
constexpr int sweepsPerLoad = 100;
constexpr int mostIdleRounds = 5; // After these, a cut without a price leaves the pool.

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
    : levels_(&levels), costs_(levels.slotCount()), strides_(costs_), values_(costs_),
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
            strides_[slot] = strideScale / std::max(cost, smallCost_);
            if (level > 1)
                rows_.push_back({{.columns = {slot - 1, slot}, .coefficients = {1, -1}}});
        }
    }
    orderRows_ = countOf(rows_);
    priceColumns();
    readChances();
}

/// Fixes the columns that the levels leave no choice in.
void LevelLp::holdClosedSlots() {
    for (const int project : levels_->projects()) {
        const int first = levels_->slot(project, 0);
        for (int slot = first + 1; slot < levels_->endSlot(project); ++slot) {
            if (slot - first <= levels_->least(project) || slot - first > levels_->most(project)) {
                values_[slot] = slot - first <= levels_->least(project) ? 1 : 0;
                strides_[slot] = 0;
            }
        }
    }
}

std::int64_t LevelLp::entryCount() const {
    return std::transform_reduce(rows_.begin(), rows_.end(), std::int64_t{6} * countOf(values_), std::plus(),
                                 [](const Row& row) { return countOf(row.cut.columns) + 16; });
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
        const int project = *std::prev(std::ranges::upper_bound(levels_->projects(), slot, {},
                                                                [&](int other) { return levels_->slot(other, 0); }));
        const int level = slot - levels_->slot(project, 0);
        if (level > levels_->most(project))
            bound_ = infinity;
        else if (level > levels_->least(project))
            levels_->raiseLeast(project, level);
    }
}

/// Computes the reduced costs afresh, and the bound from them.
std::int64_t LevelLp::priceColumns() {
    std::int64_t work = levels_->slotCount();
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
    for (const int project : levels_->projects()) {
        double sum = 0;
        double least = levels_->least(project) == 0 ? 0 : infinity;
        for (int level = 1; level <= levels_->most(project); ++level) {
            sum += reducedCosts_[levels_->slot(project, level)];
            if (level >= levels_->least(project))
                least = std::min(least, sum);
        }
        total += least;
    }
    total -= 1e-11 * (magnitude + std::abs(total));
    bound_ = total > mostCost_ * (1 + 1e-9) + 1e-9 ? infinity : std::max(bound_, total);
    return work;
}

/// Columns that their reduced costs hold firmly at a bound are left out.
std::int64_t LevelLp::load(PriceSweeper& sweeper) {
    std::vector<int> columnOf(values_.size(), -1);
    moving_.clear();
    sweeper.clear();
    for (const int project : nearby_) {
        for (int level = levels_->least(project) + 1; level <= levels_->most(project); ++level) {
            const int slot = levels_->slot(project, level);
            const double push = reducedCosts_[slot] * strides_[slot];
            const double firm = 0.5 * strideScale;
            if ((values_[slot] == 0 && push > firm) || (values_[slot] == 1 && push < -firm))
                continue;
            columnOf[slot] = countOf(moving_);
            moving_.push_back(slot);
            sweeper.addColumn(values_[slot], push, strides_[slot]);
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
                sweeper.setEntry(columnOf[slot], coefficient);
            } else {
                least -= coefficient * values_[slot];
                heldPull = std::max(heldPull, std::abs(coefficient) * strides_[slot]);
            }
        }
        // A price must not run far past the point at which a column that is left out would have answered it.
        sweeper.endRow(least, row.price, strideScale / std::max(heldPull, 1 / (100 * mostCost_ + smallCost_)));
        work += 3 * countOf(row.cut.columns) + 20;
    }
    return work;
}

std::int64_t LevelLp::improve(std::int64_t mostWork, const std::stop_token& stop) {
    holdClosedSlots();
    PriceSweeper sweeper;
    std::int64_t work = 0;
    bool isAtRest = false;
    work += priceColumns();
    while (work < mostWork && !isAtRest && std::isfinite(bound_) && !stop.stop_requested()) {
        work += load(sweeper);
        for (int sweep = 0; sweep < sweepsPerLoad && !stop.stop_requested(); ++sweep)
            work += sweeper.sweep();
        double unrest = 0;
        for (int column = 0; column < countOf(moving_); ++column)
            unrest += std::abs(std::exchange(values_[moving_[column]], sweeper.value(column)) - sweeper.value(column));
        for (int row = 0; row < countOf(rows_); ++row)
            unrest += std::abs(std::exchange(rows_[row].price, sweeper.price(row)) - sweeper.price(row)) / smallCost_;
        work += priceColumns();
        isAtRest = unrest < 1e-4;
    }
    for (Row& row : std::span(rows_).subspan(orderRows_))
        row.idleRounds = row.price > 0 ? 0 : row.idleRounds + 1;
    std::erase_if(rows_, [](const Row& row) { return row.idleRounds > mostIdleRounds; });
    readChances();
    return work;
}

void LevelLp::readChances() {
    chances_.bySlot.assign(values_.size(), 0);
    for (const int project : levels_->projects()) {
        double reached = 1;
        for (int level = levels_->least(project); level <= levels_->most(project); ++level) {
            const int slot = levels_->slot(project, level);
            const double passed = level < levels_->most(project) ? std::min(reached, values_[slot + 1]) : 0;
            chances_.bySlot[slot] = reached - passed;
            reached = passed;
        }
    }
}

} // namespace gridwright
