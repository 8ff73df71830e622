// An LP moves the controls as little as it can. With the notation of watch_list.cpp, the angle across corridor l after
// the loss of a circuit k is (a_l + c·a_k)ᵀ·B⁻¹p, where c = X_lk·b / (1 − b·X_kk). One solve on the intact factors
// therefore gives the row of any watched pair.
//
// A solution that sits on its limits breaks them again at the least change of the network. So each row first asks for
// a margin, and gives it up step by step when it takes part in a proof that there is no solution.
#include "engine/transmission/large/base_dispatch.h"

#include "engine/transmission/fast/preventive_lp.h"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace gridwright {

class BaseDispatch::Program {
public:
    /// Loadings above `aim` get a row. With an LP for scratch, the dispatch must hold in the outages.
    Program(BaseDispatch& owner, double aim, double margin, ReducedLp* scratch)
        : owner_(owner), problem_(*owner.problem_), list_(owner.list_), startMw_(owner.settingsMw_), aim_(aim),
          margin_(margin), scratch_(scratch) {
        for (int index = 0; index < countOf(startMw_); ++index) {
            const FlowRange& range = owner.controls_[index].range;
            for (const auto& [sign, mostMw] :
                 {std::pair(1.0, range.maxMw - startMw_[index]), std::pair(-1.0, startMw_[index] - range.minMw)}) {
                if (mostMw > 1e-10) {
                    columns_.push_back({index, sign});
                    simplex_.addColumn(1e4 * tieBreak(index), 0, mostMw);
                }
            }
        }
    }

    std::optional<Shortfall> solve() {
        constexpr int mostRows = 3000;
        if (!list_.factor().isReliable())
            return Shortfall();
        for (addBalances(); countOf(rows_) < mostRows;) {
            const DualSimplex::Outcome outcome = simplex_.solve();
            if (outcome == DualSimplex::Outcome::Infeasible && giveUpMargins())
                continue;
            if (outcome != DualSimplex::Outcome::Optimal)
                return outcome == DualSimplex::Outcome::Infeasible ? shortfall() : Shortfall();
            std::vector<double> settingsMw = startMw_;
            for (int index = 0; const Column& column : columns_)
                settingsMw[column.control] += column.sign * simplex_.value(index++);
            owner_.setSettings(std::move(settingsMw));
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
    struct Column {
        int control = 0;
        double sign = 1;
    };
    /// A pair's limit in MW of one circuit, an island's balance, or what a contingency has shown.
    struct Row {
        std::optional<WatchedPair> pair;
        double middleMw = 0;
        double reachMw = 0;
        double margin = 0;
        std::optional<int> root;
        std::optional<Shortfall> finding;
    };

    /// Sets the coefficients, and returns what the moves so far make of them.
    template <class SlopeOf>
    double setCoefficients(SlopeOf slopeOf) {
        coefficients_.clear();
        double movedMw = 0;
        for (const Column& column : columns_) {
            const double value = simplex_.value(countOf(coefficients_));
            movedMw += value * coefficients_.emplace_back(column.sign * slopeOf(column.control));
        }
        return movedMw;
    }

    double setPrices(std::span<const double> prices) {
        return setCoefficients([&](int control) { return owner_.controls_[control].priceAt(prices); });
    }

    void addBalances() {
        const std::span<const int> islands = list_.islands();
        std::map<int, double> surplusesMw;
        for (int bus = 0; const double mw : owner_.injectionsMw()) {
            if (const int root = islands[bus++]; mw != 0)
                surplusesMw[root] += mw;
        }
        for (const Control& control : owner_.controls_) {
            surplusesMw[islands[control.bus]];
            surplusesMw[islands[control.fromBus.value_or(control.bus)]];
        }
        std::vector<double> prices(islands.size());
        for (const auto& [root, mw] : surplusesMw) {
            std::ranges::transform(islands, prices.begin(), [&](int own) { return own == root ? 1 : 0; });
            setPrices(prices);
            // An island without controls may lack what the tolerance allows.
            const bool isIdle = std::ranges::count(coefficients_, 0.0) == countOf(coefficients_);
            simplex_.addRow(coefficients_, -mw - (isIdle ? problem_.allowedSheddingMw() : 0), -mw);
            rows_.push_back({.root = root});
        }
    }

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
        const double susceptanceMw = problem_.branch(pair.corridor).susceptanceMw;
        const AngleRange& range = list_.range(pair);
        const Row& row = rows_.emplace_back(
            Row{.pair = pair,
                .middleMw = susceptanceMw * (range.centreRad - list_.angleRad(pair)) + setPrices(prices),
                .reachMw = std::abs(susceptanceMw) / range.perRad,
                .margin = margin_});
        const double reachMw = row.reachMw * (1 - row.margin);
        simplex_.addRow(coefficients_, row.middleMw - reachMw, row.middleMw + reachMw);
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
            const double movedMw = setCoefficients([&](int control) {
                return heldSlope(problem_, situation, owner_.controls_[control], certificate.busPrices);
            });
            const Row& row = rows_.emplace_back(Row{.finding = Shortfall::of(problem_, *scratch_, situation)});
            simplex_.addRow(coefficients_, -infinity, movedMw - row.finding->needMw - 1e-6);
        }
        return true;
    }

    bool giveUpMargins() {
        std::vector<int> given;
        for (int index = 0; index < countOf(rows_); ++index) {
            if (rows_[index].margin > 0 && std::abs(simplex_.multiplier(index)) > 1e-9)
                given.push_back(index);
        }
        for (const int index : given) {
            Row& row = rows_[index];
            row.margin = row.margin > 0.01 ? row.margin / 3 : 0;
            const double reachMw = row.reachMw * (1 - row.margin);
            simplex_.widenRow(index, row.middleMw - reachMw, row.middleMw + reachMw);
        }
        return !given.empty();
    }

    Shortfall shortfall() {
        coefficients_.assign(columns_.size(), 0);
        Shortfall found{.needMw = std::max(simplex_.provenBound(coefficients_), 1e-9)};
        const int buses = problem_.grid().busCount;
        // By the corridor that loses a circuit.
        std::map<int, std::vector<double>> injections{{WatchedPair::noOutage, std::vector<double>(buses)}};
        for (int index = 0; index < countOf(rows_); ++index) {
            const Row& row = rows_[index];
            const double weight = -simplex_.multiplier(index);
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
    std::vector<double> startMw_;
    double aim_;
    double margin_;
    ReducedLp* scratch_;
    DualSimplex simplex_;
    std::vector<Column> columns_;
    std::vector<Row> rows_;
    std::set<std::pair<int, int>> enforced_;
    std::vector<double> coefficients_;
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
