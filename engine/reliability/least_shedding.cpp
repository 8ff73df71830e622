// Most states are settled by one power flow. Each island starts from a usual dispatch, scaled to its demand, and one
// that is short sheds the same share at every bus. If that overloads nothing and sheds only what it must, no LP is
// needed.
#include "engine/reliability/least_shedding.h"

namespace gridwright {
namespace {

/// The usual dispatch keeps to this share of the ratings, so that it still holds after most outages.
constexpr double usualRatingShare = 0.85;

} // namespace

LeastShedding::LeastShedding(const AdequacyModel& model)
    : model_(&model), network_(model.grid()), islands_(model.grid().busCount), injectionsMw_(model.grid().busCount),
      prices_(model.grid().busCount) {
    addLevers();
    network_.setRatingShare(usualRatingShare);
    for (int scenario = 0; scenario < model.scenarioCount(); ++scenario)
        findUsualShares(scenario);
    network_.setRatingShare(1);
}

void LeastShedding::addLevers() {
    const auto add = [&](std::span<const AdequacyModel::Feed> feeds, std::vector<int>& places, bool sheds) {
        places.resize(islands_.size(), -1);
        for (const AdequacyModel::Feed& feed : feeds) {
            if (places[feed.bus] < 0) {
                places[feed.bus] = countOf(levers_);
                levers_.push_back({.bus = feed.bus, .sheds = sheds});
            }
        }
    };
    for (int scenario = 0; scenario < model_->scenarioCount(); ++scenario) {
        add(model_->supplies(scenario), supplyLevers_, false);
        add(model_->demands(scenario), shedLevers_, true);
    }
    firstLink_ = countOf(levers_);
    evenShares_.assign(firstLink_, 1);
    for (const AdequacyModel::LinkWay& way : model_->linkWays())
        levers_.push_back({.bus = way.to, .fromBus = way.from, .arrivingShare = way.arrivingShare});
    evenShares_.resize(levers_.size());
}

/// From the intact network in the hour with the least margin.
void LeastShedding::findUsualShares(int scenario) {
    SystemState state{scenario};
    for (int hour = 0; hour < model_->hourCount(); ++hour) {
        if (model_->marginMw(scenario, hour) < model_->marginMw(scenario, state.hour))
            state.hour = hour;
    }
    std::vector<double>& shares = usualShares_.emplace_back(evenShares_);
    if (!setState(state))
        return;
    start(evenShares_);
    if (!lp_.solve(network_, levers_, prices_))
        return;
    for (int place = 0; place < countOf(levers_); ++place) {
        if (const Lever& lever = levers_[place]; lever.mostMw > 0)
            shares[place] = std::clamp(lever.mw / lever.mostMw, 0.0, 1.0);
    }
}

bool LeastShedding::setState(const SystemState& state) {
    const AdequacyModel& model = *model_;
    const std::span<const AdequacyModel::LinkWay> ways = model.linkWays();
    for (Lever& lever : levers_)
        lever.mostMw = 0;
    for (const AdequacyModel::Feed& feed : model.supplies(state.scenario))
        levers_[supplyLevers_[feed.bus]].mostMw += model.mwOf(feed, state.hour);
    for (const AdequacyModel::Feed& feed : model.demands(state.scenario))
        levers_[shedLevers_[feed.bus]].mostMw += model.mwOf(feed, state.hour);
    for (int way = 0; way < countOf(ways); ++way)
        levers_[firstLink_ + way].mostMw = ways[way].count * ways[way].eachMw;
    circuits_.assign(model.circuits().begin(), model.circuits().end());

    const auto lower = [&](int place, double mw) {
        double& mostMw = levers_[place].mostMw;
        mostMw = mostMw - mw > 1e-9 ? mostMw - mw : 0;
    };
    for (const int outage : state.outages) {
        const FailingRow& failing = model.failingRows()[outage];
        if (failing.kind == EquipmentKind::Generator) {
            if (const AdequacyModel::Feed& unit = model.unitOf(outage, state.scenario); unit.mw > 0)
                lower(supplyLevers_[unit.bus], model.mwOf(unit, state.hour));
        } else if (failing.kind == EquipmentKind::Link) {
            for (int way = 0; way < countOf(ways); ++way)
                lower(firstLink_ + way, ways[way].row == failing.row ? ways[way].eachMw : 0);
        }
        for (const int corridor : failing.corridors)
            circuits_[corridor] = std::max(circuits_[corridor] - 1, 0);
    }
    return network_.setCircuits(circuits_);
}

void LeastShedding::sumIslands(std::span<const double> shares, bool usesLinks) {
    const std::span<const int> rootOf = network_.islands();
    for (const int root : network_.roots())
        islands_[root] = {};
    for (int place = 0; place < countOf(levers_); ++place) {
        Lever& lever = levers_[place];
        Island& island = islands_[rootOf[lever.bus]];
        lever.mw = lever.sheds || (lever.fromBus && !usesLinks) ? 0 : shares[place] * lever.mostMw;
        if (lever.sheds) {
            island.demandMw += lever.mostMw;
        } else if (lever.fromBus) {
            island.importMw += lever.arrivingShare * lever.mw;
            islands_[rootOf[*lever.fromBus]].importMw -= lever.mw;
        } else {
            island.supplyMw += lever.mostMw;
            island.startMw += lever.mw;
        }
    }
}

/// Balances every island. The links stay idle unless their usual flows let all islands do so without shedding.
void LeastShedding::start(std::span<const double> shares) {
    sumIslands(shares, true);
    const auto cannotBalance = [&](int root) {
        const Island& island = islands_[root];
        return island.neededMw() < 0 || island.neededMw() > island.supplyMw;
    };
    if (firstLink_ < countOf(levers_) && std::ranges::any_of(network_.roots(), cannotBalance))
        sumIslands(shares, false);
    const std::span<const int> rootOf = network_.islands();
    for (Lever& lever : std::span(levers_).first(firstLink_)) {
        const Island& island = islands_[rootOf[lever.bus]];
        const double neededMw = island.neededMw();
        if (neededMw > island.supplyMw)
            lever.mw = lever.sheds ? lever.mostMw * (1 - island.supplyMw / neededMw) : lever.mostMw;
        else if (!lever.sheds && neededMw < island.startMw)
            lever.mw *= neededMw / island.startMw;
        else if (!lever.sheds && neededMw > island.startMw)
            lever.mw += (lever.mostMw - lever.mw) * (neededMw - island.startMw) / (island.supplyMw - island.startMw);
    }
    for (int bus = 0; bus < countOf(prices_); ++bus) {
        const Island& island = islands_[rootOf[bus]];
        prices_[bus] = island.neededMw() > island.supplyMw ? 1 : 0;
    }
}

/// Islands that a link in service joins count as one.
double LeastShedding::unconnectedMw() {
    const std::span<const int> rootOf = network_.islands();
    BusGroups systems(countOf(rootOf));
    for (const Lever& link : std::span(levers_).subspan(firstLink_)) {
        if (link.fromBus && link.mostMw > 0)
            systems.join(rootOf[link.bus], rootOf[*link.fromBus]);
    }
    std::vector<double> deficitsMw(rootOf.size());
    for (const int root : network_.roots())
        deficitsMw[systems.firstOf(root)] += islands_[root].demandMw - islands_[root].supplyMw;
    double mw = 0;
    for (const int root : network_.roots())
        mw += std::max(deficitsMw[root], 0.0);
    return mw;
}

std::optional<Shedding> LeastShedding::judge(const SystemState& state) {
    const double deficitMw = model_->deficitMw(state);
    if (model_->actsAsOneBus() && deficitMw <= servedToleranceMw)
        return Shedding();
    if (!setState(state))
        return std::nullopt;
    const std::vector<double>& usualShares = usualShares_[state.scenario];
    start(usualShares);
    const double startShedMw = shedMwOf(levers_);
    const double leastMw = startShedMw > 0 ? unconnectedMw() : 0;
    setInjections(levers_, injectionsMw_);
    if (startShedMw > leastMw + flowRoundingMw || !network_.flow(injectionsMw_) || network_.worstOverload()) {
        ++lpCount_;
        if (!lp_.solve(network_, levers_, prices_)) {
            start(evenShares_); // Other pivots may avoid the trouble.
            if (!lp_.solve(network_, levers_, prices_))
                return std::nullopt;
        }
    }
    const double mw = shedMwOf(levers_);
    if (mw <= servedToleranceMw)
        return Shedding();
    const double unconnected = std::min(leastMw, mw);
    return Shedding{mw, std::clamp(deficitMw, 0.0, unconnected), unconnected};
}

} // namespace gridwright
