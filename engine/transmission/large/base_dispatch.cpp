// An LP moves the controls as little as it can. With the notation of watch_list.cpp, the angle across corridor l after
// the loss of a circuit k is (a_l + c·a_k)ᵀ·B⁻¹p, where c = X_lk·b / (1 − b·X_kk). One solve on the intact factors
// therefore gives the row of any watched pair.
#include "engine/transmission/large/base_dispatch.h"

#include "engine/transmission/fast/preventive_lp.h"
#include "engine/transmission/move_lp.h"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace gridwright {

class BaseDispatch::Program {
public:
    /// Loadings above `aim` get a row. With an LP for scratch, the dispatch must hold in the outages.
    Program(BaseDispatch& owner, double aim, double margin, ReducedLp* scratch)
        : owner_(owner), problem_(*owner.problem_), list_(owner.list_), aim_(aim), margin_(margin), scratch_(scratch),
          lp_(owner.controls_, owner.settingsMw_) {
        for (const int root : lp_.addBalances(list_.islands(), owner.injectionsMw(), problem_.allowedSheddingMw()))
            rows_.push_back({.root = root});
    }

    std::optional<Shortfall> solve() {
        constexpr int mostRows = 3000;
        while (list_.factor().isReliable() && countOf(rows_) < mostRows) {
            if (const DualSimplex::Outcome outcome = lp_.solve(); outcome != DualSimplex::Outcome::Optimal)
                return outcome == DualSimplex::Outcome::Infeasible ? shortfall() : Shortfall();
            owner_.setSettings(lp_.settingsMw());
            const int before = countOf(rows_);
            addWorstPairs();
            if (countOf(rows_) == before && !addContingencies())
                break;
            if (countOf(rows_) == before)
                return std::nullopt;
        }
        return Shortfall();
    }

private:
    /// A pair's limit, an island's balance, or what a contingency has shown.
    struct Row {
        std::optional<WatchedPair> pair;
        std::optional<int> root;
        std::optional<Shortfall> finding;
    };

    /// Adds the injections whose angles are the pair's factors, times the weight.
    void inject(const WatchedPair& pair, double weight, std::span<double> injections) const {
        const auto send = [&](const Branch& branch, double mw) {
            injections[branch.from] += mw;
            injections[branch.to] -= mw;
        };
        const double mw = weight * problem_.branch(pair.corridor).susceptanceMw;
        send(problem_.branch(pair.corridor), mw);
        if (pair.outage != WatchedPair::noOutage)
            send(problem_.branch(pair.outage), mw * pair.coupling * list_.divertedShare(pair.outage));
    }

    void addPair(const WatchedPair& pair) {
        std::vector<double> prices(problem_.grid().busCount);
        inject(pair, 1, prices);
        list_.factor().solve(prices);
        lp_.addFlow(prices, problem_.branch(pair.corridor).susceptanceMw * list_.angleRad(pair),
                    problem_.flowRange(pair.corridor, list_.situationOf(pair)), margin_);
        rows_.push_back({.pair = pair});
        enforced_.emplace(pair.corridor, pair.outage);
        list_.insist(pair);
    }

    void addWorstPairs() {
        std::vector<std::pair<double, WatchedPair>> passed;
        const auto consider = [&](const WatchedPair& pair) {
            if (const double loading = list_.loading(pair);
                loading > aim_ + 1e-9 && !enforced_.contains({pair.corridor, pair.outage}))
                passed.emplace_back(loading, pair);
        };
        for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor)
            consider({corridor});
        for (const WatchedPair& pair : scratch_ ? list_.pairs() : std::span<const WatchedPair>()) {
            if (pair.outage != WatchedPair::noOutage)
                consider(pair);
        }
        std::ranges::stable_sort(passed, std::greater(), [](const auto& entry) { return entry.first; });
        // A corridor's other pairs are likely to be mended with its worst.
        std::set<int> corridors;
        const int most = std::min(1 + countOf(rows_) / 2, 12);
        for (const auto& [loading, pair] : passed) {
            if (countOf(corridors) < most && corridors.insert(pair.corridor).second)
                addPair(pair);
        }
    }

    /// The rows are those of fast/preventive_lp.cpp. False if the arithmetic fails.
    bool addContingencies() {
        for (const int outage : scratch_ ? std::span<const int>(owner_.contingencies_) : std::span<const int>()) {
            const ReducedLp::Outcome outcome = owner_.tryIn(*scratch_, outage);
            if (outcome == ReducedLp::Outcome::Optimal)
                continue;
            if (outcome != ReducedLp::Outcome::Infeasible)
                return false;
            const Situation situation = owner_.situationIn(outage);
            Certificate certificate;
            scratch_->certificate(certificate);
            const Row& row = rows_.emplace_back(Row{.finding = Shortfall::of(problem_, *scratch_, situation)});
            lp_.addRow(
                [&](const Control& control) { return heldSlope(problem_, situation, control, certificate.busPrices); },
                row.finding->needMw + 1e-6, {-infinity, 0}, 0);
        }
        return true;
    }

    Shortfall shortfall() {
        Shortfall found{.needMw = std::max(lp_.violationMw(), 1e-9)};
        const int buses = problem_.grid().busCount;
        // By the corridor that loses a circuit.
        std::map<int, std::vector<double>> injections{{WatchedPair::noOutage, std::vector<double>(buses)}};
        for (int index = 0; index < countOf(rows_); ++index) {
            const Row& row = rows_[index];
            const double weight = lp_.weight(index);
            if (row.root)
                found.islandPrices.push_back({*row.root, weight});
            if (row.finding && std::abs(weight) > 1e-9)
                found.add(*row.finding, weight);
            if (row.pair && std::abs(weight) > 1e-9) {
                inject(*row.pair, weight, injections.try_emplace(row.pair->outage, buses).first->second);
                const int circuits =
                    list_.inService()[row.pair->corridor] - (row.pair->outage == row.pair->corridor ? 1 : 0);
                found.limits.push_back({list_.situationOf(*row.pair).outage, row.pair->corridor, weight / circuits});
            }
        }
        for (auto& [outage, prices] : injections)
            addGains(found, outage, prices);
        return found;
    }

    void addGains(Shortfall& found, int outage, std::vector<double>& prices) const {
        const std::span<const int> islands = list_.islands();
        list_.factor().solve(prices);
        std::vector<double> diverted(prices.size());
        if (outage == WatchedPair::noOutage) {
            for (const auto& [root, price] : found.islandPrices)
                diverted[root] = price;
            for (int bus = 0; bus < countOf(prices); ++bus)
                prices[bus] += diverted[islands[bus]];
            std::ranges::fill(diverted, 0);
        } else {
            const Branch& lost = problem_.branch(outage);
            diverted[lost.to] = -(diverted[lost.from] = list_.divertedShare(outage) * list_.anglesRad()[outage]);
            list_.factor().solve(diverted);
        }
        found.addGains(problem_, list_.situationOf({.outage = outage}), prices, [&](int corridor, double drop) {
            const Branch& branch = problem_.branch(corridor);
            return islands[branch.from] != islands[branch.to]
                       ? flowBetweenIslandsMw(drop)
                       : branch.susceptanceMw *
                             (list_.anglesRad()[corridor] + diverted[branch.from] - diverted[branch.to]);
        });
    }

    BaseDispatch& owner_;
    const Problem& problem_;
    WatchList& list_;
    double aim_;
    double margin_;
    ReducedLp* scratch_;
    MoveLp lp_;
    std::vector<Row> rows_;
    std::set<std::pair<int, int>> enforced_;
};

/// It starts with every unit the same share of the way from its minimum to its maximum.
BaseDispatch::BaseDispatch(const Problem& problem, const Situation& intact, const NetworkFactor& factor)
    : problem_(&problem), controls_(sharedControlsOf(problem.intactPoint(intact))),
      demandsMw_(netDemandsMw(problem.intactPoint(intact))), list_(problem, intact, demandsMw_, factor) {
    std::erase_if(controls_, [](const Control& control) { return control.kind == Control::Kind::Shedding; });
    list_.listEveryOverloadingOutage();
    setSettings(evenSettingsMw(controls_, demandsMw_));
}

std::vector<double> BaseDispatch::injectionsMw() const {
    std::vector<double> injections(demandsMw_.size());
    std::ranges::transform(demandsMw_, injections.begin(), std::negate());
    for (int index = 0; const Control& control : controls_)
        control.feed(injections, settingsMw_[index++]);
    return injections;
}

void BaseDispatch::setSettings(std::vector<double> settingsMw) {
    if (settingsMw == settingsMw_ && !generationMw_.empty())
        return;
    settingsMw_ = std::move(settingsMw);
    generationMw_ = problem_->intactPoint(list_.situation()).demandMw;
    std::ranges::transform(generationMw_, demandsMw_, generationMw_.begin(), std::minus());
    for (int index = 0; index < countOf(controls_); ++index)
        generationMw_[controls_[index].bus] += controls_[index].fromBus ? 0 : settingsMw_[index];
    list_.setInjections(injectionsMw());
}

void BaseDispatch::follow(std::span<const int> circuits) {
    list_.follow(circuits);
    list_.keep();
}

std::optional<Shortfall> BaseDispatch::serveIntact(double aim) {
    return Program(*this, aim, std::max(1 - aim, 0.05), nullptr).solve();
}

std::optional<Shortfall> BaseDispatch::hold(ReducedLp& lp) {
    return Program(*this, 1, 0.009, &lp).solve();
}

ReducedLp::Outcome BaseDispatch::tryIn(ReducedLp& lp, int outage) const {
    const Situation situation = situationIn(outage);
    if (!problem_->contingency(outage).strikes(list_.inService()))
        return ReducedLp::Outcome::Optimal;
    lp.setSituation(list_.inService(), situation);
    if (!keepsDispatch(*problem_, situation, list_.inService(), lp.factor().islands()))
        return ReducedLp::Outcome::Optimal;
    lp.usePoint(heldPoint(*problem_, situation, controls_, settingsMw_));
    return lp.anyDispatch(0);
}

bool BaseDispatch::addIfBroken(ReducedLp& lp, int outage) {
    if (std::ranges::count(contingencies_, outage) > 0 || tryIn(lp, outage) == ReducedLp::Outcome::Optimal)
        return false;
    contingencies_.push_back(outage);
    return true;
}

} // namespace gridwright
