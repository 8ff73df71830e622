// Cuts that are made at the master's own points zigzag. So each round prices a point between the master's and the best
// so far, which is the in-out rule of Ben-Ameur and Neto. The best point's cost is also the most that the bound can
// reach, and so tells early when a node cannot be closed and must be split.
#include "engine/economy/exact/node_solver.h"

#include <cmath>

namespace gridwright {

namespace {

/// Within the range, and whole if it is that near to being so.
double confined(double count, CountRange range, double snapping) {
    count = std::clamp<double>(count, range.least, range.most);
    return std::abs(count - std::round(count)) < snapping ? std::round(count) : count;
}

} // namespace

bool reconcile(std::span<CountRange> ranges, const Portfolio& portfolio) {
    const int projects = portfolio.count();
    for (std::vector<CountRange> before; !std::ranges::equal(before, ranges);) {
        before.assign(ranges.begin(), ranges.end());
        for (int variable = projects; variable < countOf(ranges); ++variable)
            ranges[variable].least = std::max(ranges[variable].least, ranges[variable - projects].least);
        for (int variable = countOf(ranges) - projects - 1; variable >= 0; --variable)
            ranges[variable].most = std::min(ranges[variable].most, ranges[variable + projects].most);
        for (const Portfolio::Rule& rule : portfolio.rules()) {
            for (int stage = 0; stage < portfolio.stageCount(); ++stage) {
                CountRange& first = ranges[stage * projects + rule.project];
                CountRange& other = ranges[stage * projects + rule.other];
                if (rule.kind == RuleKind::Requires ? other.most == 0 : other.least > 0)
                    first.most = 0;
                if (first.least > 0)
                    other = rule.kind == RuleKind::Requires ? CountRange{std::max(other.least, 1), other.most}
                                                            : CountRange{other.least, 0};
            }
        }
    }
    return std::ranges::all_of(ranges, [](const CountRange& range) { return range.least <= range.most; });
}

Plan roundedPlan(const Portfolio& portfolio, std::span<const double> counts, double lift) {
    Plan plan = portfolio.emptyPlan();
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

bool NodeSolver::isExact(int variable) const {
    const auto [least, most] = node_.ranges[variable];
    const double count = centre_[variable];
    const Portfolio& portfolio = model_->portfolio();
    const int project = variable % portfolio.count();
    const bool breaksRule = std::ranges::any_of(portfolio.rules(), [&](const Portfolio::Rule& rule) {
        return rule.project == project &&
               (centre_[variable - project + rule.other] > 0) == (rule.kind == RuleKind::Excludes);
    });
    if (count == least || count != std::floor(count) || (breaksRule && least == 0))
        return count == least;
    if (const ProjectKind kind = portfolio[project].asset.kind; kind != ProjectKind::Corridor)
        return kind != ProjectKind::Uprating;
    // The voltage law must bind the corridor in every situation.
    const Problem& problem = model_->problem();
    return count == most && std::ranges::all_of(problem.project(project).corridors, [&, built = least](int corridor) {
               const int circuits = problem.branch(corridor).existing + built;
               return circuits > 0 && std::ranges::all_of(problem.outages(), [&](int outage) {
                          const int lost = problem.contingency(outage).lostIn(corridor);
                          return circuits > lost || lost == Contingency::all;
                      });
           });
}

void NodeSolver::takeCosts(std::span<BatchCost> costs) {
    const Economy& economy = model_->economy();
    const int projects = model_->portfolio().count();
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
        total += trial_[variable] * economy.chargeIn(variable / projects, variable % projects);
        isPlan = isPlan && trial_[variable] == std::floor(trial_[variable]);
    }
    if (isPlan)
        candidate_ = roundedPlan(model_->portfolio(), trial_, 0);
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
    if (!reconcile(node_.ranges, model_->portfolio()))
        return false;
    std::vector<double> least(node_.ranges.size());
    std::ranges::transform(node_.ranges, least.begin(), &CountRange::least);
    return problem.restrictions().excluded.empty() ||
           !problem.findExclusion(roundedPlan(model_->portfolio(), least, 0));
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
    // A point at which hours have no dispatch is nothing to stay near.
    const bool isLost = centreCost_ == infinity && (rounds_ > 0 || model_->economy().isPeak());
    const double share = centre_.empty() || stalls_ > 0 || isLost ? 1 : node_.depth == 0 ? 0.3 : 0.7;
    // Each mixed corridor slows the dispatch, so those that are nearly whole count as whole.
    const double snapping = stalls_ > 0 ? 1e-7 : 0.01;
    trial_.resize(masterPoint_.size());
    for (int variable = 0; variable < countOf(trial_); ++variable) {
        const CountRange range = node_.ranges[variable];
        const double own = confined(masterPoint_[variable], range, 0);
        const double from = share == 1 ? own : confined(centre_[variable], range, 0);
        trial_[variable] = confined(from + share * (own - from), range, snapping);
    }
    const Problem& problem = model_->problem();
    const auto projects = static_cast<std::size_t>(model_->portfolio().count());
    mixes_.clear();
    for (int stage = 0; stage < problem.stageCount(); ++stage)
        mixes_.emplace_back(model_->economy(), stage, std::span(node_.ranges).subspan(stage * projects, projects),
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
    std::erase_if(node_.cuts, [&](const CostMaster::HeldCut& own) { return own.idle > (node_.depth == 0 ? 30 : 6); });
    masterPoint_ = std::move(answer.counts);
    stalls_ = rounds_ > 0 && node_.bound - before <= 1e-6 * (std::min(cutoff, centreCost_) - before) ? stalls_ + 1 : 0;
    if (isOnePlan() || isSettled(cutoff)) {
        const bool needsAllHours = node_.hours == HourChoice::Means && centreCost_ + 3 * meansError >= cutoff;
        if (!needsAllHours && !isOnePlan()) {
            if (centreCost_ == infinity || model_->economy().isPeak())
                centre_ = masterPoint_;
            for (int variable = 0; double& count : centre_)
                count = confined(count, node_.ranges[variable++], 1e-7);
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
