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

void addTo(StoreYear& sum, const StoreYear& part) {
    sum = {sum.chargedMwh + part.chargedMwh, sum.dischargedMwh + part.dischargedMwh, sum.revenue + part.revenue};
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
    year.storageMw = year.levelsMwh = {hours, countOf(network.storage)};
    year.linkFlowsMw = {hours, countOf(network.links)};
}

YearLedger::YearLedger(const Case& network, const Economy& economy)
    : economy_(&economy), buses_(network.buses.size()), generators_(network.generators.size()),
      corridors_(network.corridors.size()), links_(network.links.size()), storage_(network.storage.size()),
      prices_(buses_.size()) {}

void YearLedger::enter(int hour, const DispatchedHour& dispatch, const NetworkLimits& limits, SimulatedYear& year) {
    if (dispatch.outcome != DispatchedHour::Outcome::Dispatched) {
        const bool isImpossible = dispatch.outcome == DispatchedHour::Outcome::Impossible;
        year.hours[hour].state = isImpossible ? SystemHour::State::Impossible : SystemHour::State::Undecided;
        ++(isImpossible ? cost_.impossibleHours : cost_.undecidedHours);
        return;
    }
    const double weight = economy_->hours().weight(hour);
    weight_ += weight;
    limits_ = &limits;
    market_ = limits.setup().market;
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
    enterLinks(hour, year);
    enterStores(hour, dispatch, year);
    enterCorridors(hour, dispatch, year);
    enterCongestion(hour, dispatch, year);
}

/// One more MWh of load can always go unserved, so no price is above that cost. What the simplex adds to break ties is
/// rounded away where it would be all of a price.
void YearLedger::findPrices(const DispatchedHour& dispatch) {
    std::ranges::fill(prices_, 0);
    addBusPrices(dispatch.bindings, prices_);
    // Under a renewable share, more demand also allows more conventional energy.
    const double credit = market_->conventionalShare() * limits_->setup().capPrices[1];
    for (double& price : prices_)
        price = (isAboveRounding(price) ? std::min(price, market_->unservedPrice()) : 0) - credit;
}

bool YearLedger::isAboveRounding(double price) const {
    return std::abs(price) > (market_->reservoirs().empty() ? 1e-8 : 1e-6) * market_->unservedPrice();
}

void YearLedger::enterOffers(int hour, const DispatchedHour& dispatch, SimulatedYear& year) {
    const double weight = economy_->hours().weight(hour);
    const double moneyWeight = weight / economy_->currencyPerCostUnit();
    const std::span<const double> shares = economy_->hours().shares(hour);
    Operation whole;
    double payments = 0;
    linkHours_.assign(links_.size(), {});
    for (int place = 0; const Offer& offer : market_->offers()) {
        const double mw = dispatch.dispatchMw[place++];
        const Operation own = market_->operationOf(offer, offer.sizeIn(shares, limits_->setup().counts), mw);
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
            LinkHour& link = linkHours_[offer.row];
            link = {link.mw + (offer.isBackward ? -mw : mw), link.rent + mw * worth,
                    link.isCongested || (mw > 0 && worth > 0 && isAboveRounding(worth))};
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

void YearLedger::enterLinks(int hour, SimulatedYear& year) {
    const double weight = economy_->hours().weight(hour);
    for (int row = 0; const LinkHour& link : linkHours_) {
        enterFlow(links_[row], link.mw, link.rent, weight, weight / economy_->currencyPerCostUnit());
        links_[row].congestedHours += link.isCongested ? weight : 0;
        keepHourly(year.linkFlowsMw, hour, row++, link.mw);
    }
}

void YearLedger::enterStores(int hour, const DispatchedHour& dispatch, SimulatedYear& year) {
    const double weight = economy_->hours().weight(hour);
    for (int place = 0; place < countOf(dispatch.levelsMwh); ++place) {
        const int charge = market_->reservoirs()[place].charge;
        const Offer& offer = market_->offers()[charge];
        const double mw = dispatch.dispatchMw[charge] + dispatch.dispatchMw[charge + 1];
        addTo(storage_[offer.row], {-weight * dispatch.dispatchMw[charge], weight * dispatch.dispatchMw[charge + 1],
                                    weight / economy_->currencyPerCostUnit() * mw * prices_[offer.bus]});
        keepHourly(year.storageMw, hour, offer.row, mw);
        keepHourly(year.levelsMwh, hour, offer.row, dispatch.levelsMwh[place]);
        year.hours[hour].storageMw += mw;
    }
}

void YearLedger::enterCorridors(int hour, const DispatchedHour& dispatch, SimulatedYear& year) {
    const double weight = economy_->hours().weight(hour);
    const double moneyWeight = weight / economy_->currencyPerCostUnit();
    const std::vector<CircuitMix>& standing = limits_->setup().corridors;
    flowsMw_.resize(corridors_.size());
    for (int row = 0; row < countOf(corridors_); ++row)
        flowsMw_[row] = standing[row].least * dispatch.circuitFlowsMw[row];
    for (const Uprating& own : economy_->upratings())
        flowsMw_[own.corridor] += standing[own.uprated].least * dispatch.circuitFlowsMw[own.uprated];
    for (int row = 0; const double mw : flowsMw_) {
        const Branch& branch = economy_->problem().branch(row);
        enterFlow(corridors_[row], mw, mw * (prices_[branch.to] - prices_[branch.from]), weight, moneyWeight);
        keepHourly(year.flowsMw, hour, row++, mw);
    }
}

void YearLedger::enterCongestion(int hour, const DispatchedHour& dispatch, SimulatedYear& year) {
    const Problem& problem = economy_->problem();
    congested_.clear();
    const auto enterIfStanding = [&](int corridor) {
        const int row = economy_->rowOf(corridor);
        if (limits_->setup().corridors[corridor].least > 0 && std::ranges::find(congested_, row) == congested_.end()) {
            congested_.push_back(row);
            corridors_[row].congestedHours += economy_->hours().weight(hour);
        }
    };
    for (const auto [limit, multiplier] : dispatch.bindings) {
        if (!isAboveRounding(multiplier))
            continue;
        if (limit->corridor) {
            // Of parallel rows that are at their limits together, the simplex happens to price one.
            enterIfStanding(*limit->corridor);
            std::ranges::for_each(economy_->twinsOf(*limit->corridor), enterIfStanding);
        } else if (const std::optional<int> outage = limits_->outageOf(limit->situation)) {
            // A radial circuit, which may carry nothing.
            for (const Contingency::LostCircuits& lost : problem.contingency(*outage).circuits) {
                if (limit->byBus[problem.branch(lost.corridor).from] != limit->byBus[problem.branch(lost.corridor).to])
                    enterIfStanding(lost.corridor);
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
    addTo(storage_, other.storage_);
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
    year.storage = std::move(storage_);
    return cost_;
}

} // namespace gridwright
