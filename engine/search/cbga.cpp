// Chu and Beasley's genetic algorithm: a random start, cost and shedding kept apart, local improvement of each child,
// and no duplicates.
#include "engine/search/algorithm.h"
#include "engine/search/operators.h"

#include <algorithm>

namespace gridwright {
namespace {

/// Fixed, so that the result does not depend on the number of threads.
constexpr int cbgaBatchSize = 16;

void replaceWorst(std::vector<ScoredPlan>& population, const ScoredPlan& child) {
    ScoredPlan& worst = *std::ranges::max_element(population, &Score::beats, &ScoredPlan::score);
    if (child.score.beats(worst.score) &&
        std::ranges::find(population, child.plan, &ScoredPlan::plan) == population.end())
        worst = child;
}

void planByCbga(Session& session) {
    std::vector<ScoredPlan> population = randomPopulation(session, session.count("population"));
    session.endIteration(population);
    const int rounds = session.count("tournament");
    const auto isFitter = [](const Score& a, const Score& b) { return a.objective < b.objective; };
    std::vector<ScoredPlan> children(cbgaBatchSize);
    for (StallWatch watch(session.count("stall")); !watch.stalled() && !session.shouldStop();) {
        session.forEach(cbgaBatchSize, [&](SearchProblem& problem, int index, Random& random) {
            Plan& plan = children[index].plan = mate(population, rounds, random, isFitter);
            confine(plan, problem);
            for (int stage = 0; stage < plan.stages(); ++stage)
                mutate(plan, stage, problem, random);
            children[index].score = problem.improve(plan, {}, {});
        });
        watch.advance(cbgaBatchSize);
        for (const ScoredPlan& child : children) {
            session.offer(child);
            watch.observe(child.score);
            replaceWorst(population, child);
        }
        session.endIteration(population);
    }
}

} // namespace

Planner<Session> cbgaPlanner() {
    using Type = ParameterSpec::Type;
    return {{.name = "cbga",
             .title = "Chu-Beasley genetic algorithm",
             .description = "Starts from random plans, improves each child locally and keeps no duplicates.",
             .parameters = {{"population", "Population", Type::Integer, 2, 10000, perVariable(0.65, 30, 130),
                             "How many plans are kept. More is slower and surer."},
                            tournamentParameter(),
                            {"stall", "Patience", Type::Integer, 1, 1e9, perVariable(60, 1500, 15000),
                             "The search ends after so many children without a better plan."}}},
            planByCbga};
}

} // namespace gridwright
