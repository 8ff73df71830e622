#include "engine/economy/market.h"

#include "engine/model/economics.h"

#include <cmath>

namespace gridwright {
namespace {

/// The place after the case's profiles holds 1.
int profileNamed(const Case& network, const std::string& name) {
    return (name.empty() ? std::nullopt : network.hours.findProfile(name)).value_or(countOf(network.hours.profiles));
}

double maximumMw(const Generator& generator, int condition) {
    return valueAt(generator.maxMw.empty() ? generator.scheduledMw : generator.maxMw, condition);
}

/// A generator's row is lost whole, and so are a link's new units.
double shareLost(const Offer& offer, const Contingency& contingency, const OperatingPoint& point) {
    if (offer.kind == Offer::Kind::Link && !offer.project)
        return std::min(1 - std::ranges::find(point.links, offer.row, &LinkFlow::row)->shareLeftBy(contingency), 1.0);
    const auto has = [](const std::vector<int>& lost, int own) { return std::ranges::count(lost, own) > 0 ? 1 : 0; };
    return offer.kind == Offer::Kind::Link        ? has(contingency.links, offer.row)
           : offer.kind == Offer::Kind::Generator ? has(contingency.generators, offer.row)
                                                  : has(contingency.buses, offer.bus);
}

} // namespace

double Offer::leastNetCost(double price) const {
    double least = firstCost - price * pointsMw.front();
    for (int step = 0; step < countOf(prices) && prices[step] < price; ++step)
        least += (prices[step] - price) * (pointsMw[step + 1] - pointsMw[step]);
    return least;
}

double Reservoir::keptOver(double duration) const {
    return store.lossShare == 0 ? 1 : std::pow(1 - store.lossShare, duration);
}

Market::Market(const Case& network, const Problem& problem, const Portfolio& portfolio, int condition)
    : unservedPrice_(network.unservedCostPerMwh), co2Price_(network.co2PricePerT),
      conventionalShare_(1 - network.stages[condition / countOf(network.scenarios)].renewableShare.value_or(0)) {
    const auto add = [&](Asset asset, std::optional<int> project) {
        if (asset.kind == ProjectKind::Generator)
            addGenerator(network, asset.row, condition, project);
        else if (asset.kind == ProjectKind::Link)
            addLink(network, asset.row, project);
        else if (asset.kind == ProjectKind::Storage)
            addStore(network, asset.row, project);
    };
    const auto addExisting = [&](ProjectKind kind, const auto& rows) {
        for (int row = 0; row < countOf(rows); ++row) {
            if (network.isLive(rows[row]))
                add({kind, row}, std::nullopt);
        }
    };
    addExisting(ProjectKind::Generator, network.generators);
    addLoads(network, condition);
    addExisting(ProjectKind::Link, network.links);
    addExisting(ProjectKind::Storage, network.storage);
    for (int project = 0; project < portfolio.count(); ++project) {
        if (portfolio[project].most > 0)
            add(portfolio[project].asset, project);
    }
    listCandidates();
    for (const int outage : problem.outages()) {
        if (problem.contingency(outage).movesPower())
            addMakeup(problem, outage, profileNamed(network, {}));
    }
}

void Market::listCandidates() {
    for (int place = 0; place < countOf(offers_); ++place) {
        if (offers_[place].project)
            candidates_.push_back(place);
    }
}

/// Must-run output that is not given costs as much as unserved energy, so giving it saves that.
void Market::addGenerator(const Case& network, int row, int condition, std::optional<int> project) {
    const Generator& own = network.generators[row];
    const double maxMw = maximumMw(own, condition);
    const int units = project ? 1 : own.existing;
    if (maxMw <= 0)
        return;
    Offer offer{.row = row,
                .bus = own.bus,
                .profile = profileNamed(network, own.profile),
                .project = project,
                .pointsMw = {0},
                .capAmounts = {own.co2TPerMwh, isRenewable(own) ? 0.0 : 1.0},
                .mustRunMw = units * std::clamp(own.mustRunMw, 0.0, maxMw),
                .isCurtailable = isCurtailable(own)};
    offer.firstCost = unservedPrice_ * offer.mustRunMw;
    const auto extend = [&](double mw, double price) {
        if (mw > offer.pointsMw.back()) {
            offer.pointsMw.push_back(mw);
            offer.prices.push_back(price + co2Price_ * own.co2TPerMwh);
        }
    };
    for (const CostStep& step : costStepsOf(own, maxMw)) {
        extend(std::min(units * step.upToMw, offer.mustRunMw), step.costPerMwh - unservedPrice_);
        extend(units * step.upToMw, step.costPerMwh);
    }
    offers_.push_back(std::move(offer));
}

void Market::addStore(const Case& network, int row, std::optional<int> project) {
    Store own = network.storage[row];
    const int units = project ? 1 : own.existing;
    if (own.powerMw <= 0 || own.energyMwh <= 0)
        return;
    for (double* size : {&own.powerMw, &own.energyMwh, &own.inflowMw})
        *size *= units;
    if (own.startMwh)
        *own.startMwh *= units;
    reservoirs_.push_back({own, countOf(offers_), profileNamed(network, own.profile)});
    for (const double fromMw : {-own.powerMw, 0.0})
        offers_.push_back({.kind = Offer::Kind::Store,
                           .row = row,
                           .bus = own.bus,
                           .profile = profileNamed(network, {}),
                           .project = project,
                           .pointsMw = {fromMw, fromMw + own.powerMw},
                           .prices = {0}});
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
            loadsMw[{own.bus, profileNamed(network, own.profile)}] -=
                own.existing * std::min(valueAt(own.minMw, condition), 0.0);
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
void Market::addLink(const Case& network, int row, std::optional<int> project) {
    const Link& own = network.links[row];
    const int units = project ? 1 : own.existing;
    const int constant = profileNamed(network, {});
    const double minMw = units * own.minMw.value_or(-own.capacityMw);
    const auto add = [&](int from, int to, double leastMw, double mostMw) {
        if (mostMw > 0)
            offers_.push_back({.kind = Offer::Kind::Link,
                               .row = row,
                               .bus = to,
                               .fromBus = from,
                               .isBackward = from != own.from,
                               .arrivingShare = 1 - own.lossShare,
                               .profile = constant,
                               .project = project,
                               .pointsMw = {std::max(leastMw, 0.0), mostMw},
                               .prices = {0}});
    };
    add(own.from, own.to, minMw, units * own.capacityMw);
    add(own.to, own.from, 0, -minMw);
    if (project && own.lossMw > 0)
        offers_.push_back({.kind = Offer::Kind::Load,
                           .bus = own.to,
                           .profile = constant,
                           .project = project,
                           .pointsMw = {-own.lossMw, 0},
                           .prices = {unservedPrice_}});
}

/// The existing generators without a profile pick up a loss, in proportion to their maximum. Of those that any plan
/// could join to the bus, only the largest group takes part that existing circuits hold together. So no plan changes
/// the shares.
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
            return own.kind == Offer::Kind::Generator && !own.project && systems[own.bus] == systems[bus] &&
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

Operation Market::operationOf(const Offer& offer, double size, double mw) const {
    constexpr double roundingMw = 1e-6;
    const auto unlessRounding = [](double shortMw) { return shortMw > roundingMw ? shortMw : 0; };
    Operation hour;
    if (offer.kind == Offer::Kind::Load) {
        hour.demandMwh = -size * offer.pointsMw.front();
        hour.unservedMwh = unlessRounding(hour.demandMwh + mw);
        hour.unservedCost = unservedPrice_ * hour.unservedMwh;
    } else if (offer.kind == Offer::Kind::Generator) {
        for (int step = 0; step < countOf(offer.prices) && mw > size * offer.pointsMw[step]; ++step) {
            const double price = offer.prices[step] - co2Price_ * offer.capAmounts[0] +
                                 (offer.pointsMw[step] < offer.mustRunMw ? unservedPrice_ : 0);
            hour.fuelCost += price * (std::min(mw, size * offer.pointsMw[step + 1]) - size * offer.pointsMw[step]);
        }
        hour.co2T = offer.capAmounts[0] * mw;
        hour.conventionalMwh = offer.capAmounts[1] * mw;
        hour.co2Cost = co2Price_ * hour.co2T;
        hour.mustRunCost = unservedPrice_ * unlessRounding(size * offer.mustRunMw - mw);
        hour.curtailedMwh = offer.isCurtailable ? unlessRounding(size * offer.pointsMw.back() - mw) : 0;
    }
    return hour;
}

Operation Market::operationOf(std::span<const double> shares, std::span<const double> counts,
                              std::span<const double> dispatchMw) const {
    Operation hour;
    for (int offer = 0; offer < countOf(offers_); ++offer)
        hour.add(operationOf(offers_[offer], offers_[offer].sizeIn(shares, counts), dispatchMw[offer]), 1, 1);
    return hour;
}

} // namespace gridwright
