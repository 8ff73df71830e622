// An offer gives x = first point + Σ steps, where each step lies between 0 and its width, and costs its price. Prices
// never fall, so the cheapest solution fills the steps in their order.
#include "engine/economy/plain/hour_model.h"

#include "engine/model/text.h"

namespace gridwright {

HourModel::HourModel(LinearModel& model, const Market& market, std::span<const double> shares, double weight,
                     const std::string& suffix)
    : market_(market), firstOffer_(countOf(model.lp.columns)) {
    const auto name = [&](const auto&... parts) { return suffix.empty() ? std::string() : concat(parts..., suffix); };
    for (int number = 1; const Offer& offer : market.offers()) {
        const double share = shares[offer.profile];
        const double price = offer.prices.size() == 1 ? weight * offer.prices.front() : 0;
        model.addColumn(name("offer_", number++), share * offer.pointsMw.front(), share * offer.pointsMw.back(), price);
        fixedCost_ += share * (weight * offer.firstCost - price * offer.pointsMw.front());
    }
    for (int place = 0; place < countOf(market.offers()); ++place) {
        const Offer& offer = market.offers()[place];
        if (offer.prices.size() == 1)
            continue;
        const double share = shares[offer.profile];
        std::vector<Term> terms{{firstOffer_ + place, 1}};
        for (int step = 0; step < countOf(offer.prices); ++step) {
            const double widthMw = share * (offer.pointsMw[step + 1] - offer.pointsMw[step]);
            terms.push_back(
                {model.addColumn(name("step_", place + 1, "_", step + 1), 0, widthMw, weight * offer.prices[step]),
                 -1});
        }
        model.addRow(name("steps_", place + 1), std::move(terms), share * offer.pointsMw.front(),
                     share * offer.pointsMw.front());
    }
}

void HourModel::balance(DcModel& network, std::optional<int> outage, int busCount) const {
    std::map<std::pair<int, int>, double> shares; // By bus and offer.
    for (int place = 0; const Offer& offer : market_.offers()) {
        shares[{offer.bus, place}] += offer.arrivingShare;
        if (offer.fromBus)
            shares[{*offer.fromBus, place}] -= 1;
        ++place;
    }
    for (const Makeup& makeup : market_.makeupIn(outage))
        shares[{makeup.bus, makeup.offer}] += makeup.share;
    constexpr double roundingShare = 1e-14;
    for (const auto& [place, share] : shares) {
        if (std::abs(share) > roundingShare)
            network.feed(place.first, firstOffer_ + place.second, share);
    }
    network.addBusBalances(std::vector<double>(busCount), 1);
}

} // namespace gridwright
