#include "engine/economy/fast/network_limits.h"

#include <cmath>
#include <utility>

namespace gridwright {
namespace {

/// A power flow rounds differently from a row, so it allows a little more.
double flowToleranceMw(const PiecewiseSimplex& lp) {
    return 10 * lp.tolerance();
}

NetworkLimits::Finding worseOf(NetworkLimits::Finding a, NetworkLimits::Finding b) {
    return std::max(a, b);
}

} // namespace

NetworkLimits::NetworkLimits(const Economy& economy)
    : economy_(&economy), mostSeats_(2 + 50'000 / economy.problem().grid().busCount) {
    seats_.push_back({MixedNetwork(economy.problem())});
}

void NetworkLimits::restart(const Market& market, std::span<const CircuitMix> mixes) {
    firstColumns_.assign(economy_->problem().outages().size() + 1, -1);
    const bool isSame = &market == market_ && std::ranges::equal(mixes, mixes_);
    if (!isSame || isOvergrown()) {
        limits_.clear();
        places_.clear();
    }
    if (isSame)
        return;
    if (&market != market_) {
        // A phase shifter acts like a pair of injections, and so does picking up a loss.
        mostFlowMw_ = 2 * economy_->mostMw(market);
        for (const Branch& branch : economy_->problem().grid().branches)
            mostFlowMw_ += 2 * (branch.existing + branch.maxNew) * std::abs(branch.susceptanceMw * branch.shiftRad);
    }
    market_ = &market;
    mixes_.assign(mixes.begin(), mixes.end());
    isMixed_ = std::ranges::any_of(mixes, [](const CircuitMix& mix) { return mix.share > 0; });
    screen_.reset();
    for (Seat& seat : seats_)
        seat.situation = -1;
}

bool NetworkLimits::isOvergrown() const {
    constexpr std::size_t mostNumbers = 12'000'000;
    return limits_.size() * (market_->offers().size() + offeredMw_.size()) > mostNumbers;
}

std::optional<int> NetworkLimits::outageOf(int situation) const {
    return situation > 0 ? std::optional(economy_->problem().outages()[situation - 1]) : std::nullopt;
}

MixedNetwork& NetworkLimits::networkIn(int situation) {
    const int place = situation == 0 ? 0 : 1 + (situation - 1) % (mostSeats_ - 1);
    while (countOf(seats_) <= place)
        seats_.push_back({seats_.front().network});
    Seat& seat = seats_[place];
    if (std::exchange(seat.situation, situation) != situation)
        seat.network.set(mixes_, outageOf(situation), mostFlowMw_);
    return seat.network;
}

NetworkLimits::Finding NetworkLimits::addBroken(PiecewiseSimplex& lp) {
    offeredMw_.assign(economy_->problem().grid().busCount, 0);
    const std::span<const double> values = lp.values();
    for (int column = 0; const Offer& offer : market_->offers())
        offer.feed(offeredMw_, values[column++]);
    if (const Finding finding = check(0, lp); finding != Finding::None)
        return finding;
    intactFlowsMw_.swap(flowsMw_);
    return economy_->problem().hasOutages() ? checkOutages(lp) : Finding::None;
}

NetworkLimits::Finding NetworkLimits::checkOutages(PiecewiseSimplex& lp) {
    constexpr int mostAddedAtOnce = 30;
    Finding finding = Finding::None;
    const int mostRows = countOf(lp.rows()) + mostAddedAtOnce;
    const auto checkUnlessDone = [&](int situation) {
        if (finding != Finding::Trouble && countOf(lp.rows()) < mostRows)
            finding = worseOf(finding, check(situation, lp));
    };
    if (isMixed_) {
        // Those that have had a broken limit are the likeliest to have another.
        for (const bool isOpen : {true, false}) {
            for (int situation = 1; situation < countOf(firstColumns_); ++situation) {
                if ((firstColumns_[situation] >= 0) == isOpen)
                    checkUnlessDone(situation);
            }
            if (finding != Finding::None)
                break;
        }
        return finding;
    }
    if (!screen_)
        screen_.emplace(economy_->problem(), networkIn(0), mostFlowMw_);
    screen_->findSuspects(intactFlowsMw_, flowToleranceMw(lp), suspects_);
    for (const int place : suspects_)
        checkUnlessDone(place + 1);
    return finding;
}

NetworkLimits::Finding NetworkLimits::check(int situation, PiecewiseSimplex& lp) {
    MixedNetwork& network = networkIn(situation);
    const std::span<const MixedNetwork::Difference> differences =
        firstColumns_[situation] >= 0 ? network.differences() : std::span<const MixedNetwork::Difference>();
    const double* const differencesMw = lp.values().data() + std::max(firstColumns_[situation], 0);
    anglesRad_ = offeredMw_;
    for (const Makeup& makeup : market_->makeupIn(outageOf(situation)))
        anglesRad_[makeup.bus] += makeup.share * lp.values()[makeup.offer];
    for (int place = 0; place < countOf(differences); ++place) {
        const Branch& branch = economy_->problem().branch(differences[place].corridor);
        anglesRad_[branch.from] -= differences[place].circuits * differencesMw[place];
        anglesRad_[branch.to] += differences[place].circuits * differencesMw[place];
    }
    if (!network.flow(anglesRad_, Shifters::Work, flowsMw_, surplusMw_))
        return Finding::Trouble;

    const double toleranceMw = flowToleranceMw(lp);
    Finding finding = Finding::None;
    for (int island = 0; island < countOf(surplusMw_); ++island) {
        if (!(std::abs(surplusMw_[island]) <= toleranceMw))
            finding = worseOf(finding, add(situation, std::nullopt, network.roots()[island], lp));
    }
    if (finding != Finding::None)
        return finding;

    for (int place = 0; place < countOf(differences); ++place) {
        if (network.circuits()[differences[place].corridor] > 0)
            flowsMw_[differences[place].corridor] -= differencesMw[place];
    }
    excesses_.clear();
    for (int corridor = 0; const FlowRange& range : network.ranges()) {
        if (const double excessMw = range.excessMw(flowsMw_[corridor]); excessMw > toleranceMw)
            excesses_.emplace_back(-excessMw, corridor);
        ++corridor;
    }
    // Mending the worst mends most of the others.
    const int count = std::min(countOf(excesses_), situation == 0 ? 4 + countOf(excesses_) / 3 : 2);
    std::partial_sort(excesses_.begin(), excesses_.begin() + count, excesses_.end());
    for (int place = 0; place < count; ++place)
        finding = worseOf(finding, add(situation, excesses_[place].second, 0, lp));
    return finding;
}

NetworkLimits::Finding NetworkLimits::add(int situation, std::optional<int> corridor, int root, PiecewiseSimplex& lp) {
    const Problem& problem = economy_->problem();
    const std::int64_t key = std::int64_t{situation} * (problem.corridorCount() + problem.grid().busCount) +
                             corridor.value_or(problem.corridorCount() + root);
    auto place = places_.find(key);
    if (place == places_.end()) {
        NetworkLimit limit{.row = {.id = countOf(limits_)}, .situation = situation, .corridor = corridor, .root = root};
        if (!build(limit))
            return Finding::Trouble;
        place = places_.emplace(key, countOf(limits_)).first;
        limits_.push_back(std::move(limit));
    }
    const PiecewiseSimplex::Row& row = limits_[place->second].row;
    if (lp.isWatched(row))
        return Finding::Trouble;
    if (firstColumns_[situation] < 0) {
        firstColumns_[situation] = lp.columnCount();
        for (const MixedNetwork::Difference& own : networkIn(situation).differences()) {
            const std::array pointsMw{own.range.minMw, own.range.nearestTo(0), own.range.maxMw};
            lp.addColumn(pointsMw, std::array{0.0, 0.0});
        }
    }
    lp.watch(row, firstColumns_[situation]);
    return Finding::Added;
}

/// What a circuit carries of 1 MW at a bus is its susceptance times that bus's angle in the circuit's own transfer.
bool NetworkLimits::build(NetworkLimit& limit) {
    MixedNetwork& network = networkIn(limit.situation);
    PiecewiseSimplex::Row& row = limit.row;
    if (limit.corridor) {
        std::vector<double> flowsMw;
        if (!network.transfer(*limit.corridor, limit.byBus, flowsMw))
            return false;
        limit.shiftedMw = network.shiftedFlowMw(*limit.corridor, limit.byBus);
        for (double& share : limit.byBus)
            share *= economy_->problem().branch(*limit.corridor).susceptanceMw;
        row.lower = network.ranges()[*limit.corridor].minMw - limit.shiftedMw;
        row.upper = network.ranges()[*limit.corridor].maxMw - limit.shiftedMw;
    } else {
        for (const int island : network.islands())
            limit.byBus.push_back(island == limit.root ? 1 : 0);
    }
    row.coefficients.reserve(market_->offers().size() + network.differences().size());
    for (const Offer& offer : market_->offers())
        row.coefficients.push_back(offer.worthAt(limit.byBus));
    for (const Makeup& makeup : market_->makeupIn(outageOf(limit.situation)))
        row.coefficients[makeup.offer] += makeup.share * limit.byBus[makeup.bus];
    for (const MixedNetwork::Difference& own : network.differences()) {
        const Branch& branch = economy_->problem().branch(own.corridor);
        const bool isOwn = own.corridor == limit.corridor;
        row.coefficients.push_back(own.circuits * (limit.byBus[branch.to] - limit.byBus[branch.from]) -
                                   (isOwn ? 1 : 0));
    }
    return true;
}

} // namespace gridwright
