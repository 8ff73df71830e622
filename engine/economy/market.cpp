#include "engine/economy/market.h"

#include "engine/model/economics.h"

namespace gridwright {
namespace {

/// The place after the case's profiles holds 1.
int profileNamed(const Case& network, const std::string& name) {
    return (name.empty() ? std::nullopt : network.hours.findProfile(name)).value_or(countOf(network.hours.profiles));
}

double maximumMw(const Generator& generator, int condition) {
    return valueAt(generator.maxMw.empty() ? generator.scheduledMw : generator.maxMw, condition);
}

double shareLost(const Offer& offer, const Contingency& contingency, const OperatingPoint& point) {
    if (offer.kind == Offer::Kind::Link)
        return std::min(1 - std::ranges::find(point.links, offer.row, &LinkFlow::row)->shareLeftBy(contingency), 1.0);
    const bool isLost = offer.kind == Offer::Kind::Generator ? std::ranges::count(contingency.generators, offer.row) > 0
                                                             : std::ranges::count(contingency.buses, offer.bus) > 0;
    return isLost ? 1 : 0;
}

} // namespace

Market::Market(const Case& network, const Problem& problem, int condition)
    : unservedPrice_(network.unservedCostPerMwh), co2Price_(network.co2PricePerT) {
    addGenerators(network, condition);
    addLoads(network, condition);
    addLinks(network);
    for (const int outage : problem.outages()) {
        if (problem.contingency(outage).movesPower())
            addMakeup(problem, outage, profileNamed(network, {}));
    }
}

/// Must-run output that is not given costs as much as unserved energy, so giving it saves that.
void Market::addGenerators(const Case& network, int condition) {
    for (int row = 0; row < countOf(network.generators); ++row) {
        const Generator& own = network.generators[row];
        const double maxMw = maximumMw(own, condition);
        if (!network.isLive(own) || maxMw <= 0)
            continue;
        Offer offer{.row = row,
                    .bus = own.bus,
                    .profile = profileNamed(network, own.profile),
                    .pointsMw = {0},
                    .co2TPerMwh = own.co2TPerMwh,
                    .mustRunMw = std::clamp(own.mustRunMw, 0.0, maxMw),
                    .isCurtailable = isCurtailable(own)};
        offer.firstCost = unservedPrice_ * offer.mustRunMw;
        const auto extend = [&](double mw, double price) {
            if (mw > offer.pointsMw.back()) {
                offer.pointsMw.push_back(mw);
                offer.prices.push_back(price + co2Price_ * own.co2TPerMwh);
            }
        };
        for (const CostStep& step : costStepsOf(own, maxMw)) {
            extend(std::min(step.upToMw, offer.mustRunMw), step.costPerMwh - unservedPrice_);
            extend(step.upToMw, step.costPerMwh);
        }
        offers_.push_back(std::move(offer));
    }
}

/// What has the same bus and profile is one offer.
void Market::addLoads(const Case& network, int condition) {
    const int constant = profileNamed(network, {});
    std::map<std::pair<int, int>, double> loadsMw;
    for (const Load& load : network.loads) {
        if (network.isLive(load))
            loadsMw[{load.bus, profileNamed(network, load.profile)}] += valueAt(load.mw, condition);
    }
    for (int bus = 0; bus < countOf(network.buses); ++bus) {
        if (network.buses[bus].inService && network.buses[bus].shuntMw != 0)
            loadsMw[{bus, constant}] += network.buses[bus].shuntMw;
    }
    for (const Link& link : network.links) {
        if (network.isLive(link))
            loadsMw[{link.to, constant}] += link.existing * link.lossMw;
    }
    for (const Generator& own : network.generators) {
        // MATPOWER's way to state a load.
        if (network.isLive(own) && maximumMw(own, condition) <= 0)
            loadsMw[{own.bus, profileNamed(network, own.profile)}] -= std::min(valueAt(own.minMw, condition), 0.0);
    }
    for (const auto& [place, mw] : loadsMw) {
        if (mw != 0)
            offers_.push_back({.kind = mw > 0 ? Offer::Kind::Load : Offer::Kind::Infeed,
                               .bus = place.first,
                               .profile = place.second,
                               .pointsMw = {std::min(-mw, 0.0), std::max(-mw, 0.0)},
                               .prices = {mw > 0 ? unservedPrice_ : 0}});
    }
}

/// Each direction is an offer, since each has its losses at another end.
void Market::addLinks(const Case& network) {
    for (int row = 0; row < countOf(network.links); ++row) {
        const Link& own = network.links[row];
        const double minMw = own.existing * own.minMw.value_or(-own.capacityMw);
        const double maxMw = own.existing * own.capacityMw;
        const auto add = [&](int from, int to, double leastMw, double mostMw) {
            if (network.isLive(own) && mostMw > 0)
                offers_.push_back({.kind = Offer::Kind::Link,
                                   .row = row,
                                   .bus = to,
                                   .fromBus = from,
                                   .isBackward = from != own.from,
                                   .arrivingShare = 1 - own.lossShare,
                                   .profile = profileNamed(network, {}),
                                   .pointsMw = {std::max(leastMw, 0.0), mostMw},
                                   .prices = {0}});
        };
        add(own.from, own.to, minMw, maxMw);
        add(own.to, own.from, 0, -minMw);
    }
}

/// The generators without a profile pick up a loss, in proportion to their maximum. Of those that any plan could join
/// to the bus, only the largest group takes part that existing circuits hold together. So no plan changes the shares.
void Market::addMakeup(const Problem& problem, int outage, int constantProfile) {
    const Grid& grid = problem.grid();
    const Contingency& contingency = problem.contingency(outage);
    const OperatingPoint& point = problem.intactPoint({});
    const std::vector<int> systems = grid.islands(grid.mostCircuits());
    const std::vector<int> groups = grid.islands(problem.inService(grid.existingCircuits(), {.outage = outage}));
    std::vector<Makeup>& makeup = makeups_[outage];
    const auto replace = [&](int offer, int bus, double share) {
        makeup.push_back({offer, bus, -share});
        // Generators with a profile step in only where there are no others.
        const auto groupOf = [&](const Offer& own) {
            return std::pair(own.profile == constantProfile, groups[own.bus]);
        };
        const auto remains = [&](const Offer& own) {
            return own.kind == Offer::Kind::Generator && systems[own.bus] == systems[bus] &&
                   shareLost(own, contingency, point) == 0;
        };
        std::map<std::pair<bool, int>, double> sizesMw;
        for (const Offer& own : offers_) {
            if (remains(own))
                sizesMw[groupOf(own)] += own.pointsMw.back();
        }
        const auto largest = std::ranges::max_element(
            sizesMw, {}, [](const auto& group) { return std::pair(group.first.first, group.second); });
        for (const Offer& own : offers_) {
            if (remains(own) && groupOf(own) == largest->first)
                makeup.push_back({offer, own.bus, share * own.pointsMw.back() / largest->second});
        }
    };
    for (int offer = 0; offer < countOf(offers_); ++offer) {
        const Offer& own = offers_[offer];
        if (const double lost = shareLost(own, contingency, point); lost > 0) {
            replace(offer, own.bus, lost * own.arrivingShare);
            if (own.fromBus)
                replace(offer, *own.fromBus, -lost);
        }
    }
}

std::span<const Makeup> Market::makeupIn(std::optional<int> outage) const {
    const auto found = outage ? makeups_.find(*outage) : makeups_.end();
    return found == makeups_.end() ? std::span<const Makeup>() : found->second;
}

Operation Market::operationOf(const Offer& offer, double share, double mw) const {
    constexpr double roundingMw = 1e-7;
    const auto unlessRounding = [](double shortMw) { return shortMw > roundingMw ? shortMw : 0; };
    Operation hour;
    if (offer.kind == Offer::Kind::Load) {
        hour.demandMwh = -share * offer.pointsMw.front();
        hour.unservedMwh = unlessRounding(hour.demandMwh + mw);
        hour.unservedCost = unservedPrice_ * hour.unservedMwh;
    } else if (offer.kind == Offer::Kind::Generator) {
        for (int step = 0; step < countOf(offer.prices) && mw > share * offer.pointsMw[step]; ++step) {
            const double price = offer.prices[step] - co2Price_ * offer.co2TPerMwh +
                                 (offer.pointsMw[step] < offer.mustRunMw ? unservedPrice_ : 0);
            hour.fuelCost += price * (std::min(mw, share * offer.pointsMw[step + 1]) - share * offer.pointsMw[step]);
        }
        hour.co2T = offer.co2TPerMwh * mw;
        hour.co2Cost = co2Price_ * hour.co2T;
        hour.mustRunCost = unservedPrice_ * unlessRounding(share * offer.mustRunMw - mw);
        hour.curtailedMwh = offer.isCurtailable ? unlessRounding(share * offer.pointsMw.back() - mw) : 0;
    }
    return hour;
}

Operation Market::operationOf(std::span<const double> shares, std::span<const double> dispatchMw) const {
    Operation hour;
    for (int offer = 0; offer < countOf(offers_); ++offer)
        hour.add(operationOf(offers_[offer], shares[offers_[offer].profile], dispatchMw[offer]), 1, 1);
    return hour;
}

} // namespace gridwright
