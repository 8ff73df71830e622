// The dynamic programmes for generation planning, and the choice between them.
//
// No plan costs less than the sum of each stage's cheapest state. The exact programme looks for a plan within a
// margin above that floor, which lets it discard nearly every state. If there is none, the floor rises by the margin,
// and it looks again with a wider one.
#include "engine/generation/obstacles.h"
#include "engine/generation/programme.h"
#include "engine/model/text.h"
#include "engine/search/generation_search.h"
#include "engine/search/operators.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

using PathOutcome = CheapestPath::Outcome;

constexpr int usualTunnelWidth = 2;
/// Two orders of summation agree to this share of a cost.
constexpr double costTolerance = 1e-9;

/// Runs the programme, and offers its plan.
CheapestPath walk(GenerationSession& session, const PathLimits& limits) {
    GenerationSearch& problem = session.search();
    CheapestPath path = cheapestPath(problem.costing(), limits, session.stopToken());
    problem.countEvaluations(path.costed);
    if (path.outcome == PathOutcome::Found)
        session.offer({path.plan, problem.score(path.plan)});
    return path;
}

/// Builds only what each stage lacks; if that leads nowhere, tries random plans. The result may be infeasible.
ScoredPlan firstPlan(GenerationSession& session) {
    SearchProblem& problem = session.problem();
    ScoredPlan best{problem.emptyPlan()};
    best.score = problem.improve(best.plan, {}, {});
    for (int attempt = 0; attempt < 200 && !best.score.feasible() && !session.shouldStop(); ++attempt) {
        ScoredPlan next{randomPlan(problem, session.random())};
        next.score = problem.improve(next.plan, {}, {});
        if (next.score.beats(best.score))
            best = std::move(next);
    }
    return best;
}

PathLimits tunnelAround(const Costing& costing, const Plan& plan, std::span<const int> freeTypes, int width) {
    PathLimits limits;
    for (int stage = 0; stage < costing.stages(); ++stage) {
        StateBox box{stateOf(plan, stage), stateOf(plan, stage)};
        for (const int type : freeTypes) {
            box.least[type] = std::max(box.least[type] - width, 0);
            box.most[type] = std::min(box.most[type] + width, costing.stage(stage).mostBuilt[type]);
        }
        limits.boxes.push_back(std::move(box));
    }
    return limits;
}

/// Whether the plan lies on a wall of the tunnel that is not a limit of the case itself.
bool touchesWall(const Costing& costing, const Plan& plan, const PathLimits& tunnel) {
    for (int stage = 0; stage < costing.stages(); ++stage) {
        const StateBox& box = tunnel.boxes[stage];
        for (int type = 0; type < costing.types(); ++type) {
            const int built = plan.builtBy(stage, type);
            if ((built == box.least[type] && built > 0) ||
                (built == box.most[type] && built < costing.stage(stage).mostBuilt[type]))
                return true;
        }
    }
    return false;
}

/// Moves the tunnel until its best plan touches no wall, or stays as it is. Where a tunnel in all types would hold too
/// many states, each round frees a random few of them.
void tunnel(GenerationSession& session, int width) {
    constexpr double mostStatesInStage = 20000;
    const Costing& costing = session.search().costing();
    ScoredPlan centre = session.best() ? *session.best() : firstPlan(session);
    session.offer(centre);
    session.endIteration({});
    std::vector<int> types(costing.types());
    std::iota(types.begin(), types.end(), 0);
    const int freed = std::clamp(static_cast<int>(std::log(mostStatesInStage) / std::log(2 * width + 1)), 1,
                                 std::min(costing.types(), 7));
    const int patience = freed == costing.types() ? 1 : 2 * costing.types();
    for (int idle = 0; idle < patience && !session.shouldStop(); ++idle) {
        session.random().shuffle(types);
        const PathLimits limits = tunnelAround(costing, centre.plan, std::span(types).first(freed), width);
        const CheapestPath path = walk(session, limits);
        session.endIteration({});
        if (path.outcome != PathOutcome::Found)
            continue;
        if (!touchesWall(costing, path.plan, limits))
            return;
        const Score score = session.problem().score(path.plan);
        if (!centre.score.feasible() || score.cost < centre.score.cost * (1 - costTolerance)) {
            centre = {path.plan, score};
            idle = -1;
        }
    }
}

/// The cost of each stage's cheapest state; infinite for a stage that has none.
std::vector<double> stageFloors(GenerationSession& session) {
    const ScoredPlan* known = session.best();
    std::vector<double> floors(session.problem().emptyPlan().stages(), infinity);
    session.forEachSearch(countOf(floors), [&](GenerationSearch& problem, int index, Random&) {
        const Costing& costing = problem.costing();
        const int stage = costing.stages() - 1 - index;
        double& floor = floors[stage];
        if (Availability scratch; known)
            floor = costing.costOf(stage, stateOf(known->plan, stage), scratch).cost;
        const auto lower = [&](const Counts&, double cost) { return floor = cost; };
        problem.countEvaluations(
            sweepStates(costing, stage, everyState(costing, stage), floor, lower, session.stopToken()).costed);
    });
    return floors;
}

/// Searches every state, with ever higher ceilings if there are floors. False if the states do not fit in memory.
bool prove(GenerationSession& session, std::vector<double> floors) {
    const Costing& costing = session.search().costing();
    PathLimits limits{.floors = std::move(floors)};
    for (int stage = 0; stage < costing.stages(); ++stage)
        limits.boxes.push_back(everyState(costing, stage));
    const double floor = std::reduce(limits.floors.begin(), limits.floors.end());
    if (std::isinf(floor))
        limits.floors.clear();
    const double known = session.best() ? session.best()->score.cost * (1 + costTolerance) : infinity;
    double bound = floor;
    for (double margin = 1e-3; !session.shouldStop(); margin *= 2) {
        if (!limits.floors.empty()) {
            session.setBound(bound);
            session.endIteration({});
            limits.ceiling = margin < 0.1 ? std::min(floor * (1 + margin), known) : known;
        }
        const CheapestPath path = walk(session, limits);
        if (path.outcome == PathOutcome::TooLarge)
            return false;
        if (path.outcome == PathOutcome::Stopped || session.interrupted())
            break;
        if (path.outcome == PathOutcome::Found) {
            const double least = session.problem().cost(path.plan);
            session.setBound(least);
            // On a rounding tie at a limit, the session may have turned the programme's plan down.
            if (session.best() && session.best()->score.cost <= least + std::abs(least) * costTolerance)
                session.declareProof();
            break;
        }
        if (!session.best() && (!path.metCeiling || std::isinf(limits.ceiling))) {
            session.note(whyStageIsDead(costing, path.lastStage, session.stopToken()));
            session.declareProof();
        }
        if (session.proven() || limits.ceiling >= known)
            break;
        bound = limits.ceiling;
    }
    return true;
}

bool proveWithBounds(GenerationSession& session) {
    tunnel(session, 1);
    return session.shouldStop() || prove(session, stageFloors(session));
}

/// "about 7.3 million states"
std::string statesInWords(double states) {
    if (states >= 1e12)
        return concat("about 10^", std::lround(std::log10(states)), " states");
    return states < 1e5 ? "few states"
                        : concat("about ", formatNumber(states / 1e6, states < 1e7 ? 1 : 0), " million states");
}

/// Why the exact programme should not start, if so.
std::optional<std::string> whyTooLarge(GenerationSession& session) {
    const double states = estimateStates(session.search().costing());
    if (states <= 1e6 * session.parameter("max_states"))
        return std::nullopt;
    return concat("the case has ", statesInWords(states), ", and max_states allows ", session.parameter("max_states"),
                  " million");
}

constexpr const char* outOfRoom =
    "the states that no bound rules out would take more than 1 GB, or the candidates' counts more than 63 bits";

void planByDp(GenerationSession& session) {
    std::optional<std::string> obstacle = whyTooLarge(session);
    if (!obstacle && !(session.count("bounds") != 0 ? proveWithBounds(session) : prove(session, {})))
        obstacle = outOfRoom;
    if (obstacle)
        session.note(concat("The state space is too large for dp: ", *obstacle,
                            ". Use auto, tunnel-dp or ica, or fewer stages and candidates."));
}

void planGenerationByAuto(GenerationSession& session) {
    std::optional<std::string> obstacle = whyTooLarge(session);
    if (!obstacle && proveWithBounds(session)) {
        session.note("auto used dp, the exact dynamic programme.");
        return;
    }
    session.note(concat("auto used ica and then tunnel-dp, which prove nothing. The state space is too large for dp: ",
                        obstacle.value_or(outOfRoom), "."));
    planByIca(session);
    tunnel(session, usualTunnelWidth);
}

ParameterSpec maxStatesParameter() {
    return {"max_states",
            "Most states (millions)",
            ParameterSpec::Type::Real,
            0,
            1e6,
            always(2000),
            "The exact programme does not start if an estimate finds more states than this within the bands."};
}

} // namespace

Planner<GenerationSession> generationAutoPlanner() {
    std::vector<ParameterSpec> parameters = icaParameters();
    parameters.insert(parameters.begin(), maxStatesParameter());
    return {{.name = "auto",
             .title = "Automatic",
             .description = "The exact programme where it fits; otherwise ICA, refined in a tunnel.",
             .parameters = std::move(parameters)},
            planGenerationByAuto};
}

Planner<GenerationSession> dpPlanner() {
    return {{.name = "dp",
             .title = "Exact dynamic programme",
             .description = "Finds the cheapest plan and proves it, or proves that there is none.",
             .parameters = {maxStatesParameter(),
                            {"bounds", "Use bounds", ParameterSpec::Type::Switch, 0, 1, always(1),
                             "Discard states that cannot be part of the cheapest plan. Off, every state is costed."}},
             .usesSeed = false},
            planByDp};
}

Planner<GenerationSession> tunnelDpPlanner() {
    return {{.name = "tunnel-dp",
             .title = "Dynamic programme in a tunnel",
             .description = "Searches near a plan, and moves on until the plan touches no wall, as WASP does.",
             .parameters = {{"width", "Tunnel width", ParameterSpec::Type::Integer, 1, 10, always(usualTunnelWidth),
                             "By how many units of each type a stage may differ from the current plan."}}},
            [](GenerationSession& session) { tunnel(session, session.count("width")); }};
}

} // namespace gridwright
