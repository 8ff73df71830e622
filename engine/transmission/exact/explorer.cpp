// Branch and cut on one node.
//
// A node bounds each variable x, the number of times that a project stands in a stage. Its bound is the least cost of a
// fractional plan within those bounds that meets the cuts. A node whose bound exceeds the cutoff is dropped.
//
// Splitting. A cut obeys the voltage law only on the circuits within the node's lower bounds; further ones may carry
// any flow. So even a whole x above its lower bound l is not settled, and each split is into x ≤ l and x ≥ l + 1. The
// second child has one more real circuit, and so gets stronger cuts. In a node with l = u everywhere, the subproblems
// judge the one plan that is left, so the tree is finite and exact however weak the cuts are.
//
// Choosing. Splitting at a fractional value v moves it by v − l in one child and by l + 1 − v in the other. A
// variable's pseudo-cost in a direction is the mean rise of the bound for each unit of such a move. The split with the
// greatest product of its two estimated rises is taken, since a tree is small only if both children gain. While a
// variable has few observations, both children are bounded for real instead: this is reliability branching.
//
// Fixing. With reduced cost d > 0, every plan of the node costs at least bound + d·(x − l). So x − l cannot exceed
// (cutoff − bound) / d, and the upper bound is lowered to that.
#include "engine/transmission/exact/explorer.h"

#include "engine/transmission/exact/price_sum.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

constexpr double wholeTolerance = 1e-6;
/// Children inherit the cuts that are at most this slack.
constexpr double inheritedSlack = 0.4;
/// Added to every distance, since making a whole circuit obey the voltage law gains something too.
constexpr double distanceOffset = 0.2;

/// What gains are measured against: the gap, or the bound itself while there is no good plan.
double gapAbove(double bound, double cutoff) {
    return std::min(cutoff - bound, std::abs(bound));
}

/// A split is as good as the product of its two gains.
double splitScore(double down, double up) {
    return (up + 1e-3 * down) * (down + 1e-3 * up);
}

} // namespace

PseudoCosts::PseudoCosts(const Problem& problem) : byVariable_(problem.stageCount() * problem.projectCount()) {
    for (int variable = 0; variable < countOf(byVariable_); ++variable)
        variableCosts_.push_back(std::abs(variableCost(problem, variable)) + 1e-9);
    overall_.fill({1e-9, 1e-9});
}

void PseudoCosts::record(const Observation& observation) {
    const Split& split = observation.split;
    Mean& own = byVariable_[split.variable][split.up ? 1 : 0];
    ++own.count;
    own.sum += observation.gain;
    own.weight += split.distance + distanceOffset;
    Mean& all = overall_[split.up ? 1 : 0];
    all.sum += observation.gain;
    all.weight += (split.distance + distanceOffset) * variableCosts_[split.variable];
}

bool PseudoCosts::knows(int variable) const {
    return std::min(byVariable_[variable][0].count, byVariable_[variable][1].count) >= 8;
}

/// A variable without a history is taken to gain in proportion to its cost.
double PseudoCosts::estimate(const Split& split) const {
    const Mean& own = byVariable_[split.variable][split.up ? 1 : 0];
    const Mean& all = overall_[split.up ? 1 : 0];
    const double prior = variableCosts_[split.variable] * all.sum / all.weight;
    return (split.distance + distanceOffset) * (own.sum + prior) / (own.weight + 1);
}

Explorer::Explorer(Evaluator& evaluator)
    : evaluator_(evaluator), problem_(evaluator.problem()), master_(problem_), subproblems_(subproblemsOf(evaluator)) {}

/// Adds the cuts of the first subproblem that has any; the later ones are dearer to ask.
bool Explorer::separate() {
    for (const auto& subproblem : subproblems_) {
        CutList cuts = subproblem->separate(master_);
        for (auto& cut : cuts)
            master_.add(std::move(cut));
        if (!cuts.empty())
            return true;
    }
    return false;
}

Answer Explorer::examine(const Plan& plan, int years) {
    Answer answer = Answer::Served;
    for (const auto& subproblem : subproblems_) {
        if (const Answer own = answer == Answer::NotServed ? answer : subproblem->examine(plan, years);
            own != Answer::Served)
            answer = own;
    }
    return answer;
}

/// Adds cuts while they pay. False if the simplex failed.
bool Explorer::tighten(Node& node, int years, double cutoff) {
    const bool isRoot = node.split.variable < 0;
    master_.reset(node.bounds);
    for (const auto& cut : node.cuts)
        master_.add(cut);
    for (const auto& subproblem : subproblems_)
        subproblem->enterNode(node.bounds, years);
    double lastBound = -infinity;
    for (int round = 0, idle = 0;; ++round) {
        if (!master_.solve(cutoff))
            return false;
        node.bound = std::max(node.bound, master_.bound());
        idle = master_.bound() - lastBound < 0.02 * gapAbove(master_.bound(), cutoff) ? idle + 1 : 0;
        lastBound = master_.bound();
        const bool enough = isRoot ? round >= 10 : round >= 4 || idle >= 2;
        if (node.bound > cutoff || enough || !separate())
            return true;
    }
}

Explorer::Result Explorer::explore(Node node, int years, double cutoff, const PseudoCosts& pseudoCosts) {
    cutoff = std::min(cutoff, std::numeric_limits<double>::max());
    const double boundBefore = node.bound;
    const bool solved = tighten(node, years, cutoff);
    Result result{.bound = node.bound};
    if (node.bound > cutoff)
        return result;
    result.rounded = roundedPlan(node.bounds);
    std::optional<Choice> choice;
    Answer answer = Answer::NotServed;
    if (const Plan* excluded = problem_.findExclusion(result.rounded)) {
        choice = splitOffExclusion(node.bounds, *excluded);
        if (!choice)
            return result;
    } else if (answer = examine(result.rounded, years); answer == Answer::Served) {
        result.solution = result.rounded;
        if (settlesNode(problem_, result.rounded, node.bound))
            return result;
    }
    if (solved) {
        node.cuts = master_.tightCuts(inheritedSlack);
        master_.narrow(node.bounds, cutoff);
    }
    if (answer == Answer::Unknown && node.bounds.holdsOnePlan()) {
        result.bound = std::max(node.bound, leastCostOf(problem_, result.rounded));
        result.undecided = true;
    } else if (choice) {
        result.children = childrenOf(node, *choice);
    } else if (node.split.variable < 0 && node.bound - boundBefore > 3e-3 * gapAbove(node.bound, cutoff) + 1e-9) {
        result.children.push_back(std::move(node)); // The root comes back for more cuts while they pay.
    } else {
        splitAtBest(node, years, cutoff, pseudoCosts, result);
    }
    return result;
}

/// Reliability branching: for a variable with little history, both children are bounded before the choice is made.
void Explorer::splitAtBest(const Node& node, int years, double cutoff, const PseudoCosts& pseudoCosts, Result& result) {
    constexpr int mostTrials = 6;
    double bestScore = -1;
    int trials = 0;
    for (const Choice& choice : rankChoices(node.bounds, pseudoCosts)) {
        const bool tried = trials < mostTrials && !pseudoCosts.knows(choice.variable) && !evaluator_.stopped();
        if (!tried && choice.score <= bestScore)
            continue;
        std::vector<Node> children = childrenOf(node, choice);
        double score = choice.score;
        if (tried) {
            ++trials;
            std::array<double, 2> gains{};
            for (Node& child : children) {
                if (tighten(child, years, cutoff) && child.bound <= cutoff)
                    child.cuts = master_.tightCuts(inheritedSlack);
                const double gain =
                    std::min(child.bound - node.bound, std::min(cutoff - node.bound, std::abs(node.bound) + 1));
                gains[child.split.up ? 1 : 0] = gain;
                result.observations.push_back({child.split, gain});
                child.split.observed = true;
            }
            std::erase_if(children, [&](const Node& child) { return child.bound > cutoff; });
            score = children.size() < 2 ? infinity : splitScore(gains[0], gains[1]);
        }
        if (score > bestScore) {
            bestScore = score;
            result.children = std::move(children);
        }
        if (std::isinf(bestScore))
            break;
    }
}

Plan Explorer::roundedPlan(const PlanBounds& bounds) const {
    Plan plan = problem_.emptyPlan();
    for (int variable = 0; variable < bounds.variableCount(); ++variable) {
        const int stage = variable / plan.projects();
        const int project = variable % plan.projects();
        const double value = master_.point()[variable];
        const int built = value > bounds.lower(variable)
                              ? static_cast<int>(std::min<double>(value + 0.5, bounds.upper(variable)))
                              : bounds.lower(variable);
        plan.at(stage, project) = std::max(built - plan.builtBy(stage - 1, project), 0);
    }
    return plan;
}

/// Best first. Each split is on whether the next circuit is built, even where the fractional plan has whole ones,
/// because only circuits within a node's lower bounds obey the voltage law.
std::vector<Explorer::Choice> Explorer::rankChoices(const PlanBounds& bounds, const PseudoCosts& pseudoCosts) const {
    std::vector<Choice> choices;
    for (int variable = 0; variable < bounds.variableCount(); ++variable) {
        const double value = std::min<double>(master_.point()[variable], bounds.upper(variable));
        if (!(value > bounds.lower(variable) + wholeTolerance))
            continue;
        const double beyond = value - bounds.lower(variable);
        choices.push_back({variable, bounds.lower(variable) + 1, value,
                           splitScore(pseudoCosts.estimate({variable, false, beyond}),
                                      pseudoCosts.estimate({variable, true, std::max(1 - beyond, 0.0)}))});
    }
    std::ranges::stable_sort(choices, std::greater(), &Choice::score);
    // Where the cuts say nothing, any split will do: a node of one plan is settled by the evaluator.
    for (int variable = bounds.variableCount() - 1; choices.empty() && variable >= 0; --variable) {
        if (bounds.width(variable) > 0)
            choices.push_back({variable, bounds.lower(variable) + 1, bounds.lower(variable) + 0.5});
    }
    return choices;
}

/// Nothing if every plan of the node contains the excluded one.
std::optional<Explorer::Choice> Explorer::splitOffExclusion(const PlanBounds& bounds, const Plan& excluded) const {
    for (int project = 0; project < problem_.projectCount(); ++project) {
        const int variable = problem_.horizon() * problem_.projectCount() + project;
        if (bounds.lower(variable) < excluded.total(project))
            return Choice{variable, excluded.total(project), excluded.total(project) - 0.5};
    }
    return std::nullopt;
}

std::vector<Node> Explorer::childrenOf(const Node& node, const Choice& choice) {
    std::vector<Node> children(choice.least <= node.bounds.upper(choice.variable) ? 2 : 1, node);
    children.front().bounds.limit(choice.variable, choice.least - 1);
    children.front().split = {choice.variable, false, choice.value - (choice.least - 1)};
    if (children.size() > 1) {
        children.back().bounds.raise(choice.variable, choice.least);
        children.back().split = {choice.variable, true, std::max(choice.least - choice.value, 0.0)};
    }
    return children;
}

} // namespace gridwright
