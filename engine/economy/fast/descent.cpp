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

/// Builds what the favoured project requires, and drops whatever else breaks a rule.
void mendRules(Plan& plan, const Portfolio& portfolio, std::optional<int> favoured) {
    std::set<int> kept{favoured.value_or(-1)};
    std::set<int> dropped;
    const auto isBroken = [&](const Portfolio::Rule& rule) { return !portfolio.obeys(plan, rule); };
    for (auto rule = portfolio.rules().begin();
         (rule = std::ranges::find_if(portfolio.rules(), isBroken)) != portfolio.rules().end();) {
        const int stage = nextBuilding(plan, -1, rule->project);
        const bool isKept = kept.contains(rule->project) || portfolio[rule->project].least > 0;
        const Portfolio::Entry& other = portfolio[rule->other];
        if (rule->kind == RuleKind::Requires && isKept && other.most > 0 && other.firstStage <= stage &&
            !dropped.contains(rule->other)) {
            buildSooner(plan, stage, rule->other);
            kept.insert(rule->other);
            continue;
        }
        const int project = rule->kind == RuleKind::Excludes && isKept ? rule->other : rule->project;
        dropped.insert(project);
        for (int own = 0; own < plan.stages(); ++own)
            plan.at(own, project) = 0;
    }
}

Plan withOneMore(Plan plan, const Portfolio& portfolio, int stage, int project) {
    buildSooner(plan, stage, project);
    mendRules(plan, portfolio, project);
    return plan;
}

double distortionOf(std::span<const double> factors, int project) {
    return factors.empty() ? 1 : factors[project];
}

} // namespace

bool Descent::isSpent() const {
    return pricer_.evaluations() >= lastEvaluation_ || stop_.stop_requested();
}

bool Descent::improve(Plan& plan) {
    lastEvaluation_ = pricer_.evaluations() + options_.mostEvaluations;
    Plan mended = plan;
    mendRules(mended, portfolio(), std::nullopt);
    if (portfolio().withinCounts(mended))
        plan = std::move(mended);
    value_ = pricer_.valueOf(plan, options_.hours);
    // Distorted charges could have adding and removing undo each other for ever, so they get one turn.
    while (add(plan, false) || (value_.fault > 0 && add(plan, true))) {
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
    if (isSpent() || pricer_.ruleFault(other) > pricer_.ruleFault(plan) ||
        (pricer_.model().economy().isPeak() && value_.fault == 0 &&
         pricer_.model().economy().chargeOf(other) >= value_.cost))
        return false;
    const PlanValue value = pricer_.valueOf(other, options_.hours);
    if (!PlanValue{value.fault, value.cost + extraCharge}.beats(value_))
        return false;
    plan = other;
    value_ = value;
    return true;
}

/// The greatest gain first or, while hours have no dispatch, the most help for the money.
std::vector<Descent::Move> Descent::additionsTo(const Plan& plan, bool isThorough) {
    const Economy& economy = pricer_.model().economy();
    std::vector<std::shared_ptr<const StageCost>> stages(plan.stages());
    bool isRepair = false;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        stages[stage] = pricer_.stageCost(plan, stage, options_.hours);
        isRepair = isRepair || stages[stage]->impossibleHours > 0;
    }
    std::vector<Move> moves;
    for (int project = 0; project < plan.projects(); ++project) {
        const Portfolio::Entry& entry = portfolio()[project];
        for (int first = entry.firstStage; first < plan.stages() && plan.builtBy(first, project) < entry.most;
             ++first) {
            double worth = 0;
            double mostSaving = 0;
            double charge = 0;
            for (int stage = first, end = nextBuilding(plan, first, project); stage < end; ++stage) {
                worth += stages[stage]->worths[project];
                mostSaving += stages[stage]->mostSavings[project];
                charge += distortionOf(options_.addFactors, project) * economy.chargeIn(stage, project);
            }
            if ((isThorough ? mostSaving : worth) > charge)
                moves.push_back(
                    {first, project, worth - charge, isRepair ? worth / std::max(charge, 1e-9) : worth - charge});
        }
    }
    std::ranges::stable_sort(moves, std::greater(), &Move::rank);
    return moves;
}

/// The dearest first.
std::vector<Descent::Move> Descent::removalsFrom(const Plan& plan) {
    const Economy& economy = pricer_.model().economy();
    std::vector<Move> moves;
    for (const Addition& own : plan.additions()) {
        const double worth = pricer_.stageCost(plan, own.stage, options_.hours)->worths[own.project];
        const double charge =
            distortionOf(options_.removeFactors, own.project) *
            (economy.isPeak() ? portfolio()[own.project].cost : economy.chargeIn(own.stage, own.project));
        moves.push_back({own.stage, own.project, charge - worth});
    }
    std::ranges::stable_sort(moves, std::greater(), &Move::gain);
    return moves;
}

/// Prices tell what the first MW is worth, and so overrate a whole circuit. A few are priced, and the best is taken.
bool Descent::add(Plan& plan, bool isThorough) {
    const int mostCompared = value_.fault > 0 ? 1 : 3;
    const Economy& economy = pricer_.model().economy();
    const Plan before = plan;
    const double costBefore = value_.cost;
    double takenExtra = 0;
    int compared = 0;
    for (const Move& move : additionsTo(before, isThorough)) {
        if (isSpent() ||
            (compared > 0 && (compared++ >= mostCompared || move.gain <= costBefore - value_.cost - takenExtra)))
            break;
        const Plan other = withOneMore(before, portfolio(), move.stage, move.project);
        const double extra = (distortionOf(options_.addFactors, move.project) - 1) *
                             (economy.chargeOf(other) - economy.chargeOf(before));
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
                (to == plan.stages() && plan.total(move.project) <= portfolio()[move.project].least))
                return false;
            Plan other = plan;
            --other.at(from, move.project);
            if (to < plan.stages())
                ++other.at(to, move.project);
            const double factor = distortionOf(options_.removeFactors, move.project);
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
        if (isSpent() || plan.total(removal.project) <= portfolio()[removal.project].least)
            continue;
        Plan without = plan;
        --without.at(removal.stage, removal.project);
        const double loss = pricer_.valueOf(without, options_.hours).cost - value_.cost;
        int tried = 0;
        for (const Move& addition : additionsTo(without, false)) {
            if (addition.gain <= loss || tried == mostTried)
                break;
            const Plan other = withOneMore(without, portfolio(), addition.stage, addition.project);
            if (other != plan && ++tried > 0 && takeIfBetter(plan, other))
                return true;
        }
    }
    return false;
}

} // namespace gridwright
