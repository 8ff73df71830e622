// The columns move the levers up or down from the start, and a balance or a limit becomes a row only once it is broken.
//
// The cost is the shedding, less what the moves feed into the islands that shed at the start. Balances make that sum 0,
// so the optimum is the same. But no move of generation or shedding then has a negative cost, and the dual simplex
// begins at the start, where few limits are broken.
#include "engine/reliability/shedding_lp.h"

#include "engine/model/random.h"
#include "engine/transmission/fast/reduced_lp.h"

#include <cmath>

namespace gridwright {
namespace {

/// A row that the simplex holds may be off by this much before its arithmetic is distrusted.
constexpr double mostDriftMw = 1e-5;
/// A multiplier below this comes from the breaking of ties.
constexpr double leastBindingMultiplier = 1e-5;

} // namespace

void setInjections(std::span<const Lever> levers, std::span<double> injectionsMw) {
    std::ranges::fill(injectionsMw, 0);
    for (const Lever& lever : levers) {
        injectionsMw[lever.bus] += lever.arrivingShare * lever.mw - (lever.sheds ? lever.mostMw : 0);
        if (lever.fromBus)
            injectionsMw[*lever.fromBus] -= lever.mw;
    }
}

double shedMwOf(std::span<const Lever> levers) {
    double mw = 0;
    for (const Lever& lever : levers)
        mw += lever.sheds ? lever.mw : 0;
    return mw;
}

bool SheddingLp::solve(StandingNetwork& network, std::span<Lever> levers, std::span<double> prices) {
    const double startShedMw = shedMwOf(levers);
    injectionsMw_.resize(prices.size());
    addColumns(levers, prices);
    if (!meetLimits(network, levers))
        return false;

    // The flows have shown that so much shedding is enough. The multipliers must show that it is needed.
    std::ranges::transform(columns_, byColumn_.begin(), &Column::cost);
    double tiesMw = mostDriftMw;
    for (const Lever& lever : levers)
        tiesMw += 1e-6 * lever.mostMw;
    const double shedMw = shedMwOf(levers);
    if (shedMw <= mostDriftMw)
        return true;
    if (!(shedMw <= startShedMw + simplex_.provenBound(byColumn_) + tiesMw))
        return false;
    for (int row = 0; row < countOf(rows_); ++row) {
        const double multiplier = simplex_.multiplier(row);
        for (int bus = 0; bus < countOf(prices); ++bus)
            prices[bus] += multiplier * rows_[row].byBus[bus];
    }
    shareEvenly(network, levers);
    return true;
}

void SheddingLp::addColumns(std::span<const Lever> levers, std::span<const double> prices) {
    simplex_.clear();
    columns_.clear();
    rows_.clear();
    startsMw_.clear();
    for (int place = 0; place < countOf(levers); ++place) {
        const Lever& lever = levers[place];
        const double cost = (lever.sheds ? 1 : 0) - lever.weigh(prices);
        const auto add = [&](double tie, double lowerMw, double upperMw) {
            if (upperMw > lowerMw) {
                simplex_.addColumn(cost + tie, lowerMw, upperMw);
                columns_.push_back({place, cost});
            }
        };
        add(tieBreak(place), 0, lever.mostMw - lever.mw);
        add(-tieBreak(place), -lever.mw, 0);
        startsMw_.push_back(lever.mw);
    }
    byColumn_.resize(columns_.size());
}

/// The flows come from the factors, not from the simplex's tableau, and so check it.
bool SheddingLp::moveLevers(StandingNetwork& network, std::span<Lever> levers) {
    for (int place = 0; place < countOf(levers); ++place)
        levers[place].mw = startsMw_[place];
    for (int column = 0; column < countOf(columns_); ++column)
        levers[columns_[column].lever].mw += simplex_.value(column);
    setInjections(levers, injectionsMw_);
    return network.flow(injectionsMw_);
}

/// `room` is what the row may change by from the present solution.
void SheddingLp::addRow(Row row, FlowRange room, std::span<const Lever> levers) {
    double activity = 0;
    for (int column = 0; column < countOf(columns_); ++column) {
        byColumn_[column] = levers[columns_[column].lever].weigh(row.byBus);
        activity += byColumn_[column] * simplex_.value(column);
    }
    simplex_.addRow(byColumn_, activity + room.minMw, activity + room.maxMw);
    rows_.push_back(std::move(row));
}

bool SheddingLp::addBalanceRows(StandingNetwork& network, std::span<const Lever> levers) {
    const int before = countOf(rows_);
    for (int island = 0; const int root : network.roots()) {
        const double surplusMw = network.surplusesMw()[island++];
        if (std::abs(surplusMw) <= flowRoundingMw || hasRow(-1 - root))
            continue;
        Row row{-1 - root, std::vector<double>(injectionsMw_.size())};
        std::ranges::transform(network.islands(), row.byBus.begin(), [&](int own) { return own == root ? 1 : 0; });
        addRow(std::move(row), {-surplusMw, -surplusMw}, levers);
    }
    return countOf(rows_) > before;
}

bool SheddingLp::meetLimits(StandingNetwork& network, std::span<Lever> levers) {
    while (simplex_.solve() == DualSimplex::Outcome::Optimal && moveLevers(network, levers)) {
        if (addBalanceRows(network, levers))
            continue;
        if (!std::ranges::all_of(network.surplusesMw(), [](double mw) { return std::abs(mw) <= mostDriftMw; }))
            return false;
        const std::optional<StandingNetwork::Overload> worst = network.worstOverload();
        if (!worst || hasRow(worst->corridor))
            return !worst || worst->mw <= mostDriftMw;
        Row row{worst->corridor, std::vector<double>(injectionsMw_.size())};
        if (!network.sensitivities(worst->corridor, row.byBus))
            return false;
        addRow(std::move(row), network.roomOf(worst->corridor), levers);
    }
    return false;
}

/// Buses that weigh the same in every binding row can shed for one another. They share in proportion to their demand,
/// unless that overloads another corridor.
void SheddingLp::shareEvenly(StandingNetwork& network, std::span<Lever> levers) {
    const std::span<const int> islands = network.islands();
    std::vector<double> signatures(islands.begin(), islands.end());
    Random random(0);
    for (int row = 0; row < countOf(rows_); ++row) {
        if (rows_[row].id < 0 || std::abs(simplex_.multiplier(row)) < leastBindingMultiplier)
            continue;
        const double factor = random.uniform(0.5, 1);
        for (int bus = 0; bus < countOf(signatures); ++bus)
            signatures[bus] += factor * rows_[row].byBus[bus];
    }
    std::vector<Lever> even(levers.begin(), levers.end());
    std::vector<Lever*> shedders;
    for (Lever& lever : even) {
        if (lever.sheds && lever.mostMw > 0)
            shedders.push_back(&lever);
    }
    const auto keyOf = [&](const Lever* lever) { return std::pair(islands[lever->bus], signatures[lever->bus]); };
    std::ranges::sort(shedders, {}, keyOf);
    for (auto first = shedders.begin(); first != shedders.end();) {
        const auto [island, signature] = keyOf(*first);
        const auto end =
            std::ranges::upper_bound(first, shedders.end(), std::pair(island, signature + 1e-9), {}, keyOf);
        double shedMw = 0;
        double demandMw = 0;
        for (const Lever* lever : std::span(first, end)) {
            shedMw += lever->mw;
            demandMw += lever->mostMw;
        }
        for (; first != end; ++first)
            (*first)->mw = (*first)->mostMw * shedMw / demandMw;
    }
    setInjections(even, injectionsMw_);
    if (!network.flow(injectionsMw_))
        return;
    if (const auto worst = network.worstOverload(); !worst || worst->mw <= mostDriftMw)
        std::ranges::copy(even, levers.begin());
}

} // namespace gridwright
