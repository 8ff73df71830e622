#include "engine/transmission/exact/explorer.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
double knob(const char* name, double value);
namespace {

constexpr double wholeTolerance = 1e-6;

} // namespace

PseudoCosts::PseudoCosts(const Problem& problem) : byCell_(problem.stageCount() * problem.corridorCount()) {
    for (int cell = 0; cell < countOf(byCell_); ++cell)
        cellCosts_.push_back(std::abs(cellCost(problem, cell)) + 1e-9);
    overall_.fill({1e-9, 1e-9});
}

void PseudoCosts::record(const Observation& observation) {
    static const double offset = knob("OFF", 0.2);
    const Split& split = observation.split;
    Mean& own = byCell_[split.cell][split.up ? 1 : 0];
    own.sum += observation.gain;
    own.weight += split.distance + offset;
    Mean& all = overall_[split.up ? 1 : 0];
    all.sum += observation.gain;
    all.weight += (split.distance + offset) * cellCosts_[split.cell];
}

/// A cell without a history is taken to gain in proportion to its cost.
double PseudoCosts::estimate(const Split& split) const {
    static const double offset = knob("OFF", 0.2);
    static const double optimism = knob("OPT", 1);
    const Mean& own = byCell_[split.cell][split.up ? 1 : 0];
    const Mean& all = overall_[split.up ? 1 : 0];
    const double prior = optimism * cellCosts_[split.cell] * all.sum / all.weight;
    return (split.distance + offset) * (own.sum + prior) / (own.weight + 1);
}

Explorer::Explorer(Evaluator& evaluator)
    : evaluator_(evaluator), problem_(evaluator.problem()), master_(problem_), separator_(evaluator) {}

/// Adds cuts while they pay. False if the simplex failed.
bool Explorer::tighten(Node& node, int years, double cutoff) {
    static const int mostRounds = (int)knob("RD", 4);
    static const double tail = knob("TAIL", 0.02);
    static const int mostIdle = (int)knob("IDLE", 2);
    static const double rootTail = knob("RT", 1e-3);
    const bool isRoot = node.split.cell < 0;
    master_.reset(node.box);
    for (const auto& cut : node.cuts)
        master_.add(cut);
    separator_.reset(node.box, years);
    double lastBound = -infinity;
    for (int round = 0, idle = 0;; ++round) {
        if (!master_.solve(cutoff))
            return false;
        node.bound = std::max(node.bound, master_.bound());
        const double gap = std::min(cutoff - master_.bound(), std::abs(master_.bound()));
        idle = master_.bound() - lastBound < (isRoot ? rootTail : tail) * gap ? idle + 1 : 0;
        lastBound = master_.bound();
        if (node.bound > cutoff || round >= (isRoot ? 500 : mostRounds) || idle >= (isRoot ? 10 : mostIdle) ||
            !separator_.separate(master_))
            return true;
    }
}

Explorer::Result Explorer::explore(Node node, int years, double cutoff, const PseudoCosts& pseudoCosts) {
    cutoff = std::min(cutoff, std::numeric_limits<double>::max());
    const bool solved = tighten(node, years, cutoff);
    Result result{.bound = node.bound};
    if (node.bound > cutoff)
        return result;
    result.rounded = roundedPlan(node.box);
    std::optional<std::pair<int, int>> choice;
    if (const Plan* excluded = problem_.findExclusion(result.rounded)) {
        choice = splitOffExclusion(node.box, *excluded);
        if (!choice)
            return result;
    } else if (evaluator_.serves(result.rounded, years)) {
        result.solution = result.rounded;
        if (problem_.cost(result.rounded) <= node.bound + 1e-8 * std::abs(node.bound))
            return result;
    }
    if (solved) {
        static const double slack = knob("SL", 0.4);
        node.cuts = master_.tightCuts(slack);
        master_.narrow(node.box, cutoff);
        if (!choice)
            choice = chooseSplit(node.box, pseudoCosts);
    }
    // Where the cuts say nothing, any split will do: a box of one plan is settled by the evaluator above.
    for (int cell = node.box.cellCount() - 1; !choice && cell >= 0; --cell) {
        if (node.box.room(cell) > 0)
            choice = {cell, node.box.lower(cell) + 1};
    }
    if (choice)
        split(std::move(node), choice->first, choice->second, result);
    return result;
}

Plan Explorer::roundedPlan(const Box& box) const {
    Plan plan = problem_.emptyPlan();
    for (int cell = 0; cell < box.cellCount(); ++cell) {
        const int stage = cell / plan.options();
        const int corridor = cell % plan.options();
        const double value = master_.point()[cell];
        const int built = value > box.lower(cell) ? static_cast<int>(std::min<double>(value + 0.5, box.upper(cell)))
                                                  : box.lower(cell);
        plan.at(stage, corridor) = std::max(built - plan.builtBy(stage - 1, corridor), 0);
    }
    return plan;
}

/// The cell, and the fewest circuits of the upper child. A whole count is worth splitting on too, because only circuits
/// within a box's lower bounds obey the voltage law.
std::optional<std::pair<int, int>> Explorer::chooseSplit(const Box& box, const PseudoCosts& pseudoCosts) const {
    static const int first = (int)knob("FIRST", 0);
    std::optional<std::pair<int, int>> best;
    double bestScore = -1;
    for (int cell = 0; cell < box.cellCount(); ++cell) {
        const double value = master_.point()[cell];
        if (box.room(cell) == 0 || value < box.lower(cell) + wholeTolerance)
            continue;
        const int least = first ? box.lower(cell) + 1
                                : std::min(static_cast<int>(std::ceil(value - wholeTolerance)), box.upper(cell));
        const double up = pseudoCosts.estimate({cell, true, std::max(least - value, 0.0)});
        const double down = pseudoCosts.estimate({cell, false, value - (least - 1)});
        const double score = (up + 1e-3 * down) * (down + 1e-3 * up);
        if (score > bestScore) {
            bestScore = score;
            best = {cell, least};
        }
    }
    return best;
}

/// Nothing if every plan of the box contains the excluded one.
std::optional<std::pair<int, int>> Explorer::splitOffExclusion(const Box& box, const Plan& excluded) const {
    for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
        const int cell = problem_.horizon() * problem_.corridorCount() + corridor;
        if (box.lower(cell) < excluded.total(corridor))
            return std::pair(cell, excluded.total(corridor));
    }
    return std::nullopt;
}

void Explorer::split(Node node, int cell, int least, Result& result) const {
    const double value = std::clamp<double>(master_.point()[cell], least - 1, least + 3);
    Node& fewer = result.children.emplace_back(node);
    fewer.box.limit(cell, least - 1);
    fewer.split = {cell, false, value - (least - 1)};
    if (least > node.box.upper(cell))
        return;
    node.box.raise(cell, least);
    node.split = {cell, true, std::max(least - value, 0.0)};
    result.children.push_back(std::move(node));
}

} // namespace gridwright
