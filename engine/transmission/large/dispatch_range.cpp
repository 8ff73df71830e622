#include "engine/transmission/large/dispatch_range.h"

#include "engine/transmission/trips.h"

#include <cmath>

namespace gridwright {

DispatchRange::DispatchRange(const Problem& problem, const Situation& situation, std::span<const int> islands)
    : point_(problem.pointIn(situation)), sheddingMw_(problem.allowedSheddingMw()), minMw_(point_->minMw) {
    if (situation.outage) {
        const std::vector<bool> mayTrip = islands.empty() ? std::vector<bool>() : islandsThatMayTrip(*point_, islands);
        for (const Unit& unit : point_->mustRun)
            minMw_[unit.bus] -= islands.empty() || mayTrip[islands[unit.bus]] ? unit.minMw : 0;
    }
    for (int bus = 0; bus < countOf(minMw_); ++bus) {
        missingMw_ += point_->demandMw[bus] - minMw_[bus];
        roomMw_ += point_->maxMw[bus] - minMw_[bus];
    }
    const double share = roomMw_ > 0 ? std::clamp(missingMw_ / roomMw_, 0.0, 1.0) : 0;
    for (int bus = 0; bus < countOf(minMw_); ++bus)
        centreMw_.push_back(std::lerp(minMw_[bus], point_->maxMw[bus], share) - point_->demandMw[bus]);
    playMw_ = (1 - share) * roomMw_ + sheddingMw_;
    for (const LinkFlow& link : point_->links) {
        const double mw = link.range.nearestTo(link.scheduledMw);
        centreMw_[link.from] -= mw;
        centreMw_[link.to] += mw;
        playMw_ += std::max(link.range.maxMw - mw, mw - link.range.minMw);
    }
}

double DispatchRange::leastWorth(std::span<const double> prices) const {
    if (missingMw_ > roomMw_ * (1 + 1e-9) + sheddingMw_ + 1e-4)
        return infinity;
    // Injections add up to 0, so any price may be taken off all. That of the last unit in the merit order is best.
    std::vector<std::pair<double, double>> offers;
    for (int bus = 0; bus < countOf(prices); ++bus) {
        if (const double mw = point_->maxMw[bus] - minMw_[bus]; mw > 0)
            offers.emplace_back(prices[bus], mw);
    }
    std::ranges::sort(offers);
    double base = 0;
    for (double leftMw = missingMw_ - sheddingMw_; const auto& [price, mw] : offers) {
        base = price;
        if (leftMw -= mw; leftMw <= 0)
            break;
    }
    double worth = 0;
    double cheapestLoad = base;
    for (int bus = 0; bus < countOf(prices); ++bus) {
        const double outputMw = prices[bus] > base ? minMw_[bus] : point_->maxMw[bus];
        worth += (prices[bus] - base) * (outputMw - point_->demandMw[bus]);
        cheapestLoad = point_->demandMw[bus] > 0 ? std::min(cheapestLoad, prices[bus]) : cheapestLoad;
    }
    for (const auto& [row, from, to, count, range, scheduledMw] : point_->links)
        worth += (prices[to] - prices[from]) * (prices[to] > prices[from] ? range.minMw : range.maxMw);
    return worth + (cheapestLoad - base) * sheddingMw_;
}

} // namespace gridwright
