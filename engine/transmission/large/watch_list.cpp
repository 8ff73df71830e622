// Let a_l = e_from − e_to for corridor l, and X_lk = a_lᵀB⁻¹a_k. Losing one circuit of k, of susceptance b, is the same
// as keeping it and sending τ = b·θ_k / (1 − b·X_kk) from its one end to the other. So the angle across l becomes
//   θ_l + X_lk·τ.
// A circuit's limit is a range of that angle, whatever the number of circuits beside it.
//
// Adding a circuit to corridor c changes B by rank one. With α = b / (1 + b·X_cc), and −b in place of b for a removal,
//   X_lk ← X_lk − α·X_lc·X_kc.
// One solve gives X_·c, and so keeps every watched pair exact. A sweep needs a solve for each outage, and does them
// side by side in the lanes of the processor's vectors.
#include "engine/transmission/large/watch_list.h"

#include "engine/model/vectorised.h"

#include <numeric>

namespace gridwright {
namespace {

/// A range that is open on one side is closed far away.
AngleRange angleRangeOf(const FlowRange& range, double susceptanceMw) {
    if (std::isinf(range.minMw) && std::isinf(range.maxMw))
        return {};
    constexpr double farMw = 1e5;
    const double minMw = std::isinf(range.minMw) ? range.maxMw - farMw : range.minMw;
    const double maxMw = std::isinf(range.maxMw) ? range.minMw + farMw : range.maxMw;
    return {(minMw + maxMw) / 2 / susceptanceMw, std::abs(susceptanceMw) / std::max((maxMw - minMw) / 2, 1e-9)};
}

/// The first corridor from `first` on that some lane takes beyond its noticed angle.
GRIDWRIGHT_VECTORISED int nextNoticed(std::span<const WatchList::Screened> corridors, int first, const Lanes* angles,
                                      const Lanes& divertedMw) {
    for (; first < countOf(corridors); ++first) {
        const WatchList::Screened own = corridors[first];
        const Lanes& from = angles[own.from];
        const Lanes& to = angles[own.to];
        std::int64_t noticed = 0;
        for (int lane = 0; lane < laneCount; ++lane)
            noticed |= std::abs(own.offsetRad + (from[lane] - to[lane]) * divertedMw[lane]) > own.noticedRad ? 1 : 0;
        if (noticed != 0)
            break;
    }
    return first;
}

auto orderOf(const WatchedPair& pair) {
    return std::pair(pair.outage, pair.corridor);
}

} // namespace

/// The outages that load one corridor most, highest first.
struct WatchList::Leaders {
    static constexpr int most = 4;

    std::array<WatchedPair, most> pairs;
    std::array<double, most> loadings{};

    void enter(const WatchedPair& pair, double loading) {
        int place = most - 1;
        for (; place > 0 && loadings[place - 1] < loading; --place) {
            pairs[place] = pairs[place - 1];
            loadings[place] = loadings[place - 1];
        }
        pairs[place] = pair;
        loadings[place] = loading;
    }
    double toBeat(double least) const { return std::max(loadings.back() * (1 + 1e-6), least); }
};

WatchList::WatchList(const Problem& problem, const Situation& situation, std::vector<double> injectionsMw,
                     NetworkFactor factor)
    : problem_(&problem), situation_(situation), injectionsMw_(std::move(injectionsMw)), factor_(std::move(factor)),
      failing_(problem.corridorCount()), acrossRad_(failing_.size()), selfCouplings_(failing_.size()) {
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        const double susceptanceMw = problem.branch(corridor).susceptanceMw;
        ownRanges_.push_back(angleRangeOf(problem.flowRange(corridor, situation), susceptanceMw));
        outageRanges_.push_back(angleRangeOf(problem.flowRange(corridor, {.outage = 0}), susceptanceMw));
    }
    for (const int outage : situation.outage ? std::span<const int>() : problem.outages()) {
        if (const Contingency& contingency = problem.contingency(outage); contingency.isOneCircuit()) {
            failing_[contingency.circuits.front().corridor] = 1;
            hasOutages_ = true;
        }
    }
}

void WatchList::solveFlows() {
    const Grid& grid = problem_->grid();
    factor_.setCircuits(inService_);
    std::vector<double> angles = injectionsMw_;
    std::vector<double> surplusesMw;
    grid.addShifterInjections(inService_, angles);
    factor_.solve(angles, &surplusesMw);
    for (int corridor = 0; const Branch& branch : grid.branches)
        acrossRad_[corridor++] = angles[branch.from] - angles[branch.to] - branch.shiftRad;
    unbalanced_.clear();
    for (int island = 0; island < countOf(surplusesMw); ++island) {
        if (std::abs(surplusesMw[island]) > problem_->allowedSheddingMw())
            unbalanced_.push_back(factor_.roots()[island]);
    }
}

void WatchList::setInjections(std::vector<double> injectionsMw) {
    injectionsMw_ = std::move(injectionsMw);
    if (!inService_.empty())
        solveFlows();
}

Situation WatchList::situationOf(const WatchedPair& pair) const {
    if (pair.outage == WatchedPair::noOutage)
        return situation_;
    // It is the corridor's own outage, or else a listed one that takes out just that circuit.
    const std::span<const int> outages = problem_->outages();
    return {situation_.stage, situation_.scenario,
            *std::find_if(std::ranges::lower_bound(outages, pair.outage), outages.end(), [&](int outage) {
                const Contingency& contingency = problem_->contingency(outage);
                return contingency.isOneCircuit() && contingency.lostIn(pair.outage) > 0;
            })};
}

void WatchList::raiseToOverloads(std::span<double> worstMw) const {
    for (const WatchedPair& pair : pairs_) {
        if (const double excess = loading(pair) - 1; excess > 1e-9) {
            const int circuits = inService_[pair.corridor] - (pair.corridor == pair.outage ? 1 : 0);
            const double limitMw = std::abs(problem_->branch(pair.corridor).susceptanceMw) / range(pair).perRad;
            worstMw[pair.corridor] = std::max(worstMw[pair.corridor], circuits * excess * limitMw);
        }
    }
}

double WatchList::divertedShare(int outage) const {
    const double susceptanceMw = problem_->branch(outage).susceptanceMw;
    const double detour = 1 - susceptanceMw * selfCouplings_[outage];
    return std::abs(detour) < leastDetourShare ? 0 : susceptanceMw / detour;
}

double WatchList::detourShare(int corridor) const {
    return failing_[corridor] == 0 ? 1
                                   : std::abs(1 - inService_[corridor] * problem_->branch(corridor).susceptanceMw *
                                                      selfCouplings_[corridor]);
}

std::optional<int> WatchList::worstOutageFor(int corridor) const {
    std::optional<int> worst;
    double highest = 0;
    for (const WatchedPair& pair : pairs_) {
        if (pair.corridor == corridor && pair.outage != corridor && pair.outage != WatchedPair::noOutage &&
            loading(pair) > highest) {
            highest = loading(pair);
            worst = pair.outage;
        }
    }
    return worst;
}

void WatchList::insist(const WatchedPair& pair) {
    constexpr float mostWeight = 1e4F;
    const auto own = std::ranges::lower_bound(pairs_, orderOf(pair), {}, orderOf);
    if (own != pairs_.end() && orderOf(*own) == orderOf(pair) && penalty(*own) > 0) {
        own->weight = std::min(own->weight * 1.5F, mostWeight);
        own->hasBitten = true;
    }
}

bool WatchList::holds(const Problem& problem, const Situation& situation, std::span<const int> circuits,
                      std::vector<double> injectionsMw, NetworkFactor& factor) {
    const std::vector<int> inService = problem.inService(circuits, situation);
    std::vector<double> surplusesMw;
    factor.setCircuits(inService);
    problem.grid().addShifterInjections(inService, injectionsMw);
    factor.solve(injectionsMw, &surplusesMw);
    for (int corridor = 0; corridor < countOf(inService); ++corridor) {
        if (inService[corridor] > 0 &&
            problem.flowRange(corridor, situation).excessMw(problem.branch(corridor).flowMw(injectionsMw)) > 0)
            return false;
    }
    return factor.isReliable() &&
           std::ranges::all_of(surplusesMw, [&](double mw) { return std::abs(mw) <= problem.allowedSheddingMw(); });
}

double WatchList::loading(const WatchedPair& pair) const {
    if (pair.outage == WatchedPair::noOutage)
        return inService_[pair.corridor] > 0 ? range(pair).loadingAt(acrossRad_[pair.corridor]) : 0;
    if (inService_[pair.outage] == 0 || inService_[pair.corridor] <= (pair.corridor == pair.outage ? 1 : 0))
        return 0;
    return range(pair).loadingAt(angleRad(pair));
}

double WatchList::penalty(const WatchedPair& pair) const {
    if (pair.corridor == pair.outage && inService_[pair.outage] == 1) {
        const double susceptanceMw = problem_->branch(pair.outage).susceptanceMw;
        const bool cutsOff = std::abs(1 - susceptanceMw * selfCouplings_[pair.outage]) < leastDetourShare &&
                             std::abs(susceptanceMw * acrossRad_[pair.outage]) > leastCutOffMw;
        return cutsOff ? cutOffPenalty : 0;
    }
    return penaltyAt(loading(pair));
}

double WatchList::totalPenalty() const {
    constexpr double islandPenalty = 1e6;
    double total = islandPenalty * (countOf(unbalanced_) + (factor_.isReliable() ? 0 : 1));
    for (const WatchedPair& pair : pairs_)
        total += pair.weight * penalty(pair);
    return total;
}

/// One batch of outages. Renews the couplings of their watched pairs, and enters the pairs that they load most.
void WatchList::screen(std::span<const int> outages, std::vector<Lanes>& angles, std::vector<Leaders>& leaders,
                       std::vector<Screened>& screened) {
    factor_.transferAngles(outages, angles);
    const auto couplingOf = [&](int corridor, int lane) {
        const Branch& branch = problem_->branch(corridor);
        return angles[branch.from][lane] - angles[branch.to][lane];
    };
    Lanes diverted{};
    auto watched = std::ranges::lower_bound(pairs_, outages.front(), {}, &WatchedPair::outage);
    for (int lane = 0; lane < countOf(outages); ++lane) {
        const int outage = outages[lane];
        selfCouplings_[outage] = couplingOf(outage, lane);
        diverted[lane] = inService_[outage] > 0 ? divertedMw(outage) : 0;
        for (; watched != pairs_.end() && watched->outage == outage; ++watched)
            watched->coupling = couplingOf(watched->corridor, lane);
    }
    for (int corridor = 0; (corridor = nextNoticed(screened, corridor, angles.data(), diverted)) < countOf(screened);
         ++corridor) {
        const AngleRange& own = outageRanges_[corridor];
        for (int lane = 0; lane < countOf(outages); ++lane) {
            const double coupling = couplingOf(corridor, lane);
            const double loading = own.loadingAt(acrossRad_[corridor] + coupling * diverted[lane]);
            if (outages[lane] == corridor || inService_[outages[lane]] == 0)
                continue;
            if (loading > leaders[corridor].toBeat(watchedLoading_))
                leaders[corridor].enter({corridor, outages[lane], coupling}, loading);
            if (!overloading_.empty() && penaltyAt(loading) > 0)
                overloading_[outages[lane]] = 1;
        }
        screened[corridor].noticedRad =
            std::min(leaders[corridor].toBeat(watchedLoading_), overloading_.empty() ? infinity : 1) / own.perRad;
    }
}

void WatchList::sweep(std::span<const int> circuits) {
    inService_ = problem_->inService(circuits, situation_);
    keep();
    islands_.assign(factor_.islands().begin(), factor_.islands().end());
    std::erase_if(pairs_, [](const WatchedPair& pair) { return !pair.hasBitten; });
    std::ranges::fill(overloading_, 0);

    std::vector<Leaders> leaders(hasOutages_ ? failing_.size() : 0);
    std::vector<int> outages;
    std::vector<Screened> screened;
    for (int corridor = 0; corridor < countOf(leaders); ++corridor) {
        const Branch& branch = problem_->branch(corridor);
        const AngleRange& own = outageRanges_[corridor];
        screened.push_back({branch.from, branch.to, acrossRad_[corridor] - own.centreRad,
                            inService_[corridor] > 0 && own.perRad > 0 ? watchedLoading_ / own.perRad : infinity});
        if (failing_[corridor] != 0)
            outages.push_back(corridor);
    }
    std::vector<Lanes> angles;
    for (int first = 0; first < countOf(outages); first += laneCount)
        screen(std::span(outages).subspan(first, std::min(laneCount, countOf(outages) - first)), angles, leaders,
               screened);

    for (int corridor = 0; corridor < countOf(failing_); ++corridor) {
        // A candidate's own limits are always watched, since building it can bring them into force.
        const bool isCandidate = problem_->branch(corridor).maxNew > 0;
        if (isCandidate || loading({corridor}) > watchedLoading_)
            pairs_.push_back({corridor});
        if (const WatchedPair own{corridor, corridor, selfCouplings_[corridor]};
            failing_[corridor] != 0 && (isCandidate || loading(own) > watchedLoading_ || penalty(own) > 0))
            pairs_.push_back(own);
        for (int place = 0; hasOutages_ && place < Leaders::most && leaders[corridor].loadings[place] > 0; ++place)
            pairs_.push_back(leaders[corridor].pairs[place]);
    }
    std::ranges::stable_sort(pairs_, {}, orderOf);
    pairs_.erase(std::unique(pairs_.begin(), pairs_.end(),
                             [](const auto& a, const auto& b) { return orderOf(a) == orderOf(b); }),
                 pairs_.end());
    for (WatchedPair& pair : pairs_)
        pair.hasBitten = pair.hasBitten || (isSeasoned_ && penalty(pair) > 0);
}

void WatchList::apply(const RankOne& step, int sign) {
    const double alpha = sign * step.alpha;
    for (int other = 0; other < countOf(step.across); ++other) {
        acrossRad_[other] -= alpha * step.across[other] * step.angleRad;
        selfCouplings_[other] -= alpha * step.across[other] * step.across[other];
    }
    for (WatchedPair& pair : pairs_) {
        if (pair.outage != WatchedPair::noOutage)
            pair.coupling -= alpha * step.across[pair.corridor] * step.across[pair.outage];
    }
    inService_[step.corridor] += sign * step.change;
}

/// False if the change joins or parts islands, which rank one cannot follow.
bool WatchList::update(int corridor, int change) {
    const Branch& changed = problem_->branch(corridor);
    if (islands_[changed.from] != islands_[changed.to])
        return false;
    std::vector<double> angles(injectionsMw_.size());
    angles[changed.from] = 1;
    angles[changed.to] = -1;
    factor_.solve(angles);
    RankOne step{corridor, change, 0, acrossRad_[corridor], std::vector<double>(failing_.size())};
    for (int other = 0; const Branch& branch : problem_->grid().branches)
        step.across[other++] = angles[branch.from] - angles[branch.to];
    for (const RankOne& earlier : pending_) {
        const double factor = earlier.alpha * earlier.across[corridor];
        for (int other = 0; other < countOf(step.across); ++other)
            step.across[other] -= factor * earlier.across[other];
    }
    const double susceptanceMw = change * changed.susceptanceMw;
    const double rest = 1 + susceptanceMw * step.across[corridor];
    if (std::abs(rest) < 1e-4)
        return false;
    step.alpha = susceptanceMw / rest;
    apply(pending_.emplace_back(std::move(step)), 1);
    return true;
}

void WatchList::follow(std::span<const int> circuits) {
    const std::vector<int> wanted = problem_->inService(circuits, situation_);
    // Additions go first, so that no removal leaves a gap that one of them closes.
    for (const int sign : {1, -1}) {
        for (int corridor = 0; corridor < countOf(wanted); ++corridor) {
            if (const int change = wanted[corridor] - inService_[corridor];
                change * sign > 0 && !update(corridor, change))
                return sweep(circuits);
        }
    }
}

void WatchList::keep() {
    pending_.clear();
    solveFlows();
}

void WatchList::undo(std::span<const int> circuits) {
    for (WatchedPair& pair : pairs_)
        pair.hasBitten = pair.hasBitten || penalty(pair) > 0;
    if (pending_.empty()) {
        follow(circuits);
        return keep();
    }
    for (; !pending_.empty(); pending_.pop_back())
        apply(pending_.back(), -1);
}

} // namespace gridwright
