#include "engine/study/year_ledger.h"

namespace gridwright {
namespace {

/// The rent is that of one hour.
void enterFlow(FlowYear& year, double mw, double rent, double weight, double moneyWeight) {
    year.forwardMwh += weight * std::max(mw, 0.0);
    year.backwardMwh += weight * std::max(-mw, 0.0);
    year.peakMw = std::max(year.peakMw, std::abs(mw));
    year.congestionRent += moneyWeight * rent;
}

void addTo(FlowYear& sum, const FlowYear& part) {
    sum = {sum.forwardMwh + part.forwardMwh, sum.backwardMwh + part.backwardMwh, std::max(sum.peakMw, part.peakMw),
           sum.congestedHours + part.congestedHours, sum.congestionRent + part.congestionRent};
}

void addTo(BusYear& sum, const BusYear& part) {
    sum = {sum.meanPrice + part.meanPrice, std::min(sum.lowestPrice, part.lowestPrice),
           std::max(sum.highestPrice, part.highestPrice), sum.demandMwh + part.demandMwh,
           sum.unservedMwh + part.unservedMwh};
}

void addTo(GeneratorYear& sum, const GeneratorYear& part) {
    sum = {sum.energyMwh + part.energyMwh, sum.curtailedMwh + part.curtailedMwh, sum.cost + part.cost,
           sum.co2T + part.co2T, sum.revenue + part.revenue};
}

template <class Year>
void addTo(std::vector<Year>& sums, const std::vector<Year>& parts) {
    for (int row = 0; row < countOf(sums); ++row)
        addTo(sums[row], parts[row]);
}

void keepHourly(HourlyValues& values, int hour, int row, double value) {
    if (!values.empty())
        values.in(hour)[row] += static_cast<float>(value);
}

} // namespace

void prepareYear(SimulatedYear& year, const Case& network, bool keepsHourlyValues) {
    year.hours.resize(network.hours.count());
    const int hours = keepsHourlyValues ? network.hours.count() : 0;
    year.prices = year.unservedMw = {hours, countOf(network.buses)};
    year.outputsMw = {hours, countOf(network.generators)};
    year.flowsMw = {hours, countOf(network.corridors)};
    year.linkFlowsMw = {hours, countOf(network.links)};
}

YearLedger::YearLedger(const Case& network, const Economy& economy, const Market& market)
    : economy_(&economy), market_(&market), buses_(network.buses.size()), generators_(network.generators.size()),
      corridors_(network.corridors.size()), links_(network.links.size()), prices_(buses_.size()) {}

void YearLedger::enter(int hour, HourDispatch::Outcome outcome, HourDispatch& dispatch, SimulatedYear& year) {
    if (outcome != HourDispatch::Outcome::Dispatched) {
        const bool isImpossible = outcome == HourDispatch::Outcome::Impossible;
        year.hours[hour].state = isImpossible ? SystemHour::State::Impossible : SystemHour::State::Undecided;
        ++(isImpossible ? cost_.impossibleHours : cost_.undecidedHours);
        return;
    }
    const double weight = economy_->hours().weight(hour);
    weight_ += weight;
    findPrices(dispatch);
    for (int bus = 0; bus < countOf(buses_); ++bus) {
        BusYear& own = buses_[bus];
        own.meanPrice += weight * prices_[bus];
        own.lowestPrice = std::min(own.lowestPrice, prices_[bus]);
        own.highestPrice = std::max(own.highestPrice, prices_[bus]);
    }
    if (!year.prices.empty())
        std::ranges::transform(prices_, year.prices.in(hour).begin(),
                               [](double own) { return static_cast<float>(own); });
    enterOffers(hour, dispatch, year);
    enterCorridors(hour, dispatch, year);
}

/// One more MWh of load can always go unserved, so no price is above that cost. What the simplex adds to break ties is
/// rounded away where it would be all of a price.
void YearLedger::findPrices(const HourDispatch& dispatch) {
    std::ranges::fill(prices_, 0);
    HourDispatch::addPrices(dispatch.bindings(), prices_);
    for (double& price : prices_)
        price = isAboveRounding(price) ? std::min(price, market_->unservedPrice()) : 0;
}

bool YearLedger::isAboveRounding(double price) const {
    return std::abs(price) > 1e-8 * market_->unservedPrice();
}

void YearLedger::enterOffers(int hour, const HourDispatch& dispatch, SimulatedYear& year) {
    const double weight = economy_->hours().weight(hour);
    const double moneyWeight = weight / economy_->currencyPerCostUnit();
    const std::span<const double> shares = economy_->hours().shares(hour);
    Operation whole;
    double payments = 0;
    for (int place = 0; const Offer& offer : market_->offers()) {
        const double mw = dispatch.dispatchMw()[place++];
        const Operation own = market_->operationOf(offer, shares[offer.profile], mw);
        whole.add(own, 1, 1);
        if (offer.kind == Offer::Kind::Generator) {
            addTo(generators_[offer.row],
                  {weight * mw, weight * own.curtailedMwh, moneyWeight * (own.fuelCost + own.co2Cost),
                   weight * own.co2T, moneyWeight * mw * prices_[offer.bus]});
            keepHourly(year.outputsMw, hour, offer.row, mw);
        } else if (offer.kind == Offer::Kind::Load) {
            buses_[offer.bus].demandMwh += weight * own.demandMwh;
            buses_[offer.bus].unservedMwh += weight * own.unservedMwh;
            payments += own.demandMwh * prices_[offer.bus];
            keepHourly(year.unservedMw, hour, offer.bus, own.unservedMwh);
        } else if (offer.kind == Offer::Kind::Link) {
            const double worth = offer.worthAt(prices_);
            const double forwardMw = offer.isBackward ? -mw : mw;
            enterFlow(links_[offer.row], forwardMw, mw * worth, weight, moneyWeight);
            links_[offer.row].congestedHours += mw > 0 && worth > 0 && isAboveRounding(worth) ? weight : 0;
            keepHourly(year.linkFlowsMw, hour, offer.row, forwardMw);
        }
    }
    cost_.operation.add(whole, moneyWeight, weight);
    year.hours[hour] = {.costPerHour = whole.cost(),
                        .demandMw = whole.demandMwh,
                        .unservedMw = whole.unservedMwh,
                        .curtailedMw = whole.curtailedMwh,
                        .co2TPerHour = whole.co2T,
                        .meanPrice = whole.demandMwh > 0 ? payments / whole.demandMwh : 0};
}

void YearLedger::enterCorridors(int hour, HourDispatch& dispatch, SimulatedYear& year) {
    const double weight = economy_->hours().weight(hour);
    const double moneyWeight = weight / economy_->currencyPerCostUnit();
    const std::span<const double> circuitFlowsMw = dispatch.limits().circuitFlowsMw();
    const Problem& problem = economy_->problem();
    for (int corridor = 0; corridor < countOf(corridors_); ++corridor) {
        const Branch& branch = problem.branch(corridor);
        const double mw = year.circuits[corridor] * circuitFlowsMw[corridor];
        enterFlow(corridors_[corridor], mw, mw * (prices_[branch.to] - prices_[branch.from]), weight, moneyWeight);
        keepHourly(year.flowsMw, hour, corridor, mw);
    }
    congested_.clear();
    const auto enterCongestion = [&](int corridor) {
        if (std::ranges::find(congested_, corridor) == congested_.end()) {
            congested_.push_back(corridor);
            corridors_[corridor].congestedHours += weight;
        }
    };
    for (const auto [limit, multiplier] : dispatch.bindings()) {
        if (!isAboveRounding(multiplier))
            continue;
        if (limit->corridor) {
            // Of parallel rows that are at their limits together, the simplex happens to price one.
            enterCongestion(*limit->corridor);
            for (const int twin : economy_->twinsOf(*limit->corridor)) {
                if (year.circuits[twin] > 0)
                    enterCongestion(twin);
            }
        } else if (const std::optional<int> outage = dispatch.limits().outageOf(limit->situation)) {
            // A radial circuit, which may carry nothing.
            for (const Contingency::LostCircuits& lost : problem.contingency(*outage).circuits) {
                const Branch& branch = problem.branch(lost.corridor);
                if (year.circuits[lost.corridor] > 0 && limit->byBus[branch.from] != limit->byBus[branch.to])
                    enterCongestion(lost.corridor);
            }
        }
    }
    year.hours[hour].congestedCorridors = countOf(congested_);
}

void YearLedger::add(const YearLedger& other) {
    cost_.operation.add(other.cost_.operation, 1, 1);
    cost_.impossibleHours += other.cost_.impossibleHours;
    cost_.undecidedHours += other.cost_.undecidedHours;
    weight_ += other.weight_;
    addTo(buses_, other.buses_);
    addTo(generators_, other.generators_);
    addTo(corridors_, other.corridors_);
    addTo(links_, other.links_);
}

YearCost YearLedger::close(SimulatedYear& year) {
    for (BusYear& bus : buses_) {
        if (weight_ > 0)
            bus.meanPrice /= weight_;
        else
            bus.lowestPrice = bus.highestPrice = 0;
    }
    year.buses = std::move(buses_);
    year.generators = std::move(generators_);
    year.corridors = std::move(corridors_);
    year.links = std::move(links_);
    return cost_;
}

} // namespace gridwright
