// What the levels of a plan can do about one weakness.
//
// A limit. By reference_network.cpp, a plan keeps the watched flow within its limit R only if
//   Σ (n_j − m_j)·D_j·φ_j ≥ F − R.
// Each term is at most its greatest value over the flows φ_j that the level allows (flow_enclosures.cpp), which is the
// level's gain. The watched corridor's own term joins its flow, and both are bounded by its limit together. Any
// reference m gives a valid relief, so one is chosen that suits the fractional plan.
//
// With rescheduling, the flow is a weighted sum of several, and F its least value over all dispatches. Under preventive
// security those may lie in several outages. Their inequalities are then added up before the dispatch is chosen.
//
// An island. The circuits that leave a set of buses must carry the least surplus or deficit that it can have.
#include "engine/transmission/large/relief_finder.h"

#include <cmath>
#include <set>
#include <utility>

namespace gridwright {
namespace {

/// The most that a weight times a flow can be. The noise of a solve does not count against an unlimited flow.
double mostOf(double weight, const FlowRange& range) {
    const double mw = weight > 0 ? range.maxMw : range.minMw;
    return std::isinf(mw) && std::abs(weight) < 1e-13 ? 0 : weight * mw;
}

} // namespace

ReliefFinder::ReliefFinder(const Problem& problem, int stage, const PlanLevels& levels)
    : problem_(problem), levels_(levels), network_(problem, levels), limits_(problem, levels),
      enclosures_(problem, levels), candidates_(levels.candidates()), situation_{stage},
      weights_(problem.corridorCount()) {
    const auto plain =
        std::ranges::find_if(problem.outages(), [&](int outage) { return !problem.contingency(outage).movesPower(); });
    for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario) {
        usualDispatch_.emplace_back(problem, Situation{stage, scenario});
        usualDispatch_.emplace_back(
            problem,
            Situation{stage, scenario, plain == problem.outages().end() ? std::nullopt : std::optional(*plain)});
    }
}

void ReliefFinder::aimAt(LevelChances chances) {
    chances_ = std::move(chances);
    nearest_.assign(problem_.projectCount(), 0);
    for (const int project : levels_.projects())
        nearest_[project] = chances_.quantile(levels_, project, 0.5);
    doubtful_.clear();
    for (int index = 0; index < countOf(candidates_); ++index) {
        const int project = candidates_[index].project;
        if (chances_.bySlot[levels_.slot(project, nearest_[project])] < 0.999)
            doubtful_.push_back(index);
    }
}

void ReliefFinder::enter(const Weakness& weakness) {
    situation_.scenario = weakness.scenario;
    situation_.outage = weakness.outage;
    dispatch_ = &usualDispatch_[2 * weakness.scenario + (weakness.outage ? 1 : 0)];
    watched_ = weakness.kind == Weakness::Kind::Limit ? weakness.place : -1;
    limits_.enter(situation_);
    reference_ = nearest_;
    for (const int project : levels_.projects())
        reference_[project] = std::max(reference_[project], levels_.least(project));
    if (weakness.outage && !problem_.intactPoint(situation_).mustRun.empty())
        dispatch_ = &ownDispatch_.emplace(problem_, situation_, leastIslands());
    else if (weakness.outage && problem_.contingency(*weakness.outage).movesPower())
        dispatch_ = &ownDispatch_.emplace(problem_, situation_);
}

/// Those that the situation leaves of the circuits that every plan has.
std::vector<int> ReliefFinder::leastIslands() {
    work_ += 20 * problem_.corridorCount();
    problem_.projects().standingCircuits([&](int project) { return levels_.least(project); }, circuits_);
    return problem_.grid().islands(problem_.inService(circuits_, situation_));
}

/// For the weakness's limits in the present situation. They are scaled so that one circuit of the watched corridor has
/// a weight of 1.
bool ReliefFinder::solveReference(const Weakness& weakness, bool pricesIslands) {
    problem_.projects().standingCircuits([&](int project) { return reference_[project]; }, circuits_);
    const int watchedCircuits =
        circuits_[watched_] - (weakness.outage ? problem_.contingency(*weakness.outage).lostIn(watched_) : 0);
    if (watchedCircuits <= 0)
        return false;
    if (situation_.outage)
        problem_.contingency(*situation_.outage).takeOut(circuits_);
    for (const WeightedFlow& flow : std::exchange(flows_, {}))
        weights_[flow.corridor] = 0;
    limitMw_ = 0;
    const auto watch = [&](const WeightedFlow& flow) {
        if (flow.outage != situation_.outage || circuits_[flow.corridor] == 0 || weights_[flow.corridor] != 0)
            return;
        const double weight = weights_[flow.corridor] = flow.weight * circuits_[flow.corridor] / watchedCircuits;
        flows_.push_back({flow.outage, flow.corridor, weight});
        limitMw_ += mostOf(weight, limits_.rangeOf(flow.corridor, 1));
    };
    watch({weakness.outage, watched_, static_cast<double>(weakness.sign)});
    std::ranges::for_each(weakness.companions, watch);
    std::vector<IslandPrice> islandPrices = pricesIslands ? weakness.islandPrices : std::vector<IslandPrice>();
    for (IslandPrice& island : islandPrices)
        island.price /= watchedCircuits;
    return !flows_.empty() && std::isfinite(limitMw_) && network_.set(circuits_, *dispatch_) &&
           network_.respond(flows_, islandPrices, target_);
}

/// With rescheduling, little is known of the flows, and so a circuit that a plan lacks may seem to help as much as one
/// that it adds. The reference therefore keeps only the likelier circuits; how likely varies from call to call.
void ReliefFinder::lowerReference(int keptProject) {
    const double chanceAbove = 1 - 0.6 * std::fmod(std::numbers::phi * ++leanings_, 1.0);
    for (const int index : doubtful_) {
        if (const int project = candidates_[index].project; project != keptProject)
            reference_[project] = chances_.quantile(levels_, project, chanceAbove);
    }
}

std::optional<LevelCut> ReliefFinder::heldCut(const Weakness& weakness) {
    std::set outages{weakness.outage};
    for (const WeightedFlow& flow : weakness.companions)
        outages.insert(flow.outage);
    dispatch_ = &usualDispatch_[2 * weakness.scenario];
    sufficient_.assign(levels_.slotCount(), false);
    LevelRelief sum{std::vector<double>(levels_.slotCount())};
    std::vector<double> prices(problem_.grid().busCount);
    for (const std::optional<int>& outage : outages) {
        situation_.outage = outage;
        if (outage) {
            // An outage that splits the network has a dispatch of its own.
            const Contingency& contingency = problem_.contingency(*outage);
            const std::vector<int> islands = leastIslands();
            if (contingency.movesPower() || std::ranges::any_of(contingency.circuits, [&](const auto& lost) {
                    return islands[problem_.branch(lost.corridor).from] != islands[problem_.branch(lost.corridor).to];
                }))
                return std::nullopt;
        }
        limits_.enter(situation_);
        if (!solveReference(weakness, outage == weakness.outage))
            return std::nullopt;
        enclosures_.enter(limits_, usualDispatch_[2 * weakness.scenario + 1]);
        weighLevels();
        work_ += 100 * countOf(candidates_);
        sum.needMw += target_.idleMw - limitMw_;
        std::ranges::transform(sum.gainsMw, relief_.gainsMw, sum.gainsMw.begin(), std::plus());
        std::ranges::transform(prices, network_.prices(), prices.begin(), std::plus());
    }
    sum.needMw += std::min(dispatch_->leastWorth(prices), 1e12);
    return strongestCut(levels_, chances_, sum);
}

std::vector<LevelCut> ReliefFinder::cutsFor(const Weakness& weakness) {
    std::vector<LevelCut> cuts;
    const auto keep = [&](std::optional<LevelCut> cut) {
        if (cut)
            cuts.push_back(std::move(*cut));
    };
    enter(weakness);
    if (weakness.kind == Weakness::Kind::Island) {
        keep(islandCut(weakness));
        return cuts;
    }
    const int project = problem_.projects().ofCorridor(weakness.place);
    double chance = 0;
    for (int level = levels_.least(project); level <= levels_.most(project); ++level) {
        const double own = levels_.most(project) == 0 ? 1 : chances_.bySlot[levels_.slot(project, level)];
        chance += own;
        if (own > 0.03) {
            enter(weakness);
            keep(limitCut(weakness, level, chance));
        }
    }
    return cuts;
}

std::optional<LevelCut> ReliefFinder::islandCut(const Weakness& weakness) {
    std::optional<LevelCut> best;
    for (const double chanceAbove : {0.999, 0.5}) {
        for (const int project : levels_.projects())
            reference_[project] = chances_.quantile(levels_, project, chanceAbove);
        problem_.projects().standingCircuits([&](int project) { return reference_[project]; }, circuits_);
        const std::vector<int> islands = problem_.grid().islands(problem_.inService(circuits_, situation_));
        work_ += 20 * problem_.corridorCount();
        prices_.resize(islands.size());
        std::ranges::transform(islands, prices_.begin(),
                               [&](int island) { return island == islands[weakness.place] ? weakness.sign : 0; });
        const double worthMw = std::min(dispatch_->leastWorth(prices_), 1e12);
        relief_.needMw = worthMw - 1e-5 - 1e-8 * std::abs(worthMw);
        relief_.gainsMw.assign(levels_.slotCount(), 0);
        for (const Candidate& candidate : candidates_) {
            const double drop = prices_[candidate.from] - prices_[candidate.to];
            for (int level = levels_.least(candidate.project); drop != 0 && level <= levels_.most(candidate.project);
                 ++level) {
                if (const int circuits = limits_.circuitsAt(candidate, level); circuits > 0)
                    relief_.gainsMw[levels_.slot(candidate.project, level)] +=
                        circuits * mostOf(drop, limits_.rangeOf(candidate.corridor, circuits));
            }
        }
        if (std::optional<LevelCut> cut = strongestCut(levels_, chances_, relief_);
            cut && (!best || cut->violation > best->violation))
            best = std::move(cut);
        if (best && best->violation > 0.9)
            break;
    }
    return best;
}

/// An estimate of the candidate's factor on itself.
double ReliefFinder::ownFactor(int index) const {
    const auto [factor, circuits] = enclosures_.ownFactor(index);
    return factor / std::max(1 + factor * (circuits_[candidates_[index].corridor] - circuits), 0.05);
}

/// An estimate of what the candidate alone does at that level.
double ReliefFinder::trueGainMw(int index, int level) const {
    const Candidate& candidate = candidates_[index];
    const int change = limits_.circuitsAt(candidate, level) - circuits_[candidate.corridor];
    const double own = ownFactor(index);
    return change * target_.factors[index] * network_.flowMw(candidate.corridor) / std::max(1 + change * own, 0.1);
}

/// Moves each doubtful project of the reference to the level at which the fractional plan seems to cover least.
/// `chance` is that of the watched corridor's having no more circuits than in the reference. Returns whether any moved.
bool ReliefFinder::leanReference(double chance) {
    bool changed = false;
    for (const int index : doubtful_) {
        const Candidate& candidate = candidates_[index];
        const int project = candidate.project;
        const double factor = target_.factors[index];
        if (std::abs(factor) < 0.001 || project == problem_.projects().ofCorridor(watched_))
            continue;
        const int before = reference_[project];
        const double own = ownFactor(index);
        double leastMw = infinity;
        for (int level = levels_.least(project); level <= levels_.most(project); ++level) {
            if (chances_.bySlot[levels_.slot(project, level)] < 0.001)
                continue;
            const int circuits = limits_.circuitsAt(candidate, level);
            const double scaled = factor / std::max(1 + (circuits - circuits_[candidate.corridor]) * own, 0.1);
            const double baseMw = trueGainMw(index, level);
            double coverMw = chance * baseMw;
            for (int other = levels_.least(project); other <= levels_.most(project); ++other) {
                const double weight = (limits_.circuitsAt(candidate, other) - circuits) * scaled;
                const double otherChance = chances_.bySlot[levels_.slot(project, other)];
                if (otherChance < 0.001 || weight == 0)
                    continue;
                const double gainMw = mostOf(weight, enclosures_.range(candidate, other));
                const double needMw = target_.flowMw.low - limitMw_ - baseMw;
                coverMw +=
                    otherChance * std::min(gainMw, needMw > 0 ? std::max(needMw, 0.1 * std::abs(limitMw_)) : infinity);
            }
            if (coverMw < leastMw) {
                leastMw = coverMw;
                reference_[project] = level;
            }
        }
        changed |= reference_[project] != before;
    }
    return changed;
}

std::optional<LevelCut> ReliefFinder::limitCut(const Weakness& weakness, int level, double chance) {
    const int own = problem_.projects().ofCorridor(watched_);
    const bool isFixed = problem_.settings().dispatch == Dispatch::Fixed;
    reference_[own] = level;
    if (!isFixed)
        lowerReference(own);
    if (problem_.settings().isPreventive() && std::ranges::any_of(weakness.companions, [&](const WeightedFlow& flow) {
            return flow.outage != weakness.outage;
        }))
        return heldCut(weakness);
    if (!solveReference(weakness))
        return std::nullopt;
    network_.raiseLeast(target_);
    enclosures_.enter(limits_, usualDispatch_[2 * situation_.scenario + 1]);
    // Varying the chance lets a weakness that gave no cut give one later.
    if (isFixed && leanReference(chance * (1 - 0.6 * std::fmod(std::numbers::phi * ++leanings_, 1.0)))) {
        if (!solveReference(weakness))
            return std::nullopt;
        network_.raiseLeast(target_);
    }
    sufficient_.assign(levels_.slotCount(), false);
    weighLevels();
    work_ += 100 * countOf(candidates_);
    if (!narrowToCut())
        return std::nullopt;
    weighLevels();
    work_ += 100 * countOf(candidates_);
    if (std::optional<LevelCut> cut = strongestCut(levels_, chances_, relief_); cut && cut->violation > 0.2)
        return cut;
    shiftCredit();
    return strongestCut(levels_, chances_, relief_);
}

/// A plan that has a level which meets the whole need satisfies the cut anyway. The flows that the other levels are
/// credited with need therefore only hold for the remaining plans. False if no violated cut is in sight.
bool ReliefFinder::narrowToCut() {
    double cover = 0;
    const std::vector<double> shares = sharesOfNeed(levels_, chances_, relief_, cover);
    if (shares.empty() || cover > 1.6)
        return false;
    std::vector<std::pair<double, int>> ranked;
    for (int index = 0; index < countOf(candidates_); ++index) {
        const Candidate& candidate = candidates_[index];
        for (int level = levels_.least(candidate.project); level <= levels_.most(candidate.project); ++level) {
            const int slot = levels_.slot(candidate.project, level);
            if (shares[slot] >= 1) {
                sufficient_[slot] = true;
                enclosures_.ruleOut(candidate, level);
            }
        }
        ranked.emplace_back(-std::abs(target_.factors[index]), index);
    }
    const int count = std::min<int>(countOf(ranked), 64);
    std::ranges::partial_sort(ranked, ranked.begin() + count);
    std::vector<int> nearest(count);
    std::transform(ranked.begin(), ranked.begin() + count, nearest.begin(),
                   [](const auto& entry) { return entry.second; });
    enclosures_.narrow(limits_, nearest, 3);
    return true;
}

double ReliefFinder::mostGainMw(int index, int level) {
    const Candidate& candidate = candidates_[index];
    const int circuits = limits_.circuitsAt(candidate, level);
    const int change = circuits - circuits_[candidate.corridor];
    if (change == 0)
        return 0;
    const double weight = change * target_.factors[index];
    if (const double own = weights_[candidate.corridor]; own != 0) {
        const FlowRange range = limits_.rangeOf(candidate.corridor, 1);
        return circuits == 0 ? infinity : mostOf(weight + own, range) - mostOf(own, range);
    }
    const FlowRange& range = enclosures_.range(candidate, level);
    if (range.minMw > range.maxMw) // No plan that matters has this level.
        return 0;
    // The angle across an empty corridor can make much of a factor's rounding.
    return mostOf(weight, range) + (circuits == 0 ? 1e-11 * std::max(-range.minMw, range.maxMw) : 0);
}

void ReliefFinder::weighLevels() {
    relief_.needMw = target_.flowMw.low - limitMw_;
    relief_.gainsMw.assign(levels_.slotCount(), 0);
    for (int index = 0; index < countOf(candidates_); ++index) {
        const int project = candidates_[index].project;
        for (int level = levels_.least(project); level <= levels_.most(project); ++level) {
            const int slot = levels_.slot(project, level);
            const double gainMw = sufficient_[slot] ? infinity : mostGainMw(index, level);
            relief_.gainsMw[slot] += gainMw + 1e-9 * std::abs(gainMw);
        }
    }
}

/// A level's widest flow needs certain levels of its neighbours. Where those are less likely, they get that credit.
void ReliefFinder::shiftCredit() {
    struct Doubt {
        double stakeMw;
        int index;
        int level;
    };
    std::vector<Doubt> doubts;
    const auto weightOf = [&](int index, int level) {
        const Candidate& candidate = candidates_[index];
        return (limits_.circuitsAt(candidate, level) - circuits_[candidate.corridor]) * target_.factors[index];
    };
    for (const int index : doubtful_) {
        const Candidate& candidate = candidates_[index];
        for (int level = levels_.least(candidate.project); level <= levels_.most(candidate.project); ++level) {
            const auto [minMw, maxMw] = enclosures_.range(candidate, level);
            const double stakeMw = chances_.bySlot[levels_.slot(candidate.project, level)] *
                                   std::abs(weightOf(index, level)) * (maxMw - minMw);
            if (weights_[candidate.corridor] == 0 && limits_.circuitsAt(candidate, level) > 0 && stakeMw > 1e-3 &&
                std::isfinite(stakeMw))
                doubts.push_back({stakeMw, index, level});
        }
    }
    std::ranges::stable_sort(doubts, std::greater(), &Doubt::stakeMw);
    doubts.resize(std::min<std::size_t>(doubts.size(), 60));
    std::vector<Surcharge> surcharges;
    for (const auto& [stakeMw, index, level] : doubts) {
        const int slot = levels_.slot(candidates_[index].project, level);
        const double boundMw =
            enclosures_.splitBound(limits_, index, level, weightOf(index, level), chances_, surcharges);
        const double savedMw = mostGainMw(index, level) - boundMw - 1e-8 * std::abs(boundMw);
        double costMw = 0;
        for (const Surcharge& surcharge : surcharges)
            costMw += (chances_.bySlot[surcharge.slot] + 0.05) * surcharge.mw;
        if (!(chances_.bySlot[slot] * savedMw > costMw))
            continue;
        relief_.gainsMw[slot] -= savedMw;
        for (const Surcharge& surcharge : surcharges)
            relief_.gainsMw[surcharge.slot] += surcharge.mw;
    }
}

} // namespace gridwright
