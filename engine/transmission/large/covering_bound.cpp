// A lower bound on investment, from cuts on the numbers of circuits alone.
//
// 1. Take any reference network m in one situation. The flow of a circuit in a plan n is exactly
//      φ = F − Σ (n_j − m_j)·D_j·φ_j,
//    where F is its flow in the reference, and D_j the share of it in a transfer along corridor j
//    (reference_network.cpp).
// 2. In a feasible plan, each φ_j lies in a range that depends only on n_j. The limits give such ranges, and the same
//    equation narrows them (flow_enclosures.cpp).
// 3. To keep φ within its limit R, a plan therefore needs Σ g_j(n_j) ≥ F − R, where the gain g_j is the greatest value
//    of j's term. The reference is chosen near the fractional plan, so that the circuits which that plan builds for
//    other reasons count with their true effect (relief_finder.cpp).
// 4. Whole numbers strengthen this to a cut, which is linear in z_jt, "j is built at least t times" (level_cut.cpp).
// 5. Any prices on the cuts give a bound (level_lp.cpp).
//
// A round scans some situations for weaknesses, makes cuts for those that are due, and improves the prices. When rounds
// stop gaining, the plans are split on one project, which also narrows the ranges. The bound is the least of all parts.
#include "engine/transmission/large/covering_bound.h"

#include <array>
#include <cmath>

namespace gridwright {
namespace {

/// Work is counted in multiplications, roughly. On 2,000 buses this is a few milliseconds' worth.
std::int64_t workUnitOf(const Problem& problem) {
    return std::int64_t{1000} * std::max(problem.corridorCount(), 10);
}

} // namespace

CoveringBound::CoveringBound(const Problem& problem, int stage, std::stop_token stop)
    : problem_(problem), stop_(std::move(stop)), levels_(problem, stage), lp_(problem, levels_), scan_(problem, stage),
      stage_(stage), finder_(problem, stage, levels_), point_(problem.projectCount()) {
    readPoint();
}

void CoveringBound::step(std::span<const int> bestCounts) {
    double bestCost = bestCounts.empty() ? infinity : 0;
    for (int project = 0; project < countOf(bestCounts); ++project)
        bestCost += bestCounts[project] * problem_.project(project).cost;
    for (std::int64_t work = 0; work < 60 * workUnitOf(problem_) && !finished_ && !stop_.stop_requested();) {
        work += playRound();
        if (std::isinf(lp_.bound()) || hasStalled()) {
            // A node that cannot be split ends the search once no other is lower.
            const bool isLowest = waiting_.empty() || lp_.bound() <= waiting_.begin()->first;
            if (!isLowest && std::isfinite(lp_.bound()))
                putAside(levels_.box());
            if (!isLowest || (std::isfinite(lp_.bound()) && split()))
                takeLowestNode();
            else
                finished_ = true;
        }
        finished_ = finished_ || bound() >= bestCost * (1 - 1e-9);
    }
}

std::int64_t CoveringBound::playRound() {
    const std::int64_t unit = workUnitOf(problem_);
    // The first rounds find the forced circuits and a first bound from the limits alone, which is quick.
    if (splits_ == 0 && (round_ == 2 || round_ == 12))
        finder_.restart();
    std::int64_t work =
        problem_.settings().dispatch == Dispatch::Fixed ? scan(unit * (scans_ == 0 ? 100 : 15)) : probe();
    work += separate(unit * 100);
    work += lp_.improve(unit * (problem_.hasOutages() ? 15 : 3), stop_);
    readPoint();
    ++round_;
    history_.push_back(lp_.bound());
    return work + unit / 10;
}

bool CoveringBound::hasStalled() const {
    const int rounds = splits_ == 0 ? 12 : 2;
    return scans_ > 4 && countOf(history_) > rounds && history_.back() <= history_.end()[-1 - rounds] * (1 + 1e-3);
}

/// Splits the node on the level with most money in doubt. False if there is none, or no memory to spare.
bool CoveringBound::split() {
    constexpr std::int64_t mostWaitingEntries = 30'000'000;
    double mostStake = 0;
    std::pair<int, int> choice;
    for (const int project : levels_.open()) {
        double chance = 0;
        for (int level = levels_.least(project); level < levels_.most(project); ++level) {
            chance += lp_.chances().bySlot[levels_.slot(project, level)];
            const double doubt = chance * (1 - chance);
            if (const double stake = doubt * (problem_.project(project).cost + 1e-9);
                doubt > 1e-3 && stake > mostStake) {
                mostStake = stake;
                choice = {project, level};
            }
        }
    }
    if (mostStake == 0 || waitingEntries_ > mostWaitingEntries)
        return false;
    ++splits_;
    const auto [project, level] = choice;
    PlanLevels::Box fewer = levels_.box();
    PlanLevels::Box more = fewer;
    fewer.most[project] = level;
    more.least[project] = level + 1;
    putAside(std::move(fewer));
    putAside(std::move(more));
    return true;
}

void CoveringBound::putAside(PlanLevels::Box box) {
    waitingEntries_ += lp_.entryCount();
    waiting_.emplace(lp_.bound(), Node{std::move(box), lp_});
}

void CoveringBound::takeLowestNode() {
    Node node = std::move(waiting_.extract(waiting_.begin()).mapped());
    waitingEntries_ -= node.lp.entryCount();
    levels_.confineTo(std::move(node.box));
    lp_ = std::move(node.lp);
    lp_.improve(2 * workUnitOf(problem_), stop_);
    aim_ = lp_.chances();
    finder_.restart();
    history_.clear();
}

/// Networks that round the fractional plan in different ways show different weaknesses.
std::vector<int> CoveringBound::nextRounding() {
    constexpr std::array chancesAbove{0.5, 0.9, 0.7, 0.97};
    const double chanceAbove = chancesAbove[scans_++ % chancesAbove.size()];
    std::vector<int> built(problem_.projectCount());
    for (const int project : levels_.projects())
        built[project] = lp_.chances().quantile(levels_, project, chanceAbove);
    return built;
}

/// Mends a rounded plan as the search would. Each LP that fails on the way shows a weakness.
std::int64_t CoveringBound::probe() {
    if (!isProbing_) {
        StageCounts counts{nextRounding(), levels_.box().least, levels_.box().most};
        if (!probe_)
            probe_.emplace(problem_, stage_, counts, stop_).collectWeaknesses();
        // What a situation lacks by itself gives the stronger cuts, and a held dispatch would hide it.
        probe_->moveTo(std::move(counts), scans_ % 3 != 1);
    }
    const std::int64_t before = probe_->work();
    int tries = 300;
    isProbing_ = !probe_->pass(tries, random_);
    for (Weakness& weakness : probe_->takeWeaknesses()) {
        turns_.erase(weakness); // Its new weights suit the present plan better.
        turns_.emplace(std::move(weakness), Turn{round_ - 1});
    }
    return (probe_->work() - before) * workUnitOf(problem_) / 4;
}

std::int64_t CoveringBound::scan(std::int64_t work) {
    if (scan_.isComplete()) {
        const std::vector<int> built = nextRounding();
        std::vector<int> circuits;
        problem_.projects().standingCircuits([&](int project) { return built[project]; }, circuits);
        scan_.start(std::move(circuits));
    }
    const std::int64_t spent = scan_.advance(work, stop_);
    if (!scan_.isComplete() && scans_ > 1)
        return spent;
    for (const Weakness& weakness : scan_.takeFindings())
        turns_.try_emplace(weakness, Turn{round_ - 1, 0});
    return spent;
}

std::int64_t CoveringBound::separate(std::int64_t work) {
    std::vector<std::pair<const Weakness, Turn>*> due;
    for (auto& entry : turns_) {
        if (entry.second.round <= round_)
            due.push_back(&entry);
    }
    std::ranges::stable_sort(due, {}, [](const auto* entry) { return entry->second.round; });
    aim_.bySlot.resize(levels_.slotCount());
    for (int slot = 0; slot < levels_.slotCount(); ++slot)
        aim_.bySlot[slot] = std::lerp(lp_.chances().bySlot[slot], aim_.bySlot[slot], round_ > 4 ? 0.5 : 0);
    finder_.aimAt(aim_);
    const std::int64_t start = finder_.work();
    for (auto* entry : due) {
        if (finder_.work() > start + work || stop_.stop_requested())
            break;
        auto& [weakness, turn] = *entry;
        std::vector<LevelCut> cuts = finder_.cutsFor(weakness);
        turn.wait = cuts.empty() ? std::min(2 * turn.wait + 1, 3) : 0;
        turn.round = round_ + 1 + turn.wait;
        turn.misses = cuts.empty() ? turn.misses + 1 : 0;
        for (LevelCut& cut : cuts)
            lp_.add(std::move(cut));
    }
    // Weighted limits are countless, and the probe finds again those that still matter.
    std::erase_if(turns_, [](const auto& entry) { return entry.second.misses > 3 && !entry.first.companions.empty(); });
    return finder_.work() - start;
}

void CoveringBound::readPoint() {
    for (const int project : levels_.projects()) {
        point_[project] = 0;
        for (int level = 1; level <= levels_.most(project); ++level)
            point_[project] += level * lp_.chances().bySlot[levels_.slot(project, level)];
    }
}

} // namespace gridwright
