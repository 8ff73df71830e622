// Start from a dispatch that meets the total demand, with flows F⁰. Every column moves power between buses: more or
// less generation, shedding, or flow on a link or a spare circuit. With s = n·b·B⁻¹(e_from − e_to), a corridor's limit
// is the row
//   n·min ≤ F⁰ + s·Δp ≤ n·max,
// and an island's balance is Σ Δp = −surplus. A row is added only when the solution so far violates it.
#include "engine/transmission/fast/reduced_lp.h"

#include "engine/transmission/trips.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

constexpr double negligibleMw = 2e-7;
/// A row that the simplex holds satisfied may be off by this much before its arithmetic is distrusted.
constexpr double driftMw = 1e-6;

} // namespace

ReducedLp::ReducedLp(const Problem& problem)
    : problem_(&problem), factor_(problem.grid()), outside_(problem.grid().busCount),
      hasNegativeReactance_(problem.grid().hasNegativeReactance()), baseGenerationMw_(outside_) {
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario) {
            const std::vector<double>& demandMw = problem.intactPoint({stage, scenario}).demandMw;
            mostFlowMw_ = std::max(mostFlowMw_, std::reduce(demandMw.begin(), demandMw.end(), 1.0));
        }
    }
    double prices = 0;
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        const Branch& branch = problem.branch(corridor);
        const auto limitAt = [&](const Situation& situation) {
            const FlowRange range = problem.flowRange(corridor, situation);
            const double shiftMw = branch.susceptanceMw * branch.shiftRad;
            return Limit{branch.from, branch.to, branch.susceptanceMw, range.minMw + shiftMw, range.maxMw + shiftMw};
        };
        normalLimits_.push_back(limitAt({}));
        emergencyLimits_.push_back(limitAt({.outage = 0}));
        if (branch.shiftRad != 0)
            shifters_.push_back(corridor);
        prices += problem.project(corridor).cost / std::min(branch.ratingMw, mostFlowMw_);
    }
    if (prices > 0)
        typicalPrice_ = prices / problem.corridorCount();
}

void ReducedLp::setSituation(std::span<const int> circuits, const Situation& situation) {
    situation_ = situation;
    startMw_ = {};
    baseIsReady_ = false;
    circuits_.assign(circuits.begin(), circuits.end());
    if (situation.outage)
        problem_->contingency(*situation.outage).takeOut(circuits_);
    factor_.setCircuits(circuits_);
    const bool mayTrip =
        situation.outage && factor_.roots().size() > 1 && !problem_->intactPoint(situation).mustRun.empty();
    point_ = problem_->pointIn(situation, mayTrip ? factor_.islands() : std::span<const int>());
}

void ReducedLp::usePoint(OperatingPoint point) {
    point_ = std::make_shared<const OperatingPoint>(std::move(point));
    baseIsReady_ = false;
}

void ReducedLp::allowAnyTrip() {
    point_ = pointAllowingAnyTrip();
    baseIsReady_ = false;
}

std::shared_ptr<const OperatingPoint> ReducedLp::pointAllowingAnyTrip() {
    if (!situation_.outage || problem_->intactPoint(situation_).mustRun.empty())
        return point_;
    std::shared_ptr<const OperatingPoint> point = problem_->pointIn(situation_);
    std::optional<OperatingPoint> relaxed = allowingAnyTrip(*point, factor_.islands());
    return relaxed ? std::make_shared<const OperatingPoint>(std::move(*relaxed)) : point;
}

double ReducedLp::spareCapacityMw(int corridor) const {
    if (situation_.outage && problem_->contingency(*situation_.outage).lostIn(corridor) == Contingency::all)
        return 0;
    const FlowRange range = problem_->flowRange(corridor, situation_);
    const double capacityMw = std::max(-range.minMw, range.maxMw);
    return std::isfinite(capacityMw) ? capacityMw : mostFlowMw_ * situation_.growth;
}

/// Without a given start, every generator runs the same share of the way from its minimum to its maximum.
bool ReducedLp::prepareBase() {
    rows_.clear();
    if (!baseIsReady_) {
        const OperatingPoint& point = this->point();
        const double leastMw = std::reduce(point.minMw.begin(), point.minMw.end());
        const double mostMw = std::reduce(point.maxMw.begin(), point.maxMw.end());
        const double demandMw = std::reduce(point.demandMw.begin(), point.demandMw.end());
        rigid_ = mostMw <= demandMw + 1e-9;
        const double share = rigid_ ? 1 : demandMw <= leastMw ? 0 : (demandMw - leastMw) / (mostMw - leastMw);
        rigid_ = rigid_ && std::ranges::all_of(
                               point.links, [](const LinkFlow& link) { return link.range.minMw == link.range.maxMw; });
        for (int bus = 0; bus < outside_; ++bus)
            baseGenerationMw_[bus] = situation_.growth * (share * point.maxMw[bus] + (1 - share) * point.minMw[bus]);
        for (int bus = 0; bus < countOf(startMw_) && !rigid_; ++bus)
            baseGenerationMw_[bus] = FlowRange{point.minMw[bus], point.maxMw[bus]}.nearestTo(startMw_[bus]);
        base_.anglesRad.resize(outside_);
        setBaseInjections(base_.anglesRad);
        baseIsSound_ = factor_.isReliable() && computeFlow(base_);
        baseIsReady_ = true;
    }
    flow_ = base_;
    return baseIsSound_;
}

void ReducedLp::setBaseInjections(std::vector<double>& injectionsMw) const {
    const OperatingPoint& point = this->point();
    for (int bus = 0; bus < outside_; ++bus)
        injectionsMw[bus] = baseGenerationMw_[bus] - situation_.growth * point.demandMw[bus];
    for (const LinkFlow& link : point.links) {
        injectionsMw[link.to] += link.range.nearestTo(link.scheduledMw);
        injectionsMw[link.from] -= link.range.nearestTo(link.scheduledMw);
    }
}

/// The injections come in the place of the angles. False if the flows cannot be trusted.
bool ReducedLp::computeFlow(Flow& flow) {
    if (factor_.needsRefinement()) [[unlikely]] {
        RefinedFlow refined = factor_.refine(flow.anglesRad, Shifters::Work);
        factor_.solve(flow.anglesRad, &flow.surplusMw);
        flow.anglesRad = std::move(refined.anglesRad);
        flow.circuitFlowsMw = std::move(refined.circuitFlowsMw);
        return refined.isSharp();
    }
    for (const int corridor : shifters_) {
        const Branch& branch = problem_->branch(corridor);
        const double shiftMw = circuits_[corridor] * branch.susceptanceMw * branch.shiftRad;
        flow.anglesRad[branch.from] += shiftMw;
        flow.anglesRad[branch.to] -= shiftMw;
    }
    factor_.solve(flow.anglesRad, &flow.surplusMw);
    flow.circuitFlowsMw.clear();
    return true;
}

double ReducedLp::excessMw(int corridor, const Flow& flow) const {
    if (flow.circuitFlowsMw.empty())
        return circuits_[corridor] * limits()[corridor].excessMw(flow.anglesRad);
    const FlowRange range = problem_->flowRange(corridor, situation_);
    return circuits_[corridor] * range.excessMw(flow.circuitFlowsMw[corridor]);
}

ReducedLp::Overload ReducedLp::worstOverload(const Flow& flow) const {
    const auto worstBy = [&](auto excessOf) {
        Overload worst{.mw = negligibleMw};
        for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
            if (const double mw = excessOf(corridor); mw > worst.mw) [[unlikely]]
                worst = {corridor, mw};
        }
        return worst;
    };
    if (!flow.circuitFlowsMw.empty())
        return worstBy([&](int corridor) { return excessMw(corridor, flow); });
    return worstBy([this, own = limits(), angles = std::span(flow.anglesRad)](int corridor) {
        return circuits_[corridor] * own[corridor].excessMw(angles);
    });
}

std::vector<int> ReducedLp::initialOverloads() {
    std::vector<int> corridors;
    if (!prepareBase())
        return corridors;
    const auto baseExcessMw = [&](int corridor) { return excessMw(corridor, base_); };
    for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
        if (baseExcessMw(corridor) > negligibleMw)
            corridors.push_back(corridor);
    }
    std::ranges::stable_sort(corridors, std::greater(), baseExcessMw);
    return corridors;
}

double ReducedLp::initialFlowMw(int corridor) const {
    return base_.circuitFlowsMw.empty() ? problem_->branch(corridor).flowMw(base_.anglesRad)
                                        : base_.circuitFlowsMw[corridor];
}

double ReducedLp::provenViolationMw() {
    coefficients_.assign(transfers_.size(), 0);
    return simplex_.provenBound(coefficients_);
}

std::optional<double> ReducedLp::leastSheddingMw(double cutoffMw) {
    if (!prepareBase())
        return std::nullopt;
    const auto [leastSurplusMw, mostSurplusMw] = std::ranges::minmax(flow_.surplusMw);
    if (rigid_ && -leastSurplusMw > cutoffMw)
        return -leastSurplusMw;
    if (std::max(-leastSurplusMw, mostSurplusMw) <= negligibleMw) {
        const Overload worst = worstOverload(flow_);
        if (worst.corridor < 0)
            return 0;
        // With positive reactances, shedding 1 MW changes no flow by more than 1 MW.
        if (rigid_ && !hasNegativeReactance_ && worst.mw > cutoffMw)
            return worst.mw;
    }
    addDispatchColumns(1, infinity);
    const Outcome outcome = solveLazily(cutoffMw + mostTieBreak_);
    if (outcome == Outcome::CutOff) {
        const double leastMw = provenSheddingMw();
        return leastMw > cutoffMw ? std::optional(leastMw) : std::nullopt;
    }
    if (outcome != Outcome::Optimal)
        return std::nullopt;
    double sheddingMw = 0;
    for (int column = firstShedding_; column < firstSpare_; ++column)
        sheddingMw += simplex_.value(column);
    if (const double allowedMw = problem_->allowedSheddingMw();
        sheddingMw > allowedMw && provenSheddingMw() <= allowedMw)
        return std::nullopt;
    return std::max(sheddingMw, 0.0);
}

double ReducedLp::provenSheddingMw() {
    coefficients_.assign(transfers_.size(), 0);
    std::fill(coefficients_.begin() + firstShedding_, coefficients_.begin() + firstSpare_, 1);
    return simplex_.provenBound(coefficients_);
}

ReducedLp::Outcome ReducedLp::cheapestExpansion(const Spare& spare, double allowedMw, std::optional<int> firstLimit) {
    if (!prepareBase())
        return Outcome::Failed;
    addDispatchColumns(0, allowedMw);
    for (int corridor = 0; corridor < countOf(spare.circuits); ++corridor) {
        if (spare.circuits[corridor] <= 0)
            continue;
        const Branch& branch = problem_->branch(corridor);
        const double capacityMw = spareCapacityMw(corridor);
        if (capacityMw <= 0)
            continue;
        const double price = spare.costs[corridor] / capacityMw / typicalPrice_ + tieBreak(corridor);
        addTransfer(branch.to, branch.from, price, spare.circuits[corridor] * capacityMw);
        addTransfer(branch.from, branch.to, price, spare.circuits[corridor] * capacityMw);
        spareCorridors_.push_back(corridor);
    }
    if (firstSpare_ > firstShedding_) {
        coefficients_.assign(transfers_.size(), 0);
        std::fill(coefficients_.begin() + firstShedding_, coefficients_.begin() + firstSpare_, 1);
        simplex_.addRow(coefficients_, -infinity, allowedMw);
        rows_.emplace_back();
    }
    if (firstLimit && !addLimitRow(*firstLimit))
        return Outcome::Failed;
    return solveLazily(infinity);
}

void ReducedLp::addTransfer(int enters, int leaves, double cost, double mostMw) {
    transfers_.push_back({enters, leaves});
    simplex_.addColumn(cost, 0, mostMw);
}

void ReducedLp::addDispatchColumns(double sheddingPrice, double mostSheddingMw) {
    simplex_.clear();
    transfers_.clear();
    spareCorridors_.clear();
    rows_.clear();
    mostTieBreak_ = 0;
    const OperatingPoint& point = this->point();
    const bool frozen = rigid_ && mostSheddingMw <= 0;
    for (int bus = 0; bus < outside_ && !frozen; ++bus) {
        const double upMw = situation_.growth * point.maxMw[bus] - baseGenerationMw_[bus];
        const double downMw = baseGenerationMw_[bus] - situation_.growth * point.minMw[bus];
        if (upMw > 1e-10)
            addTransfer(bus, outside_, tieBreak(bus), upMw);
        if (downMw > 1e-10)
            addTransfer(outside_, bus, tieBreak(bus), downMw);
        mostTieBreak_ += tieBreak(bus) * std::max(upMw, downMw);
    }
    for (const LinkFlow& link : point.links) {
        const double mw = link.range.nearestTo(link.scheduledMw);
        if (link.range.maxMw > mw)
            addTransfer(link.to, link.from, tieBreak(link.row), link.range.maxMw - mw);
        if (link.range.minMw < mw)
            addTransfer(link.from, link.to, tieBreak(link.row), mw - link.range.minMw);
        mostTieBreak_ += tieBreak(link.row) * (link.range.maxMw - link.range.minMw);
    }
    firstShedding_ = countOf(transfers_);
    for (int bus = 0; bus < outside_ && mostSheddingMw > 0; ++bus) {
        if (const double demandMw = situation_.growth * point.demandMw[bus]; demandMw > 0) {
            addTransfer(bus, outside_, sheddingPrice + 3 * tieBreak(bus), std::min(demandMw, mostSheddingMw));
            mostTieBreak_ += 3 * tieBreak(bus) * demandMw;
        }
    }
    firstSpare_ = countOf(transfers_);
}

/// The row's weight on each bus is in sensitivities_.
void ReducedLp::addRow(Row row, double lower, double upper) {
    coefficients_.resize(transfers_.size());
    std::ranges::transform(transfers_, coefficients_.begin(), [&](const Transfer& transfer) {
        return sensitivities_[transfer.enters] - sensitivities_[transfer.leaves];
    });
    simplex_.addRow(coefficients_, lower, upper);
    rows_.push_back(row);
}

bool ReducedLp::addBalanceRows() {
    const int before = countOf(rows_);
    for (int island = 0; island < countOf(flow_.surplusMw); ++island) {
        const int root = factor_.roots()[island];
        if (std::abs(flow_.surplusMw[island]) <= negligibleMw ||
            std::ranges::find(rows_, root, &Row::root) != rows_.end())
            continue;
        sensitivities_.assign(outside_ + 1, 0);
        std::ranges::transform(factor_.islands(), sensitivities_.begin(), [&](int own) { return own == root ? 1 : 0; });
        addRow({.root = root}, -base_.surplusMw[island], -base_.surplusMw[island]);
    }
    return countOf(rows_) > before;
}

bool ReducedLp::addLimitRow(int corridor) {
    const std::span<const double> angles = factor_.transferAngles(corridor);
    if (angles.empty())
        return false;
    const Branch& branch = problem_->branch(corridor);
    const int circuits = circuits_[corridor];
    sensitivities_.resize(outside_ + 1);
    std::ranges::transform(
        angles, sensitivities_.begin(),
        [susceptance = circuits * branch.susceptanceMw](double angle) { return susceptance * angle; });
    const FlowRange range = problem_->flowRange(corridor, situation_);
    const double baseMw = initialFlowMw(corridor);
    addRow({.corridor = corridor}, circuits * (range.minMw - baseMw), circuits * (range.maxMw - baseMw));
    return true;
}

/// The flows of the simplex's solution come from the factors, not from its tableau, and so check it.
bool ReducedLp::recomputeFlow() {
    std::vector<double>& injectionsMw = flow_.anglesRad;
    injectionsMw.resize(outside_ + 1);
    setBaseInjections(injectionsMw);
    for (int column = 0; column < countOf(transfers_); ++column) {
        if (const double mw = simplex_.value(column); mw != 0) {
            injectionsMw[transfers_[column].enters] += mw;
            injectionsMw[transfers_[column].leaves] -= mw;
        }
    }
    injectionsMw.pop_back();
    return computeFlow(flow_);
}

ReducedLp::Outcome ReducedLp::solveLazily(double cutoff) {
    for (bool grew = !rows_.empty();; grew = true) {
        if (grew) {
            if (const Outcome outcome = simplex_.solve(cutoff); outcome != Outcome::Optimal)
                return outcome;
            if (!recomputeFlow())
                return Outcome::Failed;
        }
        if (addBalanceRows())
            continue;
        if (std::ranges::any_of(flow_.surplusMw, [](double mw) { return !(std::abs(mw) <= driftMw); }))
            return Outcome::Failed;
        const Overload worst = worstOverload(flow_);
        if (worst.corridor < 0)
            return Outcome::Optimal;
        if (std::ranges::find(rows_, worst.corridor, &Row::corridor) != rows_.end())
            return worst.mw <= driftMw ? Outcome::Optimal : Outcome::Failed;
        if (!addLimitRow(worst.corridor))
            return Outcome::Failed;
    }
}

void ReducedLp::spareFlowsMw(std::vector<double>& flowsMw) const {
    flowsMw.assign(circuits_.size(), 0);
    for (int column = firstSpare_; const int corridor : spareCorridors_) {
        flowsMw[corridor] = std::abs(simplex_.value(column) - simplex_.value(column + 1));
        column += 2;
    }
}

void ReducedLp::certificate(Certificate& result) {
    result.busPrices.assign(outside_, 0);
    result.limitPrices.assign(circuits_.size(), 0);
    result.point = pointAllowingAnyTrip();
    for (int row = 0; row < countOf(rows_); ++row) {
        const double price = -simplex_.multiplier(row);
        if (const int corridor = rows_[row].corridor; corridor >= 0 && price != 0) {
            result.limitPrices[corridor] = price;
            const double weight = price * circuits_[corridor] * problem_->branch(corridor).susceptanceMw;
            const std::span<const double> angles = factor_.transferAngles(corridor);
            for (int bus = 0; bus < outside_; ++bus)
                result.busPrices[bus] += weight * angles[bus];
        } else if (rows_[row].root >= 0 && price != 0) {
            const std::span<const int> islands = factor_.islands();
            for (int bus = 0; bus < outside_; ++bus)
                result.busPrices[bus] += islands[bus] == rows_[row].root ? price : 0;
        }
    }
}

} // namespace gridwright
