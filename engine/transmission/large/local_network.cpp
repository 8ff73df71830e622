// A circuit more in corridor c, with α = b / (1 + b·X_cc), changes every angle and coupling by rank one:
//   θ_l ← θ_l − α·X_lc·θ_c,    X_lk ← X_lk − α·X_lc·X_kc.
// The model keeps X between each corridor that matters and each lane, which is all that these formulas need.
#include "engine/transmission/large/local_network.h"

#include "engine/model/vectorised.h"

#include <set>

namespace gridwright {
namespace {

using LocalRow = LocalNetwork::Row;
using LocalPair = LocalNetwork::Pair;

constexpr int mostLocalPairs = 240;

/// For each corridor, roughly how far the lanes' circuits could turn its angle.
GRIDWRIGHT_VECTORISED double influenceOn(const Lanes& from, const Lanes& to, const Lanes& reachesMw) {
    std::array<double, 4> sums{};
    for (int lane = 0; lane < laneCount; lane += 4) {
        for (int part = 0; part < 4; ++part)
            sums[part] += std::abs(from[lane + part] - to[lane + part]) * reachesMw[lane + part];
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

GRIDWRIGHT_VECTORISED void updateRows(std::span<LocalRow> rows, int lane, double alpha) {
    const LocalRow changed = rows[lane];
    for (LocalRow& row : rows) {
        const double own = row.couplings[lane];
        const double factor = alpha * own;
        row.angleRad -= factor * changed.angleRad;
        row.selfCoupling -= factor * own;
        for (int other = 0; other < laneCount; ++other)
            row.couplings[other] -= factor * changed.couplings[other];
    }
}

/// Each lane's own rank-one change.
struct LaneChanges {
    Lanes alphas{};
    Lanes pushesMw{}; ///< α·θ
    int sign = 0;
};

GRIDWRIGHT_VECTORISED void addPenalties(std::span<const LocalRow> rows, std::span<const LocalPair> pairs,
                                        const LaneChanges& changes, Lanes& result) {
    Lanes penalties = result;
    Lanes divertedMw{};
    Lanes cutsOff{};
    Lanes weighted{}; // α·X_kc
    int outageRow = WatchedPair::noOutage;
    for (const LocalPair& pair : pairs) {
        if (pair.outageRow != outageRow) {
            const LocalRow& lost = rows[outageRow = pair.outageRow];
            for (int lane = 0; lane < laneCount; ++lane) {
                weighted[lane] = changes.alphas[lane] * lost.couplings[lane];
                const double mw = lost.susceptanceMw * (lost.angleRad - lost.couplings[lane] * changes.pushesMw[lane]);
                const double detour =
                    1 - lost.susceptanceMw * (lost.selfCoupling - weighted[lane] * lost.couplings[lane]);
                const double isBridge = std::abs(detour) < leastDetourShare ? 1 : 0;
                divertedMw[lane] = (1 - isBridge) * mw / (detour + isBridge);
                cutsOff[lane] = std::abs(mw) * isBridge > leastCutOffMw ? cutOffPenalty : 0;
            }
        }
        const LocalRow& row = rows[pair.row];
        if (row.circuits <= 0 || (outageRow >= 0 && rows[outageRow].circuits <= 0))
            continue;
        Lanes own;
        const double offsetRad = row.angleRad - pair.range.centreRad;
        for (int lane = 0; lane < laneCount; ++lane) {
            const double rad = offsetRad - row.couplings[lane] * changes.pushesMw[lane] +
                               (pair.coupling - row.couplings[lane] * weighted[lane]) * divertedMw[lane];
            own[lane] = penaltyAt(std::abs(rad) * pair.range.perRad);
        }
        if (pair.row == outageRow) {
            // A corridor's own outage overloads it only while it has a second circuit.
            const int lane = std::min(pair.row, laneCount - 1);
            const double ownLane = row.circuits + (pair.row == lane ? changes.sign : 0) > 1 ? own[lane] : cutsOff[lane];
            if (row.circuits == 1)
                own = cutsOff;
            own[lane] = ownLane;
        }
        for (int lane = 0; lane < laneCount; ++lane)
            penalties[lane] += pair.price * own[lane];
    }
    result = penalties;
}

/// The watched pairs that the lanes come nearest to bringing to their limits, in the list's order.
std::vector<int> pairsWithinReach(const Problem& problem, const WatchList& list, std::span<const int> corridors,
                                  std::span<const Lanes> angles) {
    Lanes reachesMw{};
    std::vector<double> influencesRad(problem.corridorCount(), -1);
    for (int lane = 0; lane < countOf(corridors); ++lane) {
        const Branch& branch = problem.branch(corridors[lane]);
        const double flowMw = std::abs(branch.susceptanceMw * list.anglesRad()[corridors[lane]]);
        reachesMw[lane] = std::min(problem.ratingMw(corridors[lane], {}), 3 * flowMw + 0.3 * problem.grid().baseMva);
    }
    const auto influenceRad = [&](int corridor) {
        if (const Branch& branch = problem.branch(corridor); influencesRad[corridor] < 0)
            influencesRad[corridor] = influenceOn(angles[branch.from], angles[branch.to], reachesMw);
        return influencesRad[corridor];
    };
    std::vector<std::pair<double, int>> ranked;
    for (int index = 0; const WatchedPair& pair : list.pairs()) {
        double rad = influenceRad(pair.corridor);
        const bool isOwn = pair.corridor == pair.outage || pair.outage == WatchedPair::noOutage;
        if (!isOwn)
            rad += std::abs(pair.coupling) * influenceRad(pair.outage) * std::abs(list.divertedShare(pair.outage));
        else if (pair.corridor == pair.outage)
            rad *= 2;
        const double reach = rad * list.range(pair).perRad * (pair.hasBitten ? 3 : 1);
        if (isOwn && rad > 0 && std::ranges::count(corridors, pair.corridor) > 0) {
            ranked.emplace_back(infinity, index);
        } else if (reach > 1e-5) {
            const double slack = std::abs(1 - list.loading(pair));
            if (const double nearness = reach / (slack + 0.002);
                nearness > 1 || (reach > 1e-3 && list.penalty(pair) > 0))
                ranked.emplace_back(nearness, index);
        }
        ++index;
    }
    const auto last = ranked.begin() + std::min(countOf(ranked), mostLocalPairs + 2 * countOf(corridors));
    std::ranges::nth_element(ranked, last, std::greater());
    std::vector<int> chosen;
    std::transform(ranked.begin(), last, std::back_inserter(chosen), [](const auto& entry) { return entry.second; });
    std::ranges::sort(chosen);
    return chosen;
}

} // namespace

LocalNetwork::LocalNetwork(const Problem& problem, const WatchList& list, std::span<const int> corridors,
                           std::span<const int> standing, double price)
    : lanes_(countOf(corridors)) {
    thread_local std::vector<Lanes> angles;
    list.factor().transferAngles(corridors, angles);
    std::vector<int> rowOf(problem.corridorCount(), -1);
    std::vector<int> rowCorridors;
    const auto rowFor = [&](int corridor) {
        if (rowOf[corridor] < 0) {
            const Branch& branch = problem.branch(corridor);
            rowOf[corridor] = countOf(rows_);
            rowCorridors.push_back(corridor);
            Row& row = rows_.emplace_back(Row{{},
                                              list.anglesRad()[corridor],
                                              list.selfCoupling(corridor),
                                              branch.susceptanceMw,
                                              list.inService()[corridor]});
            for (int lane = 0; lane < laneCount; ++lane)
                row.couplings[lane] = angles[branch.from][lane] - angles[branch.to][lane];
        }
        return rowOf[corridor];
    };
    const std::optional<int> outage = list.situation().outage;
    for (int lane = 0; lane < lanes_; ++lane) {
        Row& row = rows_[rowFor(corridors[lane])];
        row.selfCoupling = row.couplings[lane];
        row.circuits = standing[lane] - (outage ? problem.contingency(*outage).lostIn(corridors[lane]) : 0);
    }
    for (const int index : pairsWithinReach(problem, list, corridors, angles)) {
        const WatchedPair& pair = list.pairs()[index];
        const int row = rowFor(pair.corridor);
        pairs_.push_back({row, pair.outage == WatchedPair::noOutage ? pair.outage : rowFor(pair.outage), pair.coupling,
                          list.range(pair), pair.weight, price * pair.weight});
    }
    tieIslands(problem, list, rowCorridors);
}

/// Couplings between islands mean nothing. Each island that a lane could join is therefore hung on a very weak line,
/// which carries nothing to speak of, and which adds its large reactance to the couplings that cross it.
void LocalNetwork::tieIslands(const Problem& problem, const WatchList& list, std::span<const int> corridors) {
    const auto sideOf = [&](int row, int island) {
        const Branch& branch = problem.branch(corridors[row]);
        return (list.islands()[branch.from] == island ? 1 : 0) - (list.islands()[branch.to] == island ? 1 : 0);
    };
    std::set<int> islands;
    for (int lane = 0; lane < lanes_; ++lane) {
        const Branch& branch = problem.branch(corridors[lane]);
        if (list.islands()[branch.from] != list.islands()[branch.to])
            islands.insert({list.islands()[branch.from], list.islands()[branch.to]});
    }
    const double weakRadPerMw = 1e4 / problem.grid().baseMva;
    for (const int island : islands) {
        for (int row = 0; row < countOf(rows_); ++row) {
            for (int lane = 0; lane < lanes_ && sideOf(row, island) != 0; ++lane)
                rows_[row].couplings[lane] += weakRadPerMw * sideOf(row, island) * sideOf(lane, island);
            rows_[row].selfCoupling += weakRadPerMw * std::abs(sideOf(row, island));
        }
        for (Pair& pair : pairs_)
            pair.coupling +=
                pair.outageRow < 0 ? 0 : weakRadPerMw * sideOf(pair.row, island) * sideOf(pair.outageRow, island);
    }
}

bool LocalNetwork::change(int lane, int sign) {
    Row& row = rows_[lane];
    row.circuits += sign;
    if (row.circuits + (sign < 0 ? 1 : 0) <= 0)
        return true;
    const double susceptanceMw = sign * row.susceptanceMw;
    const double rest = 1 + susceptanceMw * row.couplings[lane];
    if (std::abs(rest) < 1e-9)
        return std::abs(susceptanceMw * row.angleRad) < 1e-3;
    const double alpha = susceptanceMw / rest;
    for (Pair& pair : pairs_) {
        if (pair.outageRow >= 0)
            pair.coupling -= alpha * rows_[pair.row].couplings[lane] * rows_[pair.outageRow].couplings[lane];
    }
    updateRows(rows_, lane, alpha);
    return true;
}

double LocalNetwork::penalty(const Pair& pair) const {
    const Row& row = rows_[pair.row];
    if (row.circuits <= 0)
        return 0;
    if (pair.outageRow < 0)
        return penaltyAt(pair.range.loadingAt(row.angleRad));
    const Row& lost = rows_[pair.outageRow];
    const double mw = lost.susceptanceMw * lost.angleRad;
    const double detour = 1 - lost.susceptanceMw * lost.selfCoupling;
    const bool isBridge = std::abs(detour) < leastDetourShare;
    if (pair.row == pair.outageRow && row.circuits == 1)
        return isBridge && std::abs(mw) > leastCutOffMw ? cutOffPenalty : 0;
    return lost.circuits <= 0
               ? 0
               : penaltyAt(pair.range.loadingAt(row.angleRad + (isBridge ? 0 : pair.coupling * mw / detour)));
}

double LocalNetwork::judge(double mostPrice, bool& isViolated) {
    double total = 0;
    for (Pair& pair : pairs_) {
        if (const double own = penalty(pair); own > 0) {
            total += pair.weight * own;
            pair.price = std::min(pair.price * 1.5, pair.weight * mostPrice);
            isViolated = true;
        }
    }
    return total;
}

void LocalNetwork::lowerPrices() {
    for (Pair& pair : pairs_)
        pair.price *= 0.85;
}

double LocalNetwork::searchPenalty() const {
    double total = 0;
    for (const Pair& pair : pairs_)
        total += pair.price * penalty(pair);
    return total;
}

void LocalNetwork::addSearchPenalties(int sign, Lanes& penalties) const {
    LaneChanges changes{.sign = sign};
    for (int lane = 0; lane < lanes_; ++lane) {
        const Row& row = rows_[lane];
        const double rest = 1 + sign * row.susceptanceMw * row.couplings[lane];
        changes.alphas[lane] = std::abs(rest) < 1e-9 ? 0 : sign * row.susceptanceMw / rest;
        changes.pushesMw[lane] = changes.alphas[lane] * row.angleRad;
    }
    addPenalties(rows_, pairs_, changes, penalties);
}

} // namespace gridwright
