// When a circuit with the flow f is lost, each other gains f times its share of the detour. Most shares are small, so a
// corridor keeps only its strong ones. The rest matter only while it is very near its limit, and are found then.
#include "engine/economy/fast/hour_screen.h"

#include <cmath>

namespace gridwright {

HourScreen::HourScreen(const Problem& problem, const MixedNetwork& intact, double mostMw)
    : problem_(&problem), intact_(&intact), watches_(problem.corridorCount()) {
    constexpr double weakShareOfRating = 0.03;
    constexpr double leastDetourShare = 1e-6;
    if (problem.grid().hasNegativeReactance())
        mostMw = std::numeric_limits<float>::max();
    const std::span<const int> circuits = intact.circuits();
    std::vector<double> anglesRad;
    std::vector<double> shares;
    for (int place = 0; place < countOf(problem.outages()); ++place) {
        const Situation situation{.outage = problem.outages()[place]};
        const Contingency& contingency = problem.contingency(*situation.outage);
        const int lost = contingency.isOneCircuit() ? contingency.circuits.front().corridor : -1;
        if (lost >= 0 && circuits[lost] == 0) {
            losses_.push_back({place, lost, 0}); // Only the ratings change.
            continue;
        }
        if (lost < 0 || !intact.transfer(lost, anglesRad, shares)) {
            unscreened_.push_back(place);
            continue;
        }
        const bool isBridge = std::abs(1 - shares[lost]) < leastDetourShare;
        losses_.push_back({place, lost, isBridge ? 0 : 1 / (1 - shares[lost])});
        if (isBridge) {
            bridges_.push_back(losses_.back());
            continue;
        }
        const double lostMw = std::min(problem.ratingMw(lost, {}), mostMw);
        for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
            if (circuits[corridor] <= (corridor == lost ? 1 : 0))
                continue;
            const double share = shares[corridor] * losses_.back().gain;
            const double mw = std::abs(share) * lostMw;
            const FlowRange& range = problem.flowRange(corridor, situation);
            Watch& watch = watches_[corridor];
            watch.strongMw = std::max(watch.strongMw, mw);
            if (mw > weakShareOfRating * std::min(-range.minMw, range.maxMw))
                watch.strong.push_back({countOf(losses_) - 1, lost, share});
            else
                watch.weakMw = std::max(watch.weakMw, mw);
        }
    }
}

/// The angle across one corridor for a transfer over another is the same both ways round.
const std::vector<HourScreen::Detour>& HourScreen::allDetours(int corridor) {
    constexpr std::size_t mostKept = 4'000'000;
    if (allDetours_.size() * losses_.size() > mostKept)
        allDetours_.clear();
    const auto [found, isNew] = allDetours_.try_emplace(corridor);
    if (!isNew)
        return found->second;
    std::vector<double> anglesRad;
    std::vector<double> shares;
    const bool isKnown = intact_->transfer(corridor, anglesRad, shares);
    for (int place = 0; place < countOf(losses_); ++place) {
        const Loss& loss = losses_[place];
        const double ratio = problem_->branch(corridor).susceptanceMw / problem_->branch(loss.corridor).susceptanceMw;
        if (loss.corridor != corridor || intact_->circuits()[corridor] > 1)
            found->second.push_back({place, loss.corridor, isKnown ? ratio * shares[loss.corridor] * loss.gain : NAN});
    }
    return found->second;
}

void HourScreen::findSuspects(std::span<const double> flowsMw, double toleranceMw, std::vector<int>& suspects) {
    suspects = unscreened_;
    for (const Loss& bridge : bridges_) {
        if (std::abs(flowsMw[bridge.corridor]) > toleranceMw)
            suspects.push_back(bridge.place);
    }
    const Situation anyOutage{.outage = 0};
    for (int corridor = 0; corridor < countOf(watches_); ++corridor) {
        const FlowRange& range = problem_->flowRange(corridor, anyOutage);
        const double marginMw = -range.excessMw(flowsMw[corridor]);
        const Watch& watch = watches_[corridor];
        if (marginMw >= watch.strongMw || intact_->circuits()[corridor] == 0)
            continue;
        const Detour* worst = nullptr;
        double worstMw = toleranceMw;
        for (const Detour& detour : marginMw >= watch.weakMw ? watch.strong : allDetours(corridor)) {
            const double excessMw = range.excessMw(flowsMw[corridor] + detour.share * flowsMw[detour.lostCorridor]);
            if (excessMw > worstMw) {
                worst = &detour;
                worstMw = excessMw;
            } else if (std::isnan(excessMw)) {
                suspects.push_back(losses_[detour.loss].place);
            }
        }
        if (worst)
            suspects.push_back(losses_[worst->loss].place);
    }
    std::ranges::sort(suspects);
    suspects.erase(std::unique(suspects.begin(), suspects.end()), suspects.end());
}

} // namespace gridwright
