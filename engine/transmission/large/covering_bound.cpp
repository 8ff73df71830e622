#include "engine/transmission/large/covering_bound.h"

#include <array>
#include <cmath>

namespace gridwright {

CoveringBound::CoveringBound(const Problem& problem, int stage, std::stop_token stop)
    : problem_(problem), stop_(std::move(stop)), levels_(problem, stage), lp_(problem, levels_), scan_(problem, stage),
      finder_(problem, stage, levels_), point_(problem.projectCount()) {
    readPoint();
}

void CoveringBound::step(std::span<const int> bestCounts) {
    if (finished_ || stop_.stop_requested())
        return;
    const std::int64_t unit = std::int64_t{1000} * std::max(problem_.corridorCount(), 10);
    scan(unit * (scans_ == 0 ? 100 : 10));
    separate(unit * 80);
    lp_.improve(unit * 30, stop_);
    readPoint();
    ++round_;

    if (bound() > lastRise_ * (1 + 1e-4)) {
        lastRise_ = bound();
        scansAtLastRise_ = scans_;
        roundOfLastRise_ = round_;
    }
    double bestCost = bestCounts.empty() ? infinity : 0;
    for (int project = 0; project < countOf(bestCounts); ++project)
        bestCost += bestCounts[project] * problem_.project(project).cost;
    finished_ = bound() >= bestCost * (1 - 1e-9) || (scans_ > scansAtLastRise_ + 4 && round_ > roundOfLastRise_ + 12);
}

void CoveringBound::scan(std::int64_t work) {
    if (scan_.isComplete()) {
        // Networks that round the fractional plan in different ways show different weaknesses.
        constexpr std::array chancesAbove{0.5, 0.9, 0.7, 0.97};
        const double chanceAbove = chancesAbove[scans_++ % chancesAbove.size()];
        std::vector<int> circuits;
        problem_.projects().standingCircuits(
            [&](int project) { return lp_.chances().quantile(levels_, project, chanceAbove); }, circuits);
        scan_.start(std::move(circuits));
    }
    scan_.advance(work, stop_);
    if (!scan_.isComplete() && scans_ > 1)
        return;
    for (const Weakness& weakness : scan_.takeFindings())
        turns_.try_emplace(weakness, Turn{round_ - 1, 0});
}

int CoveringBound::separate(std::int64_t work) {
    std::vector<std::pair<const Weakness, Turn>*> due;
    for (auto& entry : turns_) {
        if (entry.second.round <= round_)
            due.push_back(&entry);
    }
    std::ranges::stable_sort(due, {}, [](const auto* entry) { return entry->second.round; });
    finder_.aimAt(lp_.chances());
    int count = 0;
    const std::int64_t end = finder_.work() + work;
    for (auto* entry : due) {
        if (finder_.work() > end || stop_.stop_requested())
            break;
        auto& [weakness, turn] = *entry;
        std::vector<LevelCut> cuts = finder_.cutsFor(weakness);
        turn.wait = cuts.empty() ? std::min<int>(2 * turn.wait + 1, 15) : 0;
        turn.round = round_ + 1 + turn.wait;
        count += countOf(cuts);
        for (LevelCut& cut : cuts)
            lp_.add(std::move(cut));
    }
    return count;
}

void CoveringBound::readPoint() {
    for (const int project : levels_.projects()) {
        point_[project] = 0;
        for (int level = 1; level <= levels_.most(project); ++level)
            point_[project] += level * lp_.chances().bySlot[levels_.slot(project, level)];
    }
}

} // namespace gridwright
