#include "engine/economy/plain/period_model.h"

#include "engine/transmission/plain/dc_model.h"

#include <cmath>
#include <utility>

namespace gridwright {

StudiedYear::StudiedYear(const Economy& ownEconomy, int stage, int scenario, const Plan& plan,
                         const ByCap& claimedCapPrices)
    : economy(ownEconomy), market(economy.market(stage, scenario)), caps(economy.caps(stage, scenario)),
      capPrices(claimedCapPrices) {
    const std::vector<int> built = countsIn(plan, stage);
    counts.assign(built.begin(), built.end());
    circuits = economy.circuitsOf(built);
}

PeriodModel::PeriodModel(const StudiedYear& year, int firstHour, int endHour) : year_(year), firstHour_(firstHour) {
    const HourSet& hours = year.economy.hours();
    for (int hour = firstHour; hour < endHour; ++hour)
        addOffers(hour, hour == firstHour ? 1 : hours.weight(hour) / hours.weight(firstHour));
    for (const Reservoir& reservoir : year.market.reservoirs())
        addLevels(reservoir);
}

/// x = first point + Σ steps, where each step lies between 0 and its width, and costs its price. Prices never fall, so
/// the cheapest solution fills the steps in their order.
void PeriodModel::addOffers(int hour, double weight) {
    const std::span<const Offer> offers = year_.market.offers();
    firstOffers_.push_back(countOf(model_.lp.columns));
    for (const Offer& offer : offers) {
        const double size = year_.sizeOf(offer, hour);
        model_.addColumn({}, size * offer.pointsMw.front(), size * offer.pointsMw.back(),
                         offer.prices.size() == 1 ? weight * offer.prices.front() : 0);
    }
    for (int place = 0; place < countOf(offers); ++place) {
        const Offer& offer = offers[place];
        if (offer.prices.size() == 1)
            continue;
        const double size = year_.sizeOf(offer, hour);
        std::vector<Term> terms{{firstOffers_.back() + place, 1}};
        for (int step = 0; step < countOf(offer.prices); ++step)
            terms.push_back({model_.addColumn({}, 0, size * (offer.pointsMw[step + 1] - offer.pointsMw[step]),
                                              weight * offer.prices[step]),
                             -1});
        model_.addRow({}, std::move(terms), size * offer.pointsMw.front(), size * offer.pointsMw.front());
    }
}

/// level = kept · level before + duration · (charge · its efficiency − discharge / its efficiency + up to the inflow)
void PeriodModel::addLevels(const Reservoir& reservoir) {
    const HourSet& hours = year_.economy.hours();
    const Store& store = reservoir.store;
    const double units = year_.sizeOf(year_.market.offers()[reservoir.charge], firstHour_);
    const int start =
        model_.addColumn({}, units * store.startMwh.value_or(0), units * store.startMwh.value_or(store.energyMwh));
    int level = start;
    for (int hour = firstHour_; hour < firstHour_ + countOf(firstOffers_); ++hour) {
        const double duration = hours.duration(hour);
        const int before = std::exchange(level, model_.addColumn({}, 0, units * store.energyMwh));
        const int charge = firstOffer(hour) + reservoir.charge;
        model_.addRow({},
                      {{level, 1},
                       {before, -reservoir.keptOver(duration)},
                       {charge, duration * store.chargeEfficiency},
                       {charge + 1, duration / store.dischargeEfficiency}},
                      0, duration * units * store.inflowMw * hours.shares(hour)[reservoir.inflowProfile]);
    }
    if (!store.startMwh)
        model_.addRow({}, {{level, 1}, {start, -1}}, 0, 0);
}

void PeriodModel::addSituation(int hour, std::optional<int> outage) {
    const Problem& problem = year_.economy.problem();
    const Situation situation{.outage = outage};
    const std::vector<int> circuits = problem.inService(year_.circuits, situation);
    DcModel network(model_, problem.grid(), circuits);
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        if (circuits[corridor] > 0)
            network.addCircuits(corridor, circuits[corridor], problem.flowRange(corridor, situation));
    }
    std::map<std::pair<int, int>, double> shares; // By bus and offer.
    for (int place = 0; const Offer& offer : year_.market.offers()) {
        shares[{offer.bus, place}] += offer.arrivingShare;
        if (offer.fromBus)
            shares[{*offer.fromBus, place}] -= 1;
        ++place;
    }
    for (const Makeup& makeup : year_.market.makeupIn(outage))
        shares[{makeup.bus, makeup.offer}] += makeup.share;
    constexpr double roundingShare = 1e-14;
    for (const auto& [place, share] : shares) {
        if (std::abs(share) > roundingShare)
            network.feed(place.first, firstOffer(hour) + place.second, share);
    }
    network.addBusBalances(std::vector<double>(problem.grid().busCount), 1);
}

} // namespace gridwright
