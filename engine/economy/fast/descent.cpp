#include "engine/economy/fast/descent.h"

namespace gridwright {
namespace {

/// The first later stage that builds the project, or the number of stages.
int nextBuilding(const Plan& plan, int stage, int project) {
    do
        ++stage;
    while (stage < plan.stages() && plan.at(stage, project) == 0);
    return stage;
}

/// Brings the project's next unit forward to the stage, or builds a new one there.
void buildSooner(Plan& plan, int stage, int project) {
    if (const int next = nextBuilding(plan, stage, project); next < plan.stages())
        --plan.at(next, project);
    ++plan.at(stage, project);
}

double factorOf(std::span<const double> factors, int project) {
    return factors.empty() ? 1 : factors[project];
}

} // namespace

bool Descent::isSpent() const {
    return pricer_.evaluations() >= lastEvaluation_ || stop_.stop_requested();
}

bool Descent::improve(Plan& plan) {
    lastEvaluation_ = pricer_.evaluations() + options_.mostEvaluations;
    value_ = pricer_.valueOf(plan, options_.hours);
    // Distorted charges could have adding and removing undo each other for ever, so they get one turn.
    while (add(plan, false)) {
    }
    remove(plan);
    if (!options_.addFactors.empty() || !options_.removeFactors.empty())
        return !isSpent();
    for (bool hasMoved = true; hasMoved && !isSpent();) {
        for (hasMoved = false; add(plan, false);)
            hasMoved = true;
        hasMoved =
            (hasMoved && remove(plan)) || (options_.isThorough && (remove(plan) || exchange(plan) || add(plan, true)));
    }
    return !isSpent();
}

bool Descent::takeIfBetter(Plan& plan, const Plan& other, double extraCharge) {
    if (isSpent() || pricer_.ruleFault(other) > value_.fault)
        return false;
    const PlanValue value = pricer_.valueOf(other, options_.hours);
    if (!PlanValue{value.fault, value.cost + extraCharge}.beats(value_))
        return false;
    plan = other;
    value_ = value;
    return true;
}

std::vector<Descent::Move> Descent::additionsTo(const Plan& plan, bool isThorough) {
    const Economy& economy = pricer_.model().economy();
    std::vector<std::shared_ptr<const StageCost>> stages(plan.stages());
    for (int stage = 0; stage < plan.stages(); ++stage)
        stages[stage] = pricer_.stageCost(plan, stage, options_.hours);
    std::vector<Move> moves;
    for (int project = 0; project < plan.projects(); ++project) {
        const double charge = factorOf(options_.addFactors, project) * economy.yearlyCharge(project);
        for (int first = 0;
             first < plan.stages() && plan.builtBy(first, project) < economy.problem().project(project).most; ++first) {
            Move move{first, project};
            double mostGain = 0;
            for (int stage = first, end = nextBuilding(plan, first, project); stage < end; ++stage) {
                move.gain += stages[stage]->worths[project] - economy.stageWeight(stage) * charge;
                mostGain += stages[stage]->mostSavings[project] - economy.stageWeight(stage) * charge;
            }
            if ((isThorough ? mostGain : move.gain) > 0)
                moves.push_back(move);
        }
    }
    std::ranges::stable_sort(moves, std::greater(), &Move::gain);
    return moves;
}

/// The dearest first.
std::vector<Descent::Move> Descent::removalsFrom(const Plan& plan) {
    const Economy& economy = pricer_.model().economy();
    std::vector<Move> moves;
    for (const Addition& own : plan.additions()) {
        const double worth = pricer_.stageCost(plan, own.stage, options_.hours)->worths[own.project];
        const double charge = factorOf(options_.removeFactors, own.project) * economy.yearlyCharge(own.project);
        moves.push_back({own.stage, own.project, economy.stageWeight(own.stage) * charge - worth});
    }
    std::ranges::stable_sort(moves, std::greater(), &Move::gain);
    return moves;
}

/// Prices tell what the first MW is worth, and so overrate a whole circuit. A few are priced, and the best is taken.
bool Descent::add(Plan& plan, bool isThorough) {
    constexpr int mostCompared = 3;
    const Economy& economy = pricer_.model().economy();
    const Plan before = plan;
    const double costBefore = value_.cost;
    double takenExtra = 0;
    int compared = 0;
    for (const Move& move : additionsTo(before, isThorough)) {
        if (isSpent() ||
            (compared > 0 && (compared++ >= mostCompared || move.gain <= costBefore - value_.cost - takenExtra)))
            break;
        Plan other = before;
        buildSooner(other, move.stage, move.project);
        const double extra =
            (factorOf(options_.addFactors, move.project) - 1) * (economy.chargeOf(other) - economy.chargeOf(before));
        if (takeIfBetter(plan, other, extra - takenExtra)) {
            takenExtra = extra;
            compared = std::max(compared, 1);
        }
    }
    return compared > 0;
}

/// A unit is dropped, or else put off by a stage.
bool Descent::remove(Plan& plan) {
    const Economy& economy = pricer_.model().economy();
    bool hasMoved = false;
    for (const Move& move : removalsFrom(plan)) {
        const auto tryMoving = [&](int from, int to) {
            if (plan.at(from, move.project) == 0 ||
                (to == plan.stages() && plan.total(move.project) <= economy.problem().project(move.project).least))
                return false;
            Plan other = plan;
            --other.at(from, move.project);
            if (to < plan.stages())
                ++other.at(to, move.project);
            const double factor = factorOf(options_.removeFactors, move.project);
            return takeIfBetter(plan, other, (factor - 1) * (economy.chargeOf(other) - economy.chargeOf(plan)));
        };
        for (int stage = move.stage; stage < plan.stages(); ++stage) {
            while (tryMoving(stage, plan.stages()) || (stage + 1 < plan.stages() && tryMoving(stage, stage + 1)))
                hasMoved = true;
        }
    }
    return hasMoved;
}

bool Descent::exchange(Plan& plan) {
    constexpr int mostTried = 4;
    for (const Move& removal : removalsFrom(plan)) {
        if (isSpent() || plan.total(removal.project) <= pricer_.model().problem().project(removal.project).least)
            continue;
        Plan without = plan;
        --without.at(removal.stage, removal.project);
        const double loss = pricer_.valueOf(without, options_.hours).cost - value_.cost;
        int tried = 0;
        for (const Move& addition : additionsTo(without, false)) {
            if (addition.gain <= loss || tried == mostTried)
                break;
            Plan other = without;
            buildSooner(other, addition.stage, addition.project);
            if (other != plan && ++tried > 0 && takeIfBetter(plan, other))
                return true;
        }
    }
    return false;
}

} // namespace gridwright
