// A dispatch that keeps within every limit shows that the hour costs no more than it does. Any prices show that it
// costs no less than their dual value: the least of each offer's cost less what it is paid, plus each limit times its
// price. Where the two meet, the cost is proven. The verifier takes only the limits' prices and one price for each
// island from a claim, and works out the other buses' prices itself.
#include "engine/economy/plain/claim_audit.h"

#include <cmath>

namespace gridwright {

ClaimAudit::ClaimAudit(const StudiedYear& year)
    : year_(year), factors_(year.economy.problem().grid()), isDetermined_(factors_.factorise(year.circuits)),
      toleranceMw_(2e-6 + 5e-11 * year.economy.mostMw(year.market)) {}

bool ClaimAudit::turnTo(std::optional<int> outage) {
    situation_.outage = outage;
    inService_ = year_.economy.problem().inService(year_.circuits, situation_);
    transfersRad_.clear();
    shiftedMw_.clear();
    return isDetermined_ && factors_.takeOut(inService_);
}

bool ClaimAudit::isWithinOffers(int hour, std::span<const double> dispatchMw) const {
    return std::ranges::equal(year_.market.offers(), dispatchMw, [&](const Offer& offer, double mw) {
        const double size = year_.sizeOf(offer, hour);
        return FlowRange{size * offer.pointsMw.front(), size * offer.pointsMw.back()}.excessMw(mw) <= toleranceMw_;
    });
}

bool ClaimAudit::isWithinLimits(std::span<const double> dispatchMw) const {
    const Problem& problem = year_.economy.problem();
    std::vector<double> injectionsMw(problem.grid().busCount);
    for (int place = 0; const Offer& offer : year_.market.offers())
        offer.feed(injectionsMw, dispatchMw[place++]);
    for (const Makeup& makeup : year_.market.makeupIn(situation_.outage))
        injectionsMw[makeup.bus] += makeup.share * dispatchMw[makeup.offer];
    RefinedFlow flow = factors_.flow(injectionsMw);
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        if (inService_[corridor] > 0 &&
            !(problem.flowRange(corridor, situation_).excessMw(flow.circuitFlowsMw[corridor]) <= toleranceMw_))
            return false;
    }
    return balancesEveryBus(problem.grid(), corridorFlowsMw(inService_, std::move(flow)), std::move(injectionsMw),
                            toleranceMw_);
}

void ClaimAudit::addPrices(const ClaimedHour::Prices& claim, Tally& tally) {
    const Problem& problem = year_.economy.problem();
    std::vector<double> prices(problem.grid().busCount);
    std::ranges::transform(factors_.islands(), prices.begin(), [&](int first) { return claim.byBus[first]; });
    if (shiftedMw_.empty())
        shiftedMw_ = factors_.flow(std::vector<double>(prices.size())).circuitFlowsMw;
    for (const auto& [corridor, price] : claim.byCorridor) {
        if (inService_[corridor] == 0 || price == 0)
            continue;
        std::vector<double>& anglesRad = transfersRad_[corridor];
        if (anglesRad.empty())
            anglesRad = factors_.transfer(corridor).anglesRad;
        const double factor = price * problem.branch(corridor).susceptanceMw;
        for (int bus = 0; bus < countOf(prices); ++bus)
            prices[bus] += factor * anglesRad[bus];
        const FlowRange& range = problem.flowRange(corridor, situation_);
        tally.limitsDual += price * ((price > 0 ? range.minMw : range.maxMw) - shiftedMw_[corridor]);
    }
    for (int place = 0; place < countOf(tally.offerPrices); ++place)
        tally.offerPrices[place] += year_.market.offers()[place].worthAt(prices);
    for (const Makeup& makeup : year_.market.makeupIn(situation_.outage))
        tally.offerPrices[makeup.offer] += makeup.share * prices[makeup.bus];
}

/// A level's equation is priced by the value of a stored MWh. That changes what charging and discharging are paid, and
/// adds the least that the level, the inflow and the starting level can come to.
void ClaimAudit::auditLevels(int place, int first, std::span<const ClaimedHour> period, std::span<Tally> tallies,
                             Finding& finding) const {
    const HourSet& hours = year_.economy.hours();
    const Reservoir& reservoir = year_.market.reservoirs()[place];
    const Store& store = reservoir.store;
    const double units = year_.sizeOf(year_.market.offers()[reservoir.charge], first);
    const auto ownOf = [&](const std::vector<double>& values) { return values.empty() ? 0 : values[place]; };
    for (int step = 0; step < countOf(period) && units > 0; ++step) {
        const ClaimedHour& claim = period[step];
        const ClaimedHour& before = period[(step > 0 ? step : countOf(period)) - 1];
        const bool isStart = step == 0 && store.startMwh;
        const double duration = hours.duration(first + step);
        const double kept = reservoir.keptOver(duration);
        const double inflowMwh =
            duration * units * store.inflowMw * hours.shares(first + step)[reservoir.inflowProfile];
        const std::array gains{duration * store.chargeEfficiency, duration / store.dischargeEfficiency};
        if (finding.holds) {
            const double takenInMwh =
                ownOf(claim.levelsMwh) - kept * (isStart ? units * *store.startMwh : ownOf(before.levelsMwh)) +
                gains[0] * claim.dispatchMw[reservoir.charge] + gains[1] * claim.dispatchMw[reservoir.charge + 1];
            finding.holds = FlowRange{0, inflowMwh}.excessMw(takenInMwh) <= toleranceMw_ &&
                            FlowRange{0, units * store.energyMwh}.excessMw(ownOf(claim.levelsMwh)) <= toleranceMw_;
        }
        const double value = ownOf(claim.storedValues);
        for (const int side : {0, 1})
            tallies[step].offerPrices[reservoir.charge + side] -= value * gains[side] / hours.weight(first + step);
        finding.dual +=
            units * store.energyMwh * std::min(ownOf(before.storedValues) - (isStart ? 0 : kept * value), 0.0) -
            inflowMwh * std::max(value, 0.0) - (isStart ? kept * value * units * *store.startMwh : 0);
    }
}

std::vector<ClaimAudit::Finding> ClaimAudit::audit(int first, std::span<const ClaimedHour> claims,
                                                   const std::stop_token& stop) {
    const std::span<const Offer> offers = year_.market.offers();
    std::vector<Tally> tallies;
    for (const ClaimedHour& claim : claims)
        tallies.push_back(
            {isWithinOffers(first + countOf(tallies), claim.dispatchMw), std::vector<double>(offers.size())});
    const std::span<const int> outages = year_.economy.problem().outages();
    for (int situation = 0; situation <= countOf(outages) && !stop.stop_requested(); ++situation) {
        const bool isSound = turnTo(situation > 0 ? std::optional(outages[situation - 1]) : std::nullopt);
        for (int place = 0; place < countOf(claims); ++place) {
            tallies[place].holds = tallies[place].holds && isSound && isWithinLimits(claims[place].dispatchMw);
            for (const ClaimedHour::Prices& prices : claims[place].prices) {
                if (isSound && prices.outage == situation_.outage)
                    addPrices(prices, tallies[place]);
            }
        }
    }
    const HourSet& hours = year_.economy.hours();
    std::vector<Finding> findings;
    for (int hour = first; hour < first + countOf(claims);) {
        const std::span<Tally> period = std::span(tallies).subspan(hour - first, hours.endOfPeriod(hour) - hour);
        Finding& finding = findings.emplace_back(Finding{std::ranges::all_of(period, &Tally::holds)});
        for (int place = 0; place < countOf(year_.market.reservoirs()); ++place)
            auditLevels(place, hour, claims.subspan(hour - first, period.size()), period, finding);
        for (const Tally& tally : period) {
            double dual = tally.limitsDual;
            for (int place = 0; const Offer& offer : offers)
                dual += year_.sizeOf(offer, hour) *
                        offer.leastNetCost(tally.offerPrices[place++] - chargeAt(year_.capPrices, offer.capAmounts));
            finding.dual += hours.weight(hour++) * dual;
        }
    }
    return findings;
}

} // namespace gridwright
