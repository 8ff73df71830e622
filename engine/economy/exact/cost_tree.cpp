#include "engine/economy/exact/cost_tree.h"

#include <cmath>

namespace gridwright {
namespace {

bool hasHigherBound(const CostNode& a, const CostNode& b) {
    return a.bound > b.bound;
}

double chargeOfVariable(const Economy& economy, int variable) {
    const int projects = economy.portfolio().count();
    return std::abs(economy.chargeIn(variable / projects, variable % projects));
}

} // namespace

CostTree::CostTree(const CostModel& model, PlanPricer::Distributor distribute)
    : model_(&model), distribute_(std::move(distribute)) {
    const Problem& problem = model.problem();
    CostNode root{.hours = model.isReduced() ? HourChoice::Means : HourChoice::All};
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (int project = 0; project < model.portfolio().count(); ++project) {
            const Portfolio::Entry& own = model.portfolio()[project];
            root.ranges.push_back({stage == problem.horizon() ? own.least : 0, stage < own.firstStage ? 0 : own.most});
        }
    }
    gains_.resize(root.ranges.size());
    constexpr std::size_t mostBytes = 400'000'000;
    mostOpen_ =
        mostBytes / ((200 + 8 * static_cast<std::size_t>(model.portfolio().count())) * (2 * model.floors().size() + 2));
    if (reconcile(root.ranges, model.portfolio()))
        open_.push_back(std::move(root));
    constexpr int tasksInRound = 16;
    const int batches = problem.stageCount() * countOf(model.batches(HourChoice::All));
    for (int lane = 0; lane < std::max(tasksInRound / batches, 1); ++lane)
        lanes_.push_back({NodeSolver(model)});
}

bool CostTree::isFinished() const {
    return open_.empty() && deep_.empty() &&
           std::ranges::none_of(lanes_, [](const Lane& lane) { return lane.state.has_value(); });
}

double CostTree::bound() const {
    double least = std::min(givenUpBound_, open_.empty() ? infinity : open_.front().bound);
    for (const CostNode& node : deep_)
        least = std::min(least, node.bound);
    for (const Lane& lane : lanes_)
        least = std::min(least, lane.state ? lane.solver.node().bound : infinity);
    return least;
}

void CostTree::keep(CostNode node) {
    if (open_.size() >= mostOpen_ || !deep_.empty())
        return deep_.push_back(std::move(node));
    open_.push_back(std::move(node));
    std::ranges::push_heap(open_, hasHigherBound);
}

void CostTree::fillLanes(double cutoff) {
    for (Lane& lane : lanes_) {
        while (!lane.state && !(open_.empty() && deep_.empty())) {
            std::vector<CostNode>& source = deep_.empty() ? open_ : deep_;
            if (deep_.empty())
                std::ranges::pop_heap(open_, hasHigherBound);
            if (source.back().bound < cutoff) {
                lane.solver.start(std::move(source.back()));
                lane.state = NodeSolver::State::Pricing;
                lane.costs.clear();
            }
            source.pop_back();
        }
    }
}

CostTree::Finds CostTree::step(double cutoff, double meansError) {
    fillLanes(cutoff);
    distribute_(countOf(lanes_), [&](BatchPricer&, int place) {
        if (Lane& lane = lanes_[place]; lane.state)
            lane.state = lane.solver.advance(lane.costs, cutoff, meansError);
    });
    Finds finds;
    for (Lane& lane : lanes_) {
        if (!lane.state)
            continue;
        if (lane.solver.candidate())
            finds.plans.push_back(*lane.solver.candidate());
        if (lane.state == NodeSolver::State::Pricing)
            continue;
        learn(lane.solver.node(), cutoff);
        if (lane.state == NodeSolver::State::Undecided)
            givenUpBound_ = std::min(givenUpBound_, lane.solver.node().bound);
        if (lane.state == NodeSolver::State::Splitting) {
            finds.points.emplace_back(lane.solver.point().begin(), lane.solver.point().end());
            split(lane.solver);
        }
        lane.state.reset();
    }
    priceLanes();
    return finds;
}

void CostTree::priceLanes() {
    std::vector<std::pair<Lane*, int>> tasks;
    for (Lane& lane : lanes_) {
        if (!lane.state)
            continue;
        ++evaluations_;
        pricedHours_ += model_->startOf(model_->groupCount(), lane.solver.node().hours);
        lane.costs.resize(lane.solver.mixes().size() * model_->batches(lane.solver.node().hours).size());
        for (int place = 0; place < countOf(lane.costs); ++place)
            tasks.emplace_back(&lane, place);
    }
    distribute_(countOf(tasks), [&](BatchPricer& pricer, int task) {
        const auto [lane, place] = tasks[task];
        const HourChoice hours = lane->solver.node().hours;
        const std::span<const CostModel::Batch> batches = model_->batches(hours);
        lane->costs[place] = pricer.price(lane->solver.mixes()[place / countOf(batches)],
                                          batches[place % countOf(batches)], hours, BatchPricer::Cuts::ByGroup);
    });
}

void CostTree::learn(const CostNode& node, double cutoff) {
    const CostNode::Origin& origin = node.origin;
    if (origin.variable < 0 || !std::isfinite(origin.bound))
        return;
    const double gain = std::max(std::min(node.bound, cutoff) - origin.bound, 0.0) / origin.distance;
    Gain& own = gains_[origin.variable][origin.isUp ? 1 : 0];
    own = {own.sum + gain, own.count + 1};
    if (const double charge = chargeOfVariable(model_->economy(), origin.variable); charge > 0) {
        Gain& all = gainsByCharge_[origin.isUp ? 1 : 0];
        all = {all.sum + gain / charge, all.count + 1};
    }
}

/// Splits at the variable that is likely to raise the bounds of both halves most.
void CostTree::split(const NodeSolver& solver) {
    const CostNode& node = solver.node();
    struct Choice {
        double score = -1;
        int variable = 0;
        int below = 0;                     ///< The most count of the lower half.
        std::array<double, 2> distances{}; ///< The shares of the mix that each half loses.
    } best;
    for (int variable = 0; variable < countOf(node.ranges); ++variable) {
        const auto [least, most] = node.ranges[variable];
        if (least == most)
            continue;
        const double count = solver.point()[variable];
        const Portfolio& portfolio = model_->portfolio();
        const bool isCircuits = portfolio[variable % portfolio.count()].asset.kind == ProjectKind::Corridor;
        const bool isWhole = count == std::floor(count);
        Choice own{0, variable, count == most || (isWhole && !isCircuits) ? least : static_cast<int>(count)};
        const double share = isCircuits || isWhole ? (count - least) / (most - least) : count - own.below;
        constexpr double leastDistance = 0.02;
        own.distances = {std::max(share, leastDistance), std::max(1 - share, leastDistance)};
        if (!solver.isExact(variable)) {
            own.score = 1;
            const double charge = chargeOfVariable(model_->economy(), variable);
            for (const int side : {0, 1}) {
                const Gain& all = gainsByCharge_[side];
                const Gain& seen = gains_[variable][side];
                const double usual = charge * (all.sum + 0.1) / (all.count + 1);
                own.score *= own.distances[side] * (seen.sum + usual) / (seen.count + 1) + 1e-12 * model_->ceiling();
            }
        }
        if (best.score < 0 || own.score > best.score)
            best = own;
    }
    constexpr int mostIdle = 3;
    for (const bool isUp : {false, true}) {
        CostNode half{node.ranges,
                      node.bound,
                      {},
                      {solver.point().begin(), solver.point().end()},
                      {best.variable, isUp, best.distances[isUp ? 1 : 0], node.bound},
                      node.depth + 1,
                      node.hours};
        std::ranges::copy_if(node.cuts, std::back_inserter(half.cuts),
                             [](const CostMaster::HeldCut& own) { return own.idle <= mostIdle; });
        (isUp ? half.ranges[best.variable].least : half.ranges[best.variable].most) = best.below + (isUp ? 1 : 0);
        if (reconcile(half.ranges, model_->portfolio()))
            keep(std::move(half));
    }
}

} // namespace gridwright
