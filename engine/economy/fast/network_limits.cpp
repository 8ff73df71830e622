#include "engine/economy/fast/network_limits.h"

#include <cmath>
#include <utility>

namespace gridwright {

NetworkLimits::NetworkLimits(const Economy& economy)
    : economy_(&economy), mostSeats_(2 + 50'000 / economy.problem().grid().busCount) {
    seats_.push_back({MixedNetwork(economy.problem())});
}

void NetworkLimits::set(const DispatchSetup& setup) {
    const bool isSame =
        setup.market == setup_.market && setup.corridors == setup_.corridors && setup.outage == setup_.outage;
    if (setup.market != setup_.market) {
        // A phase shifter acts like a pair of injections, and so does picking up a loss.
        mostFlowMw_ = 2 * economy_->mostMw(*setup.market);
        for (const Branch& branch : economy_->problem().grid().branches)
            mostFlowMw_ += 2 * (branch.existing + branch.maxNew) * std::abs(branch.susceptanceMw * branch.shiftRad);
    }
    setup_ = setup;
    if (isSame && !clearIfOvergrown())
        return;
    limits_.clear();
    places_.clear();
    isMixed_ = std::ranges::any_of(setup.corridors,
                                   [](const CircuitMix& mix) { return mix.share > 0 || mix.upratedShare > 0; });
    screen_.reset();
    for (Seat& seat : seats_)
        seat.situation = -1;
}

bool NetworkLimits::clearIfOvergrown() {
    constexpr std::size_t mostNumbers = 12'000'000;
    if (limits_.size() * (setup_.market->offers().size() + offeredMw_.size()) <= mostNumbers)
        return false;
    limits_.clear();
    places_.clear();
    return true;
}

std::optional<int> NetworkLimits::outageOf(int situation) const {
    return situation > 0 ? economy_->problem().outages()[situation - 1] : setup_.outage;
}

MixedNetwork& NetworkLimits::networkIn(int situation) {
    const int place = situation == 0 ? 0 : 1 + (situation - 1) % (mostSeats_ - 1);
    while (countOf(seats_) <= place)
        seats_.push_back({seats_.front().network});
    Seat& seat = seats_[place];
    if (std::exchange(seat.situation, situation) != situation)
        seat.network.set(setup_.corridors, outageOf(situation), mostFlowMw_);
    return seat.network;
}

bool NetworkLimits::findBroken(std::span<const double> values, std::span<const int> firstDifferences,
                               double toleranceMw, std::vector<double>& circuitFlowsMw,
                               std::vector<const NetworkLimit*>& broken) {
    broken.clear();
    offeredMw_.assign(economy_->problem().grid().busCount, 0);
    for (int column = 0; const Offer& offer : setup_.market->offers())
        offer.feed(offeredMw_, values[column++]);
    const Question question{values, firstDifferences, toleranceMw, broken};
    if (!check(0, question))
        return false;
    circuitFlowsMw.swap(flowsMw_);
    return !broken.empty() || situationCount() == 1 || checkOutages(question, circuitFlowsMw);
}

bool NetworkLimits::checkOutages(const Question& question, std::span<const double> intactFlowsMw) {
    constexpr int mostAtOnce = 30;
    const auto checkUnlessEnough = [&](int situation) {
        return countOf(question.broken) >= mostAtOnce || check(situation, question);
    };
    if (!isMixed_) {
        if (!screen_)
            screen_.emplace(economy_->problem(), networkIn(0), mostFlowMw_);
        screen_->findSuspects(intactFlowsMw, question.toleranceMw, suspects_);
        return std::ranges::all_of(suspects_, [&](int place) { return checkUnlessEnough(place + 1); });
    }
    // Those that have had a broken limit are the likeliest to have another.
    for (const bool hasHad : {true, false}) {
        for (int situation = 1; situation < situationCount(); ++situation) {
            if ((question.firstDifferences[situation] >= 0) == hasHad && !checkUnlessEnough(situation))
                return false;
        }
        if (!question.broken.empty())
            break;
    }
    return true;
}

bool NetworkLimits::check(int situation, const Question& question) {
    MixedNetwork& network = networkIn(situation);
    const int first = question.firstDifferences[situation];
    const std::span<const MixedNetwork::Difference> differences =
        first >= 0 ? network.differences() : std::span<const MixedNetwork::Difference>();
    anglesRad_ = offeredMw_;
    for (const Makeup& makeup : setup_.market->makeupIn(outageOf(situation)))
        anglesRad_[makeup.bus] += makeup.share * question.values[makeup.offer];
    for (int place = 0; place < countOf(differences); ++place) {
        const Branch& branch = economy_->problem().branch(differences[place].corridor);
        anglesRad_[branch.from] -= differences[place].circuits * question.values[first + place];
        anglesRad_[branch.to] += differences[place].circuits * question.values[first + place];
    }
    if (!network.flow(anglesRad_, Shifters::Work, flowsMw_, surplusMw_))
        return false;

    const std::size_t before = question.broken.size();
    for (int island = 0; island < countOf(surplusMw_); ++island) {
        if (!(std::abs(surplusMw_[island]) <= question.toleranceMw))
            add(situation, std::nullopt, network.roots()[island], question);
    }
    if (question.broken.size() > before)
        return true;

    for (int place = 0; place < countOf(differences); ++place) {
        if (network.circuits()[differences[place].corridor] > 0)
            flowsMw_[differences[place].corridor] -= question.values[first + place];
    }
    excesses_.clear();
    for (int corridor = 0; const FlowRange& range : network.ranges()) {
        if (const double excessMw = range.excessMw(flowsMw_[corridor]); excessMw > question.toleranceMw)
            excesses_.emplace_back(-excessMw, corridor);
        ++corridor;
    }
    // Mending the worst mends most of the others.
    const int count = std::min(countOf(excesses_), situation == 0 ? 4 + countOf(excesses_) / 3 : 2);
    std::partial_sort(excesses_.begin(), excesses_.begin() + count, excesses_.end());
    return std::all_of(excesses_.begin(), excesses_.begin() + count,
                       [&](const auto& own) { return add(situation, own.second, 0, question); });
}

bool NetworkLimits::add(int situation, std::optional<int> corridor, int root, const Question& question) {
    const Problem& problem = economy_->problem();
    const std::int64_t key = std::int64_t{situation} * (problem.corridorCount() + problem.grid().busCount) +
                             corridor.value_or(problem.corridorCount() + root);
    auto place = places_.find(key);
    if (place == places_.end()) {
        NetworkLimit limit{.row = {.id = countOf(limits_)}, .key = key, .situation = situation, .corridor = corridor};
        if (!build(limit, root))
            return false;
        place = places_.emplace(key, countOf(limits_)).first;
        limits_.push_back(std::move(limit));
    }
    question.broken.push_back(&limits_[place->second]);
    return true;
}

/// What a circuit carries of 1 MW at a bus is its susceptance times that bus's angle in the circuit's own transfer.
bool NetworkLimits::build(NetworkLimit& limit, int root) {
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
            limit.byBus.push_back(island == root ? 1 : 0);
    }
    row.coefficients.reserve(setup_.market->offers().size() + network.differences().size());
    for (const Offer& offer : setup_.market->offers())
        row.coefficients.push_back(offer.worthAt(limit.byBus));
    for (const Makeup& makeup : setup_.market->makeupIn(outageOf(limit.situation)))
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
