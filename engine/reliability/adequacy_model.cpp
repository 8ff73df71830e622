#include "engine/reliability/adequacy_model.h"

#include "engine/model/economics.h"
#include "engine/model/projects.h"

#include <map>
#include <numeric>
#include <set>

namespace gridwright {
namespace {

/// The sampler takes the logarithm of the rest.
constexpr double highestOutageRate = 1 - 1e-12;

/// By bus and profile.
using FeedSums = std::map<std::pair<int, int>, double>;

std::vector<AdequacyModel::Feed> positiveFeeds(const FeedSums& sums) {
    std::vector<AdequacyModel::Feed> feeds;
    for (const auto& [place, mw] : sums) {
        if (mw > 0)
            feeds.push_back({place.first, place.second, mw});
    }
    return feeds;
}

} // namespace

AdequacyModel::AdequacyModel(const Case& network, const Plan& circuits, int stage, bool countsStorage)
    : grid_(network), hours_(network.hours, false) {
    Projects(network).standingCircuits(circuits, stage, circuits_);
    addFailingRows(network);
    addLinkWays(network);
    for (int scenario = 0; const double probability : probabilitiesOf(network)) {
        Future& future = futures_.emplace_back(futureOf(network, network.condition(stage, scenario++), countsStorage));
        future.probability = probability;
        sumHours(future);
    }
    actsAsOneBus_ = findWhetherOneBus();
}

void AdequacyModel::addFailingRows(const Case& network) {
    const auto add = [&](EquipmentKind kind, int row, int count, double rate, std::vector<int> corridors = {}) {
        if (count > 0 && rate > 0)
            failingRows_.push_back({kind, row, count, std::min(rate, highestOutageRate), std::move(corridors)});
    };
    for (int row = 0; row < countOf(network.generators); ++row) {
        if (const Generator& own = network.generators[row]; network.isLive(own))
            add(EquipmentKind::Generator, row, own.existing, own.forcedOutageRate);
    }
    for (int row = 0; row < countOf(network.corridors); ++row) {
        std::vector<int> windings = corridorsOf(network, row);
        int count = 0;
        double rate = 0;
        for (const int winding : windings) {
            count = std::max(count, circuits_[winding]);
            rate = std::max(rate, network.corridors[winding].forcedOutageRate);
        }
        add(EquipmentKind::Corridor, row, count, rate, std::move(windings));
    }
    for (int row = 0; row < countOf(network.links); ++row) {
        if (const Link& own = network.links[row]; network.isLive(own))
            add(EquipmentKind::Link, row, own.existing, own.forcedOutageRate);
    }
}

void AdequacyModel::addLinkWays(const Case& network) {
    for (int row = 0; row < countOf(network.links); ++row) {
        const Link& own = network.links[row];
        const auto add = [&](int from, int to, double eachMw) {
            if (network.isLive(own) && eachMw > 0)
                linkWays_.push_back({row, from, to, own.existing, eachMw, 1 - own.lossShare});
        };
        add(own.from, own.to, own.capacityMw);
        add(own.to, own.from, -own.minMw.value_or(-own.capacityMw));
    }
}

AdequacyModel::Future AdequacyModel::futureOf(const Case& network, int condition, bool countsStorage) const {
    const int constant = hours_.width() - 1;
    const auto placeOf = [&](const auto& own) {
        return std::pair(own.bus, network.hours.findProfile(own.profile).value_or(constant));
    };
    const auto unitMw = [&](const Generator& own) {
        return std::max(valueAt(own.maxMw.empty() ? own.scheduledMw : own.maxMw, condition), 0.0);
    };
    FeedSums demands;
    FeedSums supplies;
    for (const Load& load : network.loads) {
        if (network.isLive(load))
            demands[placeOf(load)] += valueAt(load.mw, condition);
    }
    for (int bus = 0; bus < countOf(network.buses); ++bus) {
        if (network.buses[bus].inService)
            demands[{bus, constant}] += network.buses[bus].shuntMw;
    }
    for (const Generator& own : network.generators) {
        if (!network.isLive(own))
            continue;
        supplies[placeOf(own)] += own.existing * unitMw(own);
        if (unitMw(own) == 0) // MATPOWER's way to state a load.
            demands[placeOf(own)] -= own.existing * std::min(valueAt(own.minMw, condition), 0.0);
    }
    for (const Store& own : network.storage) {
        if (countsStorage && network.isLive(own))
            supplies[{own.bus, constant}] += own.energyMwh > 0 ? own.existing * own.powerMw : 0;
    }
    for (const auto& [place, mw] : demands)
        supplies[place] += std::max(-mw, 0.0);

    Future future{.demands = positiveFeeds(demands), .supplies = positiveFeeds(supplies)};
    for (const FailingRow& failing : failingRows_) {
        if (failing.kind == EquipmentKind::Generator) {
            const Generator& own = network.generators[failing.row];
            future.failingUnits.push_back({own.bus, placeOf(own).second, unitMw(own)});
        }
    }
    return future;
}

void AdequacyModel::sumHours(Future& future) {
    const auto byProfile = [&](const std::vector<Feed>& feeds) {
        std::vector<double> sums(hours_.width());
        for (const Feed& feed : feeds)
            sums[feed.profile] += feed.mw;
        return sums;
    };
    const std::vector<double> demands = byProfile(future.demands);
    const std::vector<double> supplies = byProfile(future.supplies);
    for (int hour = 0; hour < hours_.count(); ++hour) {
        const auto totalMw = [&](const std::vector<double>& sums) {
            return std::inner_product(sums.begin(), sums.end(), hours_.shares(hour).begin(), 0.0);
        };
        const double demandMw = totalMw(demands);
        const double weight = future.probability * hours_.weight(hour);
        future.demandMw.push_back(demandMw);
        future.marginMw.push_back(totalMw(supplies) - demandMw);
        yearHours_ += weight;
        demandMwh_ += weight * demandMw;
        peakDemandMw_ = std::max(peakDemandMw_, weight > 0 ? demandMw : 0);
    }
}

bool AdequacyModel::findWhetherOneBus() const {
    if (failingGeneratorRows() < countOf(failingRows_))
        return false;
    for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
        const Branch& branch = grid_.branches[corridor];
        const FlowRange range = branch.flowRange(branch.ratingMw);
        if (circuits_[corridor] > 0 && (range.minMw > -infinity || range.maxMw < infinity))
            return false;
    }
    const std::vector<int> islands = grid_.islands(circuits_);
    std::set<int> used;
    for (const Future& future : futures_) {
        for (const std::vector<Feed>* feeds : {&future.demands, &future.supplies}) {
            for (const Feed& feed : *feeds)
                used.insert(islands[feed.bus]);
        }
    }
    return used.size() <= 1;
}

double AdequacyModel::deficitMw(const SystemState& state) const {
    double mw = -marginMw(state.scenario, state.hour);
    for (const int outage : state.outages) {
        if (outage < failingGeneratorRows())
            mw += mwOf(unitOf(outage, state.scenario), state.hour);
    }
    return mw;
}

} // namespace gridwright
