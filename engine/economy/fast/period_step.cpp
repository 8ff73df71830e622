// A step's columns are the stores' charging, discharging and spilling, the open segments, the differences of mixed
// corridors, and a slack for each limit that is not an equation. Each runs from 0.
#include "engine/economy/fast/period_step.h"

#include "engine/lp/dense.h"

#include <cmath>

namespace gridwright {
namespace {

/// A narrower column is left at its lower end.
constexpr double leastWidthMw = 1e-9;

} // namespace

/// Collects a step's columns, and turns them into its rows.
class PeriodStep::Writer {
public:
    Writer(ChainLp::Step& step, std::span<const NetworkLimit* const> limits, int levels)
        : step_(step), limits_(limits) {
        step.sides.assign(limits.size() + levels, 0);
        for (std::vector<double>* list : {&step.matrix, &step.costs, &step.uppers, &step.kept})
            list->clear();
    }

    ChainLp::Step& step() { return step_; }
    int limitCount() const { return countOf(limits_); }
    /// Returns its entries, by row.
    std::span<double> addColumn(double cost, double upper) {
        step_.costs.push_back(cost);
        step_.uppers.push_back(upper);
        entries_.resize(entries_.size() + step_.sides.size());
        return std::span(entries_).last(step_.sides.size());
    }
    std::span<double> addOffer(int offer, double sign, double cost, double upper) {
        const std::span<double> entries = addColumn(cost, upper);
        for (int row = 0; row < limitCount(); ++row)
            entries[row] = sign * limits_[row]->row.coefficients[offer];
        return entries;
    }
    void finish() {
        step_.matrix.reserve(entries_.size());
        for (int row = 0; row < step_.rowCount(); ++row) {
            for (std::size_t place = row; place < entries_.size(); place += step_.sides.size())
                step_.matrix.push_back(entries_[place]);
        }
    }

private:
    ChainLp::Step& step_;
    std::span<const NetworkLimit* const> limits_;
    std::vector<double> entries_; ///< Column by column.
};

void PeriodStep::start(NetworkLimits& limits, const HourSet& hours, int hour, double weight) {
    limits_ = &limits;
    shares_ = hours.shares(hour);
    duration_ = hours.duration(hour);
    weight_ = weight;
    rows_.clear();
}

bool PeriodStep::addLimit(const NetworkLimit* limit) {
    const auto place = std::ranges::lower_bound(rows_, limit->key, {}, &NetworkLimit::key);
    if (place != rows_.end() && *place == limit)
        return false;
    rows_.insert(place, limit);
    return true;
}

void PeriodStep::findPrices(const DispatchedHour& hour) {
    const std::span<const Offer> offers = setup().market->offers();
    prices_.resize(offers.size());
    std::ranges::transform(offers, prices_.begin(),
                           [&](const Offer& own) { return -chargeAt(setup().capPrices, own.capAmounts); });
    for (const DispatchedHour::Binding& binding : hour.bindings)
        addScaled(prices_.data(), binding.limit->row.coefficients.data(), binding.multiplier, countOf(offers));
}

void PeriodStep::openAround(const DispatchedHour& idle, bool opensAll) {
    const std::span<const Offer> offers = setup().market->offers();
    findPrices(idle);
    openings_.assign(offers.size(), {});
    std::vector<std::pair<double, int>> distances; // Of the segment above an offer's point or, for −1 − offer, below.
    for (int place = 0; place < countOf(offers); ++place) {
        const Offer& offer = offers[place];
        const double size = sizeOf(offer);
        const int last = countOf(offer.prices);
        if (offer.kind == Offer::Kind::Store || size == 0)
            continue;
        Opening& own = openings_[place];
        while (!opensAll && own.from < last &&
               size * offer.pointsMw[own.from + 1] <= idle.dispatchMw[place] + leastWidthMw)
            ++own.from;
        own.to = opensAll ? last
                          : own.from + (idle.dispatchMw[place] > size * offer.pointsMw[own.from] + leastWidthMw &&
                                                own.from < last
                                            ? 1
                                            : 0);
        if (own.to < last)
            distances.emplace_back(offer.prices[own.to] - prices_[place], place);
        if (own.from > 0)
            distances.emplace_back(prices_[place] - offer.prices[own.from - 1], -1 - place);
    }
    const int count = std::min(countOf(distances), 24 + 2 * countOf(rows_));
    std::nth_element(distances.begin(), distances.begin() + count, distances.end());
    for (const auto& [distance, place] : std::span(distances).first(count)) {
        if (place >= 0)
            ++openings_[place].to;
        else
            --openings_[-1 - place].from;
    }
}

template <class Visit>
void PeriodStep::forEachDifference(Visit visit) const {
    for (int row = 0; row < countOf(rows_); ++row) {
        if (const int situation = rows_[row]->situation; row == 0 || situation != rows_[row - 1]->situation) {
            for (int place = 0; const MixedNetwork::Difference& own : limits_->differencesIn(situation))
                visit(situation, place++, own.range);
        }
    }
}

/// level − kept · level before + duration · (discharge / its efficiency − charge · its efficiency + spill) = duration ·
/// inflow
void PeriodStep::writeStores(std::span<const int> reservoirs, bool isFirst, const DispatchedHour* priced,
                             Writer& writer) const {
    const Market& market = *setup().market;
    const double wear = wearShare * market.unservedPrice();
    for (int row = writer.limitCount(); const int place : reservoirs) {
        const Reservoir& own = market.reservoirs()[place];
        const double units = priced ? 1 : sizeOf(market.offers()[own.charge]);
        const double price = priced ? priced->priceOf(own.charge) : 0;
        const double powerMw = units * own.store.powerMw;
        writer.addOffer(own.charge, -1, weight_ * (wear + price), powerMw)[row] =
            -duration_ * own.store.chargeEfficiency;
        writer.addOffer(own.charge + 1, 1, weight_ * (wear - price), powerMw)[row] =
            duration_ / own.store.dischargeEfficiency;
        if (const double inflowMw = units * own.store.inflowMw * shares_[own.inflowProfile]; inflowMw > leastWidthMw) {
            writer.addColumn(0, inflowMw)[row] = duration_;
            writer.step().sides[row] = duration_ * inflowMw;
        }
        const bool isStart = isFirst && own.store.startMwh;
        writer.step().sides[row++] += isStart ? own.keptOver(duration_) * units * *own.store.startMwh : 0;
        writer.step().kept.push_back(isStart ? 0 : own.keptOver(duration_));
    }
}

void PeriodStep::writeAtPrices(const DispatchedHour& hour, std::span<const int> reservoirs, bool isFirst,
                               ChainLp::Step& step) const {
    Writer writer(step, {}, countOf(reservoirs));
    writeStores(reservoirs, isFirst, &hour, writer);
    writer.finish();
}

void PeriodStep::write(std::span<const int> reservoirs, bool isFirst, ChainLp::Step& step) const {
    const std::span<const Offer> offers = setup().market->offers();
    Writer writer(step, rows_, countOf(reservoirs));
    writeStores(reservoirs, isFirst, nullptr, writer);
    std::vector<double> fixedMw(offers.size());
    for (int place = 0; place < countOf(offers); ++place) {
        const Offer& offer = offers[place];
        const double size = offer.kind == Offer::Kind::Store ? 0 : sizeOf(offer);
        fixedMw[place] = size * offer.pointsMw[openings_[place].from];
        for (int point = openings_[place].from; point < openings_[place].to; ++point) {
            if (const double widthMw = size * (offer.pointsMw[point + 1] - offer.pointsMw[point]);
                widthMw > leastWidthMw)
                writer.addOffer(
                    place, 1, weight_ * (offer.prices[point] + chargeAt(setup().capPrices, offer.capAmounts)), widthMw);
        }
    }
    forEachDifference([&](int situation, int place, const FlowRange& range) {
        const std::span<double> entries = writer.addColumn(0, std::max(range.maxMw - range.minMw, leastWidthMw));
        for (int row = 0; row < countOf(rows_); ++row) {
            entries[row] = rows_[row]->situation == situation ? rows_[row]->row.coefficients[offers.size() + place] : 0;
            step.sides[row] -= entries[row] * range.minMw;
        }
    });
    for (int row = 0; row < countOf(rows_); ++row) {
        const PiecewiseSimplex::Row& own = rows_[row]->row;
        const double lowerMw = std::max(own.lower, -limits_->mostFlowMw());
        step.sides[row] += lowerMw - dotProduct(own.coefficients.data(), fixedMw.data(), countOf(offers));
        if (const double widthMw = std::min(own.upper, limits_->mostFlowMw()) - lowerMw; widthMw > leastWidthMw)
            writer.addColumn(0, widthMw)[row] = -1;
    }
    writer.finish();
}

void PeriodStep::read(const ChainSolver& solver, int step, std::span<const int> reservoirs, DispatchedHour& hour) {
    const Market& market = *setup().market;
    const std::span<const Offer> offers = market.offers();
    hour.bindings.clear();
    for (int row = 0; row < countOf(rows_); ++row) {
        const double multiplier = solver.multiplier(step, row) / weight_;
        if (std::isfinite(multiplier > 0 ? rows_[row]->row.lower : rows_[row]->row.upper))
            hour.bindings.push_back({rows_[row], multiplier});
    }
    findPrices(hour);
    int column = 0;
    hour.levelsMwh.assign(market.reservoirs().size(), 0);
    for (int level = 0; const int place : reservoirs) {
        const Reservoir& own = market.reservoirs()[place];
        hour.dispatchMw[own.charge] = -solver.value(step, column++);
        hour.dispatchMw[own.charge + 1] = solver.value(step, column++);
        column += sizeOf(offers[own.charge]) * own.store.inflowMw * shares_[own.inflowProfile] > leastWidthMw ? 1 : 0;
        hour.levelsMwh[place] = solver.level(step, level++);
    }
    hour.cost = hour.offersDual = 0;
    hour.capAmounts = {};
    for (int place = 0; place < countOf(offers); ++place) {
        const Offer& offer = offers[place];
        if (offer.kind == Offer::Kind::Store)
            continue;
        const double size = sizeOf(offer);
        double& mw = hour.dispatchMw[place] = size * offer.pointsMw.front();
        hour.cost += size * offer.firstCost;
        for (int point = 0; point < openings_[place].to; ++point) {
            const double widthMw = size * (offer.pointsMw[point + 1] - offer.pointsMw[point]);
            const double usedMw = point < openings_[place].from ? widthMw
                                  : widthMw > leastWidthMw      ? solver.value(step, column++)
                                                                : 0;
            mw += usedMw;
            hour.cost += offer.prices[point] * usedMw;
        }
        hour.offersDual += size * offer.leastNetCost(prices_[place]);
        for (const int cap : {0, 1})
            hour.capAmounts[cap] += offer.capAmounts[cap] * mw;
    }
    for (int candidate = 0; const int place : market.candidates())
        hour.unitDuals[candidate++] = shares_[offers[place].profile] * offers[place].leastNetCost(prices_[place]);
    differencesMw_.clear();
    forEachDifference([&](int, int, const FlowRange& range) {
        differencesMw_.push_back(range.minMw + solver.value(step, column++));
    });
}

bool PeriodStep::widen(DispatchedHour& hour, double gain, double toleranceMw, bool& isSound) {
    const std::span<const Offer> offers = setup().market->offers();
    bool hasChanged = false;
    for (int place = 0; place < countOf(offers); ++place) {
        const Offer& offer = offers[place];
        const double size = offer.kind == Offer::Kind::Store ? 0 : sizeOf(offer);
        const auto gainOf = [&](int point) {
            return (prices_[place] - offer.prices[point]) * size * (offer.pointsMw[point + 1] - offer.pointsMw[point]);
        };
        for (Opening& own = openings_[place]; own.to < countOf(offer.prices) && gainOf(own.to) > gain; ++own.to)
            hasChanged = true;
        for (Opening& own = openings_[place]; own.from > 0 && -gainOf(own.from - 1) > gain; --own.from)
            hasChanged = true;
    }
    std::vector<double> values = hour.dispatchMw;
    std::vector<int> firstDifferences(limits_->situationCount(), -1);
    forEachDifference([&](int situation, int place, const FlowRange&) {
        if (place == 0)
            firstDifferences[situation] = countOf(values);
        values.push_back(differencesMw_[values.size() - offers.size()]);
    });
    std::vector<const NetworkLimit*> broken;
    isSound = limits_->findBroken(values, firstDifferences, toleranceMw, hour.circuitFlowsMw, broken) && isSound;
    for (const NetworkLimit* limit : broken) {
        const bool isNew = addLimit(limit);
        hasChanged = hasChanged || isNew;
        isSound = isSound && isNew;
    }
    return hasChanged;
}

double PeriodStep::networkDual(const DispatchedHour& hour) const {
    const std::size_t offers = hour.dispatchMw.size();
    double dual = 0;
    for (const auto [limit, multiplier] : hour.bindings)
        dual += multiplier * (multiplier > 0 ? limit->row.lower : limit->row.upper);
    forEachDifference([&](int situation, int place, const FlowRange& range) {
        double price = 0;
        for (const auto [limit, multiplier] : hour.bindings)
            price += limit->situation == situation ? multiplier * limit->row.coefficients[offers + place] : 0;
        dual -= std::max(price * range.minMw, price * range.maxMw);
    });
    return dual;
}

} // namespace gridwright
