// Take the network in the middle of all levels as the reference (reference_network.cpp). A candidate j that has Δ_j
// more circuits than it carries y_j = Δ_j·φ_j on them, and
//   (1 + Δ_j·D_jj)·φ_j = F_j − Σ D_ji·y_i,   over the other candidates i.
// The limits bound every y_i. The equation then bounds φ_j at each level, which narrows y_j, and so on in turn. Each
// range is valid from the start, so the passes may end anywhere.
//
// The loss of a circuit k adds s_j·D_ki to D_ji and s_j·F_k to F_j, with s_j = D_jk / (1 − D_kk). One matrix therefore
// serves all such outages. It is kept in single precision, and the ranges are widened by the most that this can cost.
#include "engine/transmission/large/flow_enclosures.h"

#include <cmath>
#include <cstring>
#include <utility>

namespace gridwright {
namespace {

constexpr int mostEnclosedCandidates = 10'000; // Their matrix takes 400 MB.
constexpr std::size_t mostEnclosureBytes = std::size_t{400} << 20;
constexpr double singleRounding = 4e-7; // Of a factor, after its few operations.
constexpr double sumRounding = 2e-4;    // Of the longest sum in one lane.

constexpr int enclosureLanes = 8;
using EnclosureLanes [[gnu::vector_size(enclosureLanes * sizeof(float))]] = float;

/// The centre and the radius of Σ (factor + share · lostFactor) · (centre ± radius).
[[gnu::target_clones("avx2", "default")]] std::pair<double, double> weighFlows(const float* factors, float share,
                                                                               const float* lostFactors,
                                                                               const float* centres, const float* radii,
                                                                               int count) {
    EnclosureLanes centreSums{};
    EnclosureLanes radiusSums{};
    for (int index = 0; index < count; index += enclosureLanes) {
        EnclosureLanes factor;
        EnclosureLanes lost;
        EnclosureLanes centre;
        EnclosureLanes radius;
        std::memcpy(&factor, factors + index, sizeof factor);
        std::memcpy(&lost, lostFactors + index, sizeof factor);
        std::memcpy(&centre, centres + index, sizeof factor);
        std::memcpy(&radius, radii + index, sizeof factor);
        factor += share * lost;
        centreSums += factor * centre;
        radiusSums += (factor > -factor ? factor : -factor) * radius;
    }
    std::pair<double, double> sums;
    for (int lane = 0; lane < enclosureLanes; ++lane) {
        sums.first += centreSums[lane];
        sums.second += radiusSums[lane];
    }
    return sums;
}

} // namespace

FlowEnclosures::FlowEnclosures(const Problem& problem, const PlanLevels& levels)
    : problem_(problem), levels_(levels), network_(problem, levels) {}

void FlowEnclosures::restart() {
    known_.clear();
    intactRows_.clear();
    middle_.assign(problem_.projectCount(), 0);
    problem_.projects().standingCircuits([&](int project) { return levels_.least(project); }, circuits_);
    const std::vector<int> islands = problem_.grid().islands(circuits_);
    for (const int project : levels_.projects()) {
        // The flow that an empty corridor would have is hard to bound, and is not needed if the middle has it empty
        // too.
        const bool mayStayEmpty = std::ranges::all_of(problem_.project(project).corridors, [&](int corridor) {
            return circuits_[corridor] == 0 &&
                   islands[problem_.branch(corridor).from] == islands[problem_.branch(corridor).to];
        });
        middle_[project] =
            mayStayEmpty ? levels_.least(project) : (levels_.least(project) + levels_.most(project) + 1) / 2;
    }
    problem_.projects().standingCircuits([&](int project) { return middle_[project]; }, circuits_);
    open_.clear();
    rowOf_.clear();
    for (const Candidate& candidate : levels_.candidates()) {
        const bool isOpen = levels_.least(candidate.project) < levels_.most(candidate.project);
        if (isOpen)
            open_.push_back(countOf(rowOf_));
        rowOf_.push_back(isOpen ? countOf(open_) - 1 : -1);
    }
    if (countOf(open_) > mostEnclosedCandidates)
        open_.clear();
    stride_ = (countOf(open_) + enclosureLanes - 1) / enclosureLanes * enclosureLanes;
}

std::vector<FlowEnclosures::Row> FlowEnclosures::solveIntact(const DispatchRange& dispatch) {
    if (open_.empty() || !network_.set(circuits_, dispatch))
        return {};
    factors_.resize(open_.size() * stride_);
    std::vector<Row> rows;
    FlowResponse response;
    for (int row = 0; row < countOf(open_); ++row) {
        if (!network_.respond(levels_.candidates()[open_[row]].corridor, response))
            return {};
        network_.raiseLeast(response);
        network_.lowerMost(response);
        rows.push_back({response.flowMw, 0, static_cast<float>(singleRounding * std::max(response.spread, 1.0))});
        for (int column = 0; column < stride_; ++column)
            factors_[row * stride_ + column] =
                column < countOf(open_) ? static_cast<float>(response.factors[open_[column]]) : 0;
    }
    return rows;
}

bool FlowEnclosures::takeOut(const Contingency& contingency, const DispatchRange& dispatch, Enclosure& enclosure) {
    if (!contingency.isOneCircuit())
        return false;
    const int lost = contingency.circuits.front().corridor;
    if (circuits_[lost] == 0)
        return true;
    FlowResponse response;
    if (!network_.set(circuits_, dispatch) || !network_.respond(lost, response) || std::abs(1 - response.own) < 1e-3)
        return false;
    network_.raiseLeast(response);
    network_.lowerMost(response);
    const double spread = std::max(response.spread, 1.0);
    for (int index = 0; Row & row : enclosure.rows) {
        const int candidate = open_[index];
        const double scale = problem_.branch(levels_.candidates()[candidate].corridor).susceptanceMw /
                             problem_.branch(lost).susceptanceMw / (1 - response.own);
        const double share = scale * response.factors[candidate];
        const double error = spread * (singleRounding * std::abs(share) + 1e-10 * spread * std::abs(scale));
        const Interval movedMw = response.flowMw * share;
        const double marginMw = error * response.flowMw.size();
        row = {{row.flowMw.low + movedMw.low - marginMw, row.flowMw.high + movedMw.high + marginMw},
               static_cast<float>(share),
               static_cast<float>(row.error + error)};
        enclosure.lostFactors[index++] = static_cast<float>(response.factors[candidate]);
    }
    return true;
}

void FlowEnclosures::enter(SituationLimits& limits, const DispatchRange& dispatch) {
    const Situation& situation = limits.situation();
    work_ += levels_.candidateLevelCount();
    const std::pair key(situation.scenario, situation.outage);
    if (const auto found = known_.find(key); found != known_.end()) {
        present_ = &found->second;
        ranges_ = present_->ranges;
        return;
    }
    ranges_.resize(levels_.candidateLevelCount());
    for (const Candidate& candidate : levels_.candidates()) {
        for (int level = levels_.least(candidate.project); level <= levels_.most(candidate.project); ++level)
            ranges_[candidate.firstLevel + level] =
                limits.rangeOf(candidate.corridor, limits.circuitsAt(candidate, level));
    }
    if (known_.size() * (ranges_.size() * sizeof(FlowRange) + open_.size() * (sizeof(Row) + sizeof(float))) >
        mostEnclosureBytes)
        known_.erase(std::prev(known_.end()));
    if (!intactRows_.contains(situation.scenario))
        intactRows_[situation.scenario] = solveIntact(dispatch);
    Enclosure& enclosure = known_[key] = {intactRows_[situation.scenario], std::vector<float>(stride_), {}};
    if (!enclosure.rows.empty() && situation.outage &&
        !takeOut(problem_.contingency(*situation.outage), dispatch, enclosure))
        enclosure.rows.clear();
    present_ = &enclosure;
    narrow(limits, open_, 3);
    enclosure.ranges = ranges_;
}

std::pair<double, int> FlowEnclosures::ownFactor(int candidate) const {
    const int row = present_->rows.empty() ? -1 : rowOf_[candidate];
    if (row < 0)
        return {0.6, 1};
    return {std::abs(factors_[row * stride_ + row]), circuits_[levels_.candidates()[candidate].corridor]};
}

int FlowEnclosures::changeAt(const SituationLimits& limits, const Candidate& candidate, int level) const {
    return limits.circuitsAt(candidate, level) - limits.circuitsAt(candidate, middle_[candidate.project]);
}

/// From +∞ to −∞ if the level is ruled out.
Interval FlowEnclosures::furtherFlowAt(const SituationLimits& limits, const Candidate& candidate, int level) const {
    const int change = changeAt(limits, candidate, level);
    const auto [minMw, maxMw] = range(candidate, level);
    return minMw > maxMw ? Interval{infinity, -infinity} : change == 0 ? Interval{} : Interval{minMw, maxMw} * change;
}

/// The right side of the row's equation. It leaves the row's own further flow out, until that is enclosed again.
Interval FlowEnclosures::takeFlowOf(int row) {
    const auto& [middleMw, share, error] = present_->rows[row];
    grossMw_ -= std::abs(std::exchange(centresMw_[row], 0)) + std::exchange(radiiMw_[row], 0);
    const auto [centreMw, radiusMw] = weighFlows(&factors_[row * stride_], share, present_->lostFactors.data(),
                                                 centresMw_.data(), radiiMw_.data(), stride_);
    const double playMw = radiusMw + error * std::abs(grossMw_);
    work_ += stride_ / 4 + 40;
    return {middleMw.low - centreMw - playMw, middleMw.high - centreMw + playMw};
}

void FlowEnclosures::encloseFurtherFlow(const SituationLimits& limits, int row) {
    const Candidate& candidate = levels_.candidates()[open_[row]];
    Interval furtherMw{infinity, -infinity};
    for (int level = levels_.least(candidate.project); level <= levels_.most(candidate.project); ++level) {
        const Interval ownMw = furtherFlowAt(limits, candidate, level);
        furtherMw = {std::min(furtherMw.low, ownMw.low), std::max(furtherMw.high, ownMw.high)};
    }
    std::erase(unbounded_, row);
    if (furtherMw.size() > 1e20)
        unbounded_.push_back(row);
    if (furtherMw.size() > 1e20 || furtherMw.low > furtherMw.high)
        furtherMw = {};
    centresMw_[row] = static_cast<float>((furtherMw.low + furtherMw.high) / 2);
    radiiMw_[row] = static_cast<float>((furtherMw.high - furtherMw.low) / 2 + sumRounding * furtherMw.size());
    grossMw_ += std::abs(centresMw_[row]) + radiiMw_[row];
}

void FlowEnclosures::narrow(const SituationLimits& limits, std::span<const int> candidates, int passes) {
    if (present_->rows.empty())
        return;
    centresMw_.assign(stride_, 0);
    radiiMw_.assign(stride_, 0);
    unbounded_.clear();
    grossMw_ = 0;
    for (int row = 0; row < countOf(open_); ++row)
        encloseFurtherFlow(limits, row);
    work_ += 20 * stride_;
    for (int turn = 0; turn < passes * countOf(candidates); ++turn) {
        const int row = rowOf_[candidates[turn % countOf(candidates)]];
        if (row < 0 || std::ranges::any_of(unbounded_, [&](int other) { return other != row; }))
            continue;
        const Candidate& candidate = levels_.candidates()[open_[row]];
        const Interval flowMw = takeFlowOf(row);
        const double own = factorOf(row, row);
        for (int level = levels_.least(candidate.project); level <= levels_.most(candidate.project); ++level) {
            const int change = changeAt(limits, candidate, level);
            const double divisor = 1 + change * own;
            const double doubt = std::abs(change) * static_cast<double>(present_->rows[row].error);
            if (divisor < 0.01 + 2 * doubt)
                continue;
            const Interval ownMw = flowMw * (1 / divisor);
            const double marginMw = ownMw.size() * 2 * doubt / divisor;
            FlowRange& range = ranges_[candidate.firstLevel + level];
            range = {std::max(range.minMw, ownMw.low - marginMw), std::min(range.maxMw, ownMw.high + marginMw)};
        }
        encloseFurtherFlow(limits, row);
    }
}

double FlowEnclosures::splitBound(const SituationLimits& limits, int candidate, int level, double weight,
                                  const LevelChances& chances, std::vector<Surcharge>& surcharges) {
    surcharges.clear();
    const int row = present_->rows.empty() || !unbounded_.empty() ? -1 : rowOf_[candidate];
    if (row < 0)
        return infinity;
    const Candidate& own = levels_.candidates()[candidate];
    const int change = changeAt(limits, own, level);
    const double divisor = 1 + change * factorOf(row, row);
    if (divisor < 0.01)
        return infinity;
    const double scale = weight / divisor;
    const double ownErrorMw = present_->rows[row].error * furtherFlowAt(limits, own, level).size();
    double boundMw = (takeFlowOf(row) * scale).high + std::abs(scale) * ownErrorMw;
    encloseFurtherFlow(limits, row);
    const double chance = chances.bySlot[levels_.slot(own.project, level)];
    work_ += 4 * stride_;
    std::vector<double> termsMw;
    for (int column = 0; column < countOf(open_); ++column) {
        const double factor = factorOf(row, column);
        if (std::abs(factor) < 0.005 || column == row)
            continue;
        const Candidate& other = levels_.candidates()[open_[column]];
        const int first = levels_.slot(other.project, levels_.least(other.project));
        termsMw.clear();
        for (int step = levels_.least(other.project); step <= levels_.most(other.project); ++step) {
            const Interval furtherMw = furtherFlowAt(limits, other, step);
            termsMw.push_back(furtherMw.low > furtherMw.high ? -infinity : (furtherMw * (-scale * factor)).high);
        }
        work_ += 30 * countOf(termsMw);
        // The bound keeps the least term that the others pass only with less than this level's chance.
        const double mostMw = std::ranges::max(termsMw);
        double keptMw = mostMw;
        for (const double termMw : termsMw) {
            double above = 0;
            for (int step = 0; step < countOf(termsMw); ++step)
                above += termsMw[step] > termMw ? chances.bySlot[first + step] + 0.1 : 0;
            keptMw = above < chance && std::isfinite(termMw) ? std::min(keptMw, termMw) : keptMw;
        }
        for (int step = 0; step < countOf(termsMw); ++step) {
            if (termsMw[step] > keptMw)
                surcharges.push_back({first + step, termsMw[step] - keptMw});
        }
        boundMw -= keptMw < mostMw ? mostMw - keptMw : 0;
    }
    return boundMw;
}

} // namespace gridwright
