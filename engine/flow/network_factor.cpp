// B = L D Lᵀ by star-mesh elimination.
//
// The balance of bus k is Σ_j b_kj·(θ_k − θ_j) = p_k. With the pivot d_k = Σ_j b_kj and the shares l_kj = b_kj / d_k,
//   θ_k = p_k / d_k + Σ_j l_kj·θ_j.
// Putting that into the neighbours' balances removes bus k and leaves a network of the same kind: each neighbour j
// takes over the share l_kj of p_k, and each pair of them is joined by b_ij += b_ki·l_kj. A solve passes the injections
// forward in this way, and then takes the angles backward by the formula above.
//
// A pivot is the sum of its bus's links, and not a difference as in Cholesky's method. With positive reactances nothing
// is ever subtracted, so every factor is accurate to its last digits, and the last bus of an island has a pivot of
// exactly 0. That bus is the island's root, and the injection that reaches it is the island's surplus.
//
// The pattern is that of all corridors together, so it never changes. A bus's links depend only on its own corridors
// and on the buses that were eliminated into it, which are its descendants in the elimination tree. A circuit that
// comes or goes therefore changes only the path from its earlier end to the root. Those columns are computed afresh, so
// no error builds up.
#include "engine/flow/network_factor.h"

#include "engine/model/vectorised.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

#include <algorithm>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

std::vector<int> eliminationOrder(const Grid& grid) {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(grid.busCount + grid.branches.size());
    for (int bus = 0; bus < grid.busCount; ++bus)
        entries.emplace_back(bus, bus, 1);
    for (const Branch& branch : grid.branches)
        entries.emplace_back(branch.from, branch.to, 1);
    Eigen::SparseMatrix<double> pattern(grid.busCount, grid.busCount);
    pattern.setFromTriplets(entries.begin(), entries.end());
    Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
    Eigen::AMDOrdering<int>()(pattern, order);
    return {order.indices().begin(), order.indices().end()};
}

} // namespace

NetworkFactor::NetworkFactor(const Grid& grid)
    : grid_(&grid), hasNegativeReactance_(grid.hasNegativeReactance()), stiffness_(grid.stiffness()),
      positions_(grid.busCount), inversePivots_(grid.busCount), pivotShares_(grid.busCount, 1),
      pivots_(grid.busCount, Pivot::Root), stale_(grid.busCount), work_(grid.busCount), circuits_(grid.branches.size()),
      roots_(grid.busCount), needsRefinement_(stiffness_ > mostPlainStiffness) {
    std::iota(roots_.begin(), roots_.end(), 0);
    // Sorting by height in the elimination tree keeps the factors as they are, but puts independent buses side by side,
    // where the processor overlaps their work.
    std::vector<int> order = eliminationOrder(grid);
    analyse(order);
    std::vector<int> heights(grid.busCount);
    for (const Column& column : columns_) {
        if (column.parent >= 0)
            heights[order[column.parent]] = std::max(heights[order[column.parent]], heights[column.bus] + 1);
    }
    std::ranges::stable_sort(order, {}, [&](int bus) { return heights[bus]; });
    analyse(order);
}

void NetworkFactor::analyse(const std::vector<int>& order) {
    columns_.assign(order.size(), {});
    links_.clear();
    columnEnds_.clear();
    for (int position = 0; position < countOf(order); ++position) {
        columns_[position].bus = order[position];
        positions_[order[position]] = position;
    }
    std::vector<std::vector<int>> later(columns_.size());
    for (int corridor = 0; corridor < countOf(grid_->branches); ++corridor) {
        const Branch& branch = grid_->branches[corridor];
        const auto [first, second] = std::minmax(positions_[branch.from], positions_[branch.to]);
        columns_[first].corridors.push_back(corridor);
        later[first].push_back(second);
    }
    for (int position = 0; position < countOf(columns_); ++position) {
        Column& column = columns_[position];
        std::vector<int> neighbours = std::move(later[position]);
        std::ranges::sort(neighbours);
        neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
        column.begin = countOf(links_);
        for (const int neighbour : neighbours) {
            columns_[neighbour].incoming.push_back(countOf(links_));
            links_.push_back({column.bus, order[neighbour]});
        }
        column.end = countOf(links_);
        columnEnds_.resize(links_.size(), column.end);
        if (!neighbours.empty()) {
            column.parent = neighbours.front();
            later[column.parent].insert(later[column.parent].end(), neighbours.begin() + 1, neighbours.end());
        }
    }
    susceptances_.resize(links_.size());
}

void NetworkFactor::setCircuits(std::span<const int> circuits) {
    int firstStale = countOf(columns_);
    for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
        if (circuits_[corridor] == circuits[corridor])
            continue;
        circuits_[corridor] = circuits[corridor];
        const Branch& branch = grid_->branches[corridor];
        const int position = std::min(positions_[branch.from], positions_[branch.to]);
        stale_[position] = 1;
        firstStale = std::min(firstStale, position);
    }
    if (firstStale == countOf(columns_))
        return;
    for (int position = firstStale; position < countOf(columns_); ++position) {
        if (stale_[position] != 0)
            refactor(position);
    }
    roots_.clear();
    for (int bus = 0; bus < countOf(pivots_); ++bus) {
        if (pivots_[bus] == Pivot::Root)
            roots_.push_back(bus);
    }
    islands_.clear();
    transferCorridors_.clear();
    transferAngles_.clear();
    if (hasNegativeReactance_) {
        // Links that cancel exactly would pass for a gap between islands.
        const std::vector<int> firstBuses = grid_->islands(circuits_);
        int islandCount = 0;
        for (int bus = 0; bus < countOf(firstBuses); ++bus)
            islandCount += firstBuses[bus] == bus ? 1 : 0;
        reliable_ = islandCount == countOf(roots_) && std::ranges::find(pivots_, Pivot::Unsound) == pivots_.end();
        const double leastShare = std::ranges::min(pivotShares_);
        needsRefinement_ = leastShare < 0.05 || stiffness_ > leastShare * mostPlainStiffness;
    }
}

void NetworkFactor::refactor(int position) {
    const Column& column = columns_[position];
    double magnitude = 0;
    for (const int corridor : column.corridors) {
        const Branch& branch = grid_->branches[corridor];
        const double susceptance = circuits_[corridor] * branch.susceptanceMw;
        work_[branch.from + branch.to - column.bus] += susceptance;
        magnitude += std::abs(susceptance);
    }
    for (const int incoming : column.incoming) {
        const double susceptance = susceptances_[incoming];
        for (int link = incoming + 1; link < columnEnds_[incoming]; ++link) {
            const double fill = susceptance * links_[link].share;
            work_[links_[link].neighbour] += fill;
            magnitude += std::abs(fill);
        }
    }
    double pivot = 0;
    for (int link = column.begin; link < column.end; ++link) {
        susceptances_[link] = std::exchange(work_[links_[link].neighbour], 0);
        pivot += susceptances_[link];
    }
    constexpr double leastSoundShare = 1e-4;
    const bool sound = std::abs(pivot) > leastSoundShare * magnitude;
    pivots_[column.bus] = sound ? Pivot::Sound : magnitude == 0 ? Pivot::Root : Pivot::Unsound;
    if (hasNegativeReactance_)
        pivotShares_[column.bus] = sound ? std::abs(pivot) / magnitude : 1;
    const double inverse = inversePivots_[column.bus] = sound ? 1 / pivot : 0;
    for (int link = column.begin; link < column.end; ++link)
        links_[link].share = susceptances_[link] * inverse;
    stale_[position] = 0;
    if (column.parent >= 0)
        stale_[column.parent] = 1;
}

std::span<const int> NetworkFactor::islands() {
    if (islands_.empty()) {
        islands_.resize(columns_.size());
        std::iota(islands_.begin(), islands_.end(), 0);
        std::for_each(links_.rbegin(), links_.rend(), [&](const Link& link) {
            if (link.share != 0)
                islands_[link.bus] = islands_[link.neighbour];
        });
    }
    return islands_;
}

void NetworkFactor::solve(std::span<double> injectionsToAngles, std::vector<double>* surplusMw) const {
    double* const values = injectionsToAngles.data();
    for (const Link& link : links_)
        values[link.neighbour] += link.share * values[link.bus];
    if (surplusMw) {
        surplusMw->resize(roots_.size());
        std::ranges::transform(roots_, surplusMw->begin(), [&](int root) { return values[root]; });
    }
    for (int bus = 0; bus < countOf(inversePivots_); ++bus)
        values[bus] *= inversePivots_[bus];
    std::for_each(links_.rbegin(), links_.rend(),
                  [values](const Link& link) { values[link.bus] += link.share * values[link.neighbour]; });
}

/// The injections reach only the buses on their paths to the root. The others need neither clearing nor the forward
/// pass.
GRIDWRIGHT_VECTORISED void NetworkFactor::solveLanes(Lanes* angles, std::uint8_t* reached) const {
    for (const Column& column : columns_) {
        if (reached[column.bus] == 0)
            continue;
        const Lanes own = angles[column.bus];
        for (int link = column.begin; link < column.end; ++link) {
            const auto [bus, neighbour, share] = links_[link];
            if (std::exchange(reached[neighbour], 1) == 0)
                angles[neighbour] = {};
            for (int lane = 0; lane < laneCount; ++lane)
                angles[neighbour][lane] += share * own[lane];
        }
    }
    for (int position = countOf(columns_) - 1; position >= 0; --position) {
        const Column& column = columns_[position];
        Lanes own{};
        if (reached[column.bus] != 0) {
            for (int lane = 0; lane < laneCount; ++lane)
                own[lane] = inversePivots_[column.bus] * angles[column.bus][lane];
        }
        for (int link = column.begin; link < column.end; ++link) {
            const auto [bus, neighbour, share] = links_[link];
            for (int lane = 0; lane < laneCount; ++lane)
                own[lane] += share * angles[neighbour][lane];
        }
        angles[column.bus] = own;
    }
}

void NetworkFactor::transferAngles(std::span<const int> corridors, std::vector<Lanes>& angles) const {
    angles.resize(columns_.size());
    std::vector<std::uint8_t> reached(columns_.size());
    for (int lane = 0; lane < countOf(corridors); ++lane) {
        const Branch& branch = grid_->branches[corridors[lane]];
        for (const auto& [bus, mw] : {std::pair(branch.from, 1), std::pair(branch.to, -1)}) {
            if (std::exchange(reached[bus], 1) == 0)
                angles[bus] = {};
            angles[bus][lane] = mw;
        }
    }
    solveLanes(angles.data(), reached.data());
}

RefinedFlow NetworkFactor::refine(std::span<const double> injectionsMw, Shifters shifters) const {
    return refinedFlow(*grid_, circuits_, injectionsMw, shifters, [this](std::span<double> values) { solve(values); });
}

std::span<const double> NetworkFactor::transferAngles(int corridor) {
    const std::size_t buses = columns_.size();
    const auto known = std::ranges::find(transferCorridors_, corridor);
    if (known != transferCorridors_.end())
        return std::span(transferAngles_)
            .subspan(static_cast<std::size_t>(known - transferCorridors_.begin()) * buses, buses);
    transferCorridors_.push_back(corridor);
    transferAngles_.resize(transferAngles_.size() + buses);
    const std::span<double> angles = std::span(transferAngles_).last(buses);
    angles[grid_->branches[corridor].from] = 1;
    angles[grid_->branches[corridor].to] = -1;
    if (!needsRefinement_) {
        solve(angles);
    } else if (const RefinedFlow flow = refine(angles, Shifters::Idle); flow.isSharp()) {
        std::ranges::copy(flow.anglesRad, angles.begin());
    } else {
        transferCorridors_.pop_back();
        transferAngles_.resize(transferAngles_.size() - buses);
        return {};
    }
    return angles;
}

} // namespace gridwright
