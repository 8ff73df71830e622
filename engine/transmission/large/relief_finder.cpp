#include "engine/transmission/large/relief_finder.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

Interval operator*(const Interval& a, const Interval& b) {
    const double p = a.low * b.low, q = a.low * b.high, r = a.high * b.low, s = a.high * b.high;
    return {std::min(std::min(p, q), std::min(r, s)), std::max(std::max(p, q), std::max(r, s))};
}

void operator-=(Interval& a, const Interval& b) {
    a = {a.low - b.high, a.high - b.low};
}

/// The most that a weight times a flow can be. The noise of a solve does not count against an unlimited flow.
double mostOf(const Interval& weight, const FlowRange& range) {
    const auto product = [&](double factor) {
        const double mw = factor > 0 ? range.maxMw : range.minMw;
        return std::isinf(mw) && std::abs(factor) < 1e-13 ? 0 : factor * mw;
    };
    return std::max(product(weight.low), product(weight.high));
}

} // namespace

ReliefFinder::ReliefFinder(const Problem& problem, int stage, const PlanLevels& levels)
    : problem_(problem), levels_(levels), factor_(problem.grid()), reach_(problem, levels),
      candidateOf_(problem.corridorCount(), -1),
      hasNegativeReactance_(problem.grid().hasNegativeReactance()), situation_{stage}, lost_(problem.corridorCount()) {
    const std::vector<int> existing = problem.grid().existingCircuits();
    std::vector<int> once;
    problem.projects().standingCircuits([](int) { return 1; }, once);
    for (const int project : levels.projects()) {
        for (const int corridor : problem.project(project).corridors) {
            if (once[corridor] == existing[corridor])
                continue;
            const Branch& branch = problem.branch(corridor);
            candidateOf_[corridor] = countOf(candidates_);
            candidates_.push_back({corridor, project, branch.from, branch.to, existing[corridor]});
        }
    }
    exact_.resize(candidates_.size());
    ownFactors_.assign(candidates_.size(), 0.6);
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
    sign_ = weakness.sign;
    std::ranges::fill(lost_, 0);
    reference_ = nearest_;
    for (const int project : levels_.projects())
        reference_[project] = std::max(reference_[project], levels_.least(project));
    strikesEveryPlan_ = true;
    if (!weakness.outage)
        return;
    const Contingency& contingency = problem_.contingency(*weakness.outage);
    if (contingency.movesPower())
        dispatch_ = &ownDispatch_.emplace(problem_, situation_);
    strikesEveryPlan_ = contingency.movesPower();
    for (const auto& [corridor, count] : contingency.circuits) {
        lost_[corridor] = count;
        strikesEveryPlan_ |= levels_.leastCircuits(problem_, corridor) > 0;
    }
}

int ReliefFinder::circuitsAt(const Candidate& candidate, int level) const {
    return std::max(candidate.existing + level - lost_[candidate.corridor], 0);
}

bool ReliefFinder::setReference() {
    problem_.projects().standingCircuits([&](int project) { return reference_[project]; }, circuits_);
    if (situation_.outage)
        problem_.contingency(*situation_.outage).takeOut(circuits_);
    factor_.setCircuits(circuits_);
    work_ += 30 * problem_.corridorCount();
    return factor_.isReliable();
}

bool ReliefFinder::solveReference() {
    if (!setReference() || circuits_[watched_] == 0)
        return false;
    injectionsMw_.assign(dispatch_->centreMw().begin(), dispatch_->centreMw().end());
    problem_.grid().addShifterInjections(circuits_, injectionsMw_);
    grossMw_ = 0;
    for (const double mw : injectionsMw_)
        grossMw_ += std::abs(mw);
    anglesRad_ = injectionsMw_;
    factor_.solve(anglesRad_);
    return true;
}

bool ReliefFinder::respond(int corridor, int sign, Response& response) {
    const Branch& branch = problem_.branch(corridor);
    work_ += 8 * problem_.corridorCount();
    prices_.assign(injectionsMw_.size(), 0);
    prices_[branch.from] = sign * branch.susceptanceMw;
    prices_[branch.to] = -sign * branch.susceptanceMw;
    if (factor_.needsRefinement()) {
        const std::span<const double> anglesRad = factor_.transferAngles(corridor);
        if (anglesRad.empty())
            return false;
        work_ += 40 * problem_.corridorCount();
        std::ranges::transform(anglesRad, prices_.begin(),
                               [&](double rad) { return sign * branch.susceptanceMw * rad; });
    } else {
        factor_.solve(prices_);
    }
    // With positive reactances, the prices of all buses lie between those of the two ends.
    const auto [lowest, highest] = hasNegativeReactance_
                                       ? std::ranges::minmax(prices_)
                                       : std::ranges::minmax({prices_[branch.from], prices_[branch.to]});
    const double shiftMw = sign * branch.susceptanceMw * branch.shiftRad;
    const double flowMw = std::transform_reduce(prices_.begin(), prices_.end(), injectionsMw_.begin(), -shiftMw);
    const double marginMw = std::max(highest - lowest, 1.0) * (1e-5 + 1e-9 * (grossMw_ + std::abs(shiftMw)));
    const double playMw = (highest - lowest) * dispatch_->playMw() + marginMw;
    response.flowMw = {flowMw - playMw, flowMw + playMw};
    if (&response == &target_ && dispatch_->playMw() > 0.1) {
        const double centreMw =
            std::transform_reduce(prices_.begin(), prices_.end(), dispatch_->centreMw().begin(), 0.0);
        response.flowMw.low =
            std::min(flowMw - centreMw + dispatch_->leastWorth(prices_) - marginMw, response.flowMw.high);
    }
    response.factors.resize(candidates_.size());
    for (int index = 0; const Candidate& candidate : candidates_)
        response.factors[index++] = prices_[candidate.from] - prices_[candidate.to];
    return true;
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
                if (const int circuits = circuitsAt(candidate, level); circuits > 0)
                    relief_.gainsMw[levels_.slot(candidate.project, level)] +=
                        circuits * mostOf({drop, drop}, rangeOf(candidate.corridor, circuits));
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

/// An estimate of what the candidate alone does at that level.
double ReliefFinder::trueGainMw(int index, int level) const {
    const Candidate& candidate = candidates_[index];
    const int change = circuitsAt(candidate, level) - circuits_[candidate.corridor];
    const double own = ownFactors_[index] / (1 + ownFactors_[index] * (circuits_[candidate.corridor] - 1));
    return change * target_.factors[index] * problem_.branch(candidate.corridor).flowMw(anglesRad_) /
           std::max(1 + change * own, 0.1);
}

/// A cut is strongest if its reference has the help that is likelier than `chance`, and lacks the rest.
bool ReliefFinder::leanReference(double chance) {
    bool changed = false;
    const double leastMw = 0.0005 * std::abs(limitMw_);
    for (const int index : doubtful_) {
        const Candidate& candidate = candidates_[index];
        const double helpMw = target_.factors[index] * problem_.branch(candidate.corridor).flowMw(anglesRad_);
        if (std::abs(helpMw) < leastMw || candidate.project == problem_.projects().ofCorridor(watched_))
            continue;
        const int level = chances_.quantile(levels_, candidate.project, helpMw > 0 ? chance : 1 - chance);
        changed |= std::exchange(reference_[candidate.project], level) != level;
    }
    return changed;
}

std::optional<LevelCut> ReliefFinder::limitCut(const Weakness& weakness, int level, double chance) {
    const FlowRange range = rangeOf(watched_, 1);
    limitMw_ = weakness.sign > 0 ? range.maxMw : -range.minMw;
    const int own = problem_.projects().ofCorridor(watched_);
    reference_[own] = level;
    if (std::isinf(limitMw_) || !solveReference() || !respond(watched_, weakness.sign, target_))
        return std::nullopt;
    const auto promise = [&] {
        relief_.needMw = target_.flowMw.low - limitMw_;
        relief_.gainsMw.assign(levels_.slotCount(), 0);
        for (const int index : doubtful_) {
            const int project = candidates_[index].project;
            for (int other = levels_.least(project); other <= levels_.most(project); ++other)
                relief_.gainsMw[levels_.slot(project, other)] +=
                    project == own ? (circuitsAt(candidates_[index], other) - circuits_[candidates_[index].corridor]) *
                                         target_.factors[index] * limitMw_
                                   : trueGainMw(index, other);
        }
        return strongestCut(levels_, chances_, relief_).has_value();
    };
    if (!promise())
        return std::nullopt;
    if (leanReference(std::clamp(chance * 0.9, 0.2, 0.8)) &&
        (!solveReference() || !respond(watched_, weakness.sign, target_)))
        return std::nullopt;
    relief_.needMw = target_.flowMw.low - limitMw_;
    relief_.gainsMw.assign(levels_.slotCount(), 0);
    const std::vector<int> pivots = choosePivots();
    eliminate(pivots);
    addRatedGains();
    for (const int index : pivots)
        exact_[index].clear();
    work_ += 100 * countOf(candidates_);
    return strongestCut(levels_, chances_, relief_);
}

bool ReliefFinder::isFollowed(const Candidate& candidate, int level) const {
    const int away = std::abs(level - reference_[candidate.project]);
    return chances_.bySlot[levels_.slot(candidate.project, level)] > 0.001 ? away > 0 : away == 1 && level <= 1;
}

/// The candidates whose rating would overstate their help most, the likeliest to leave the reference first.
std::vector<int> ReliefFinder::choosePivots() {
    const auto chanceOfChange = [&](int index) {
        const int project = candidates_[index].project;
        return 1 - chances_.bySlot[levels_.slot(project, reference_[project])];
    };
    const std::span<const int> islands = factor_.islands();
    const double scaleMw = std::max(relief_.needMw, 0.01 * std::abs(limitMw_));
    std::vector<std::pair<double, int>> ranked;
    for (int index = 0; index < countOf(candidates_); ++index) {
        const Candidate& candidate = candidates_[index];
        const double factor = std::abs(target_.factors[index]);
        if (factor < 1e-6 || candidate.corridor == watched_ || islands[candidate.from] != islands[candidate.to])
            continue;
        double excessMw = 0;
        for (int level = levels_.least(candidate.project); level <= levels_.most(candidate.project); ++level) {
            if (!isFollowed(candidate, level))
                continue;
            const int circuits = circuitsAt(candidate, level);
            const double weight = (circuits - circuits_[candidate.corridor]) * target_.factors[index];
            const double ratedMw = std::min(mostOf({weight, weight}, rangeOf(candidate.corridor, circuits)), scaleMw);
            excessMw += (chances_.bySlot[levels_.slot(candidate.project, level)] + 0.02) *
                        std::max(ratedMw - std::max(trueGainMw(index, level), -scaleMw), 0.0);
        }
        if (excessMw > 0.003 * scaleMw)
            ranked.emplace_back(-excessMw, index);
    }
    std::ranges::sort(ranked);
    ranked.resize(std::min<std::size_t>(ranked.size(), 16));
    responses_.resize(std::max(responses_.size(), ranked.size()));
    std::ranges::stable_sort(ranked, std::greater(), [&](const auto& entry) { return chanceOfChange(entry.second); });
    std::vector<int> pivots;
    for (const auto& [excessMw, index] : ranked) {
        if (!respond(candidates_[index].corridor, 1, responses_[pivots.size()]))
            continue;
        const double own = responses_[pivots.size()].factors[index];
        if (circuits_[candidates_[index].corridor] == 1)
            ownFactors_[index] = std::clamp(own, 0.0, 1.0);
        pivots.push_back(index);
    }
    return pivots;
}

void ReliefFinder::eliminate(std::span<const int> pivots) {
    // A row for each pivot and one for the target. Each holds the factors of the pivots, the flow, and the multiples
    // of the pivots' first rows that have been added to it.
    const int count = countOf(pivots);
    std::vector<std::vector<Interval>> rows(count + 1, std::vector<Interval>(2 * count + 1));
    for (int row = 0; row <= count; ++row) {
        const Response& response = row < count ? responses_[row] : target_;
        for (int column = 0; column < count; ++column)
            rows[row][column] = {response.factors[pivots[column]], response.factors[pivots[column]]};
        rows[row][count] = response.flowMw;
        if (row < count)
            rows[row][count + 1 + row] = {1, 1};
    }
    for (int pivot = 0; pivot < count; ++pivot) {
        const Candidate& candidate = candidates_[pivots[pivot]];
        const std::vector<Interval>& own = rows[pivot];
        exact_[pivots[pivot]].assign(levels_.most(candidate.project) + 1, false);
        Interval shares;
        for (int level = levels_.least(candidate.project); level <= levels_.most(candidate.project); ++level) {
            const int circuits = circuitsAt(candidate, level);
            const double change = circuits - circuits_[candidate.corridor];
            const auto [least, most] = std::minmax({1 + change * own[pivot].low, 1 + change * own[pivot].high});
            if (!isFollowed(candidate, level) || least < 0.05)
                continue;
            const auto [low, high] = std::minmax({change / least, change / most});
            const Interval weight = Interval{low, high} * rows[count][pivot];
            const double gainMw = (weight * own[count]).high;
            if (gainMw >=
                mostOf(Interval{change, change} * rows[count][pivot], rangeOf(candidate.corridor, circuits)) * 1)
                continue;
            relief_.gainsMw[levels_.slot(candidate.project, level)] += gainMw + 1e-7 * std::abs(gainMw);
            exact_[pivots[pivot]][level] = true;
            shares = {std::min(shares.low, low), std::max(shares.high, high)};
        }
        for (int row = pivot + 1; row <= count; ++row) {
            const Interval multiple = shares * rows[row][pivot];
            for (int column = pivot + 1; column <= count + 1 + pivot; ++column)
                rows[row][column] -= multiple * own[column];
        }
    }
    work_ += 4 * count * (count * count + countOf(candidates_));
    weights_.resize(candidates_.size());
    std::ranges::transform(target_.factors, weights_.begin(), [](double factor) { return Interval{factor, factor}; });
    for (int pivot = 0; pivot < count; ++pivot) {
        const Interval multiple = rows[count][count + 1 + pivot];
        // A level that is not eliminated leaves its own row out.
        const Interval own = weights_[pivots[pivot]];
        for (int index = 0; const double factor : responses_[pivot].factors) {
            weights_[index].low += std::min(multiple.low * factor, multiple.high * factor);
            weights_[index++].high += std::max(multiple.low * factor, multiple.high * factor);
        }
        weights_[pivots[pivot]] = own;
    }
}

void ReliefFinder::addRatedGains() {
    for (int index = 0; index < countOf(candidates_); ++index) {
        const Candidate& candidate = candidates_[index];
        for (int level = levels_.least(candidate.project); level <= levels_.most(candidate.project); ++level) {
            const int circuits = circuitsAt(candidate, level);
            const double change = circuits - circuits_[candidate.corridor];
            if (change == 0 || (!exact_[index].empty() && exact_[index][level]))
                continue;
            Interval weight = Interval{change, change} * weights_[index];
            const FlowRange range = rangeOf(candidate.corridor, circuits);
            double gainMw = 0;
            if (circuits == 0) { // The angle across an empty corridor can make much of a factor's rounding.
                gainMw = candidate.corridor == watched_ ? infinity : (weight.size() + 1e-11) * range.maxMw;
            } else if (candidate.corridor == watched_) {
                gainMw = mostOf({weight.low + sign_, weight.high + sign_}, range) - limitMw_;
            } else {
                gainMw = mostOf(weight, range);
            }
            relief_.gainsMw[levels_.slot(candidate.project, level)] += gainMw + 1e-7 * std::abs(gainMw);
        }
    }
}

FlowRange ReliefFinder::rangeOf(int corridor, int circuits) {
    if (circuits > 0) {
        const FlowRange& own = problem_.flowRange(corridor, situation_);
        const FlowRange& normal = problem_.flowRange(corridor, situation_.intact());
        return strikesEveryPlan_ ? own
                                 : FlowRange{std::min(own.minMw, normal.minMw), std::max(own.maxMw, normal.maxMw)};
    }
    const double mostMw = reach_.mostMw(corridor, situation_);
    return {-mostMw, mostMw};
}

} // namespace gridwright
