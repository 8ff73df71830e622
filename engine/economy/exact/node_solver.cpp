// Cuts that are made at the master's own points zigzag. So each round prices a point between the master's and the best
// so far, which is the in-out rule of Ben-Ameur and Neto. The best point's cost is also the most that the bound can
// reach, and so tells early when a node cannot be closed and must be split.
#include "engine/economy/exact/node_solver.h"

#include <cmath>

namespace gridwright {

bool reconcileStages(std::span<CountRange> ranges, int projects) {
    for (int variable = projects; variable < countOf(ranges); ++variable)
        ranges[variable].least = std::max(ranges[variable].least, ranges[variable - projects].least);
    for (int variable = countOf(ranges) - projects - 1; variable >= 0; --variable)
        ranges[variable].most = std::min(ranges[variable].most, ranges[variable + projects].most);
    return std::ranges::all_of(ranges, [](const CountRange& range) { return range.least <= range.most; });
}

Plan roundedPlan(const Problem& problem, std::span<const double> counts, double lift) {
    Plan plan = problem.emptyPlan();
    for (int project = 0; project < plan.projects(); ++project) {
        for (int stage = 0, built = 0; stage < plan.stages(); ++stage) {
            const auto count = static_cast<int>(counts[stage * plan.projects() + project] + lift);
            built += plan.at(stage, project) = std::max(count - built, 0);
        }
    }
    return plan;
}

void NodeSolver::start(CostNode node) {
    node_ = std::move(node);
    rounds_ = stalls_ = 0;
    centre_.assign(node_.start.begin(), node_.start.end());
    centreCost_ = infinity;
    mixes_.clear();
}

bool NodeSolver::isOnePlan() const {
    return std::ranges::all_of(node_.ranges, &CountRange::isFixed);
}

bool NodeSolver::isExact(int variable, double count) const {
    const auto [least, most] = node_.ranges[variable];
    if (count != most || least == most)
        return count == least;
    // The voltage law must bind the corridor in every situation.
    const Problem& problem = model_->problem();
    return std::ranges::all_of(problem.project(variable % problem.projectCount()).corridors,
                               [&, built = least](int corridor) {
                                   const int circuits = problem.branch(corridor).existing + built;
                                   return circuits > 0 && std::ranges::all_of(problem.outages(), [&](int outage) {
                                              const int lost = problem.contingency(outage).lostIn(corridor);
                                              return circuits > lost || lost == Contingency::all;
                                          });
                               });
}

void NodeSolver::takeCosts(std::span<BatchCost> costs) {
    const Economy& economy = model_->economy();
    const int projects = model_->problem().projectCount();
    const std::span<const CostModel::Batch> batches = model_->batches(node_.hours);
    double total = 0;
    impossibleHours_ = undecidedHours_ = 0;
    for (int place = 0; place < countOf(costs); ++place) {
        const int stage = place / countOf(batches);
        const CostModel::Batch& batch = batches[place % countOf(batches)];
        total += costs[place].cost;
        impossibleHours_ += costs[place].impossibleHours;
        undecidedHours_ += costs[place].undecidedHours;
        for (int group = batch.firstGroup; CostCut & cut : costs[place].cuts) {
            const int part = model_->partOf(stage, batch.scenario, group++);
            if (std::isfinite(cut.constant))
                node_.cuts.push_back({std::make_shared<const PartCut>(PartCut{stage, part, std::move(cut)})});
        }
    }
    if (impossibleHours_ + undecidedHours_ > 0)
        return;
    bool isPlan = node_.hours == HourChoice::All;
    for (int variable = 0; variable < countOf(trial_); ++variable) {
        total +=
            trial_[variable] * economy.stageWeight(variable / projects) * economy.yearlyCharge(variable % projects);
        isPlan = isPlan && trial_[variable] == std::floor(trial_[variable]);
    }
    if (isPlan)
        candidate_ = roundedPlan(model_->problem(), trial_, 0);
    if (total < centreCost_) {
        centre_ = trial_;
        centreCost_ = total;
    }
}

/// Leaves out the counts that the reduced costs price beyond the cutoff. False if no plan is left.
bool NodeSolver::tighten(const CostMaster::Answer& answer, double cutoff) {
    for (int variable = 0; CountRange & range : node_.ranges) {
        const double rate = answer.reducedCosts[variable++];
        if (std::abs(rate) * (range.most - range.least) <= cutoff - answer.bound)
            continue;
        const auto reach = static_cast<int>((cutoff - answer.bound) / std::abs(rate) + 1e-9);
        range = rate > 0 ? CountRange{range.least, range.least + reach} : CountRange{range.most - reach, range.most};
    }
    const Problem& problem = model_->problem();
    if (!reconcileStages(node_.ranges, problem.projectCount()))
        return false;
    std::vector<double> least(node_.ranges.size());
    std::ranges::transform(node_.ranges, least.begin(), &CountRange::least);
    return problem.restrictions().excluded.empty() || !problem.findExclusion(roundedPlan(problem, least, 0));
}

bool NodeSolver::isSettled(double cutoff) const {
    const bool isRoot = node_.depth == 0;
    if (rounds_ >= (isRoot ? 200 : 8) || stalls_ >= 3)
        return true;
    const double open = centreCost_ - node_.bound;
    const double gap = cutoff - node_.bound;
    return centreCost_ < cutoff && open <= (isRoot ? std::min(0.02 * gap, 1e-3 * std::abs(centreCost_)) : 0.3 * gap);
}

void NodeSolver::choosePoint() {
    const double share = centre_.empty() || stalls_ > 0 ? 1 : node_.depth == 0 ? 0.3 : 0.7;
    // Each mixed corridor slows the dispatch, so those that are nearly whole count as whole.
    const double snapping = stalls_ > 0 ? 1e-7 : 0.01;
    trial_.resize(masterPoint_.size());
    for (int variable = 0; variable < countOf(trial_); ++variable) {
        const double least = node_.ranges[variable].least;
        const double most = node_.ranges[variable].most;
        const double own = std::clamp(masterPoint_[variable], least, most);
        if (!centre_.empty())
            centre_[variable] = std::clamp(centre_[variable], least, most);
        const double count = share == 1 ? own : centre_[variable] + share * (own - centre_[variable]);
        trial_[variable] = std::abs(count - std::round(count)) < snapping ? std::round(count) : count;
    }
    const Problem& problem = model_->problem();
    const auto projects = static_cast<std::size_t>(problem.projectCount());
    mixes_.clear();
    for (int stage = 0; stage < problem.stageCount(); ++stage)
        mixes_.emplace_back(problem, stage, std::span(node_.ranges).subspan(stage * projects, projects),
                            std::span(trial_).subspan(stage * projects, projects));
}

NodeSolver::State NodeSolver::advance(std::span<BatchCost> costs, double cutoff, double meansError) {
    candidate_.reset();
    if (!mixes_.empty()) {
        takeCosts(costs);
        ++rounds_;
        if (isOnePlan() && node_.hours == HourChoice::All && (impossibleHours_ > 0 || candidate_))
            return State::Closed;
    }
    const double before = node_.bound;
    CostMaster::Answer answer = master_.solve(node_.ranges, node_.cuts, cutoff);
    node_.bound = std::max(node_.bound, answer.bound);
    if (node_.bound >= cutoff)
        return State::Closed;
    if (isOnePlan() && node_.hours == HourChoice::All && rounds_ > 0)
        return State::Undecided;
    if (!tighten(answer, cutoff))
        return State::Closed;
    std::erase_if(node_.cuts,
                  [&](const CostMaster::HeldCut& own) { return own.idle > (node_.depth == 0 ? 30 : 6); });
    masterPoint_ = std::move(answer.counts);
    stalls_ = rounds_ > 0 && node_.bound - before <= 1e-6 * (std::min(cutoff, centreCost_) - before) ? stalls_ + 1 : 0;
    if (isOnePlan() || isSettled(cutoff)) {
        const bool needsAllHours = node_.hours == HourChoice::Means && centreCost_ + 3 * meansError >= cutoff;
        if (!needsAllHours && !isOnePlan()) {
            if (centre_.empty())
                centre_ = masterPoint_;
            return State::Splitting;
        }
        node_.hours = HourChoice::All;
        rounds_ = stalls_ = 0;
        centreCost_ = infinity;
    }
    choosePoint();
    return State::Pricing;
}

} // namespace gridwright
