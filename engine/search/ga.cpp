// The traditional genetic algorithm: whole generations, tournaments, elitism, and shedding as a penalty.
#include "engine/search/algorithm.h"
#include "engine/search/operators.h"

#include <algorithm>

namespace gridwright {
namespace {

void planByGa(Session& session) {
    const int size = session.count("population");
    const int elite = std::min(session.count("elite"), size - 1);
    const int rounds = session.count("tournament");
    const double crossoverRate = session.parameter("crossover");
    const double mutationRate = session.parameter("mutation");
    const auto isFitter = [weight = session.parameter("penalty")](const Score& a, const Score& b) {
        return a.penalised(weight) < b.penalised(weight);
    };
    std::vector<ScoredPlan> population = randomPopulation(session, size);
    session.endIteration(population);
    StallWatch watch(session.count("stall"));
    while (!watch.stalled() && !session.shouldStop()) {
        std::ranges::stable_sort(population, isFitter, &ScoredPlan::score);
        watch.advance(1);
        watch.observe({.objective = population.front().score.penalised(session.parameter("penalty"))});
        std::vector<ScoredPlan> next(population.begin(), population.begin() + elite);
        next.resize(size);
        session.forEach(size - elite, [&](SearchProblem& problem, int index, Random& random) {
            ScoredPlan& child = next[elite + index];
            child.plan = random.chance(crossoverRate)
                             ? mate(population, rounds, random, isFitter)
                             : population[tournament(population, rounds, random, isFitter)].plan;
            confine(child.plan, problem);
            while (random.chance(mutationRate))
                mutate(child.plan, random.below(child.plan.stages()), problem, random);
            child.score = problem.score(child.plan);
        });
        population = std::move(next);
        session.endIteration(population);
    }
}

} // namespace

Planner<Session> gaPlanner() {
    using Type = ParameterSpec::Type;
    return {{.name = "ga",
             .title = "Traditional genetic algorithm",
             .description = "Replaces whole generations and penalises broken limits. The papers' baseline.",
             .parameters = {{"population", "Population", Type::Integer, 2, 10000, perVariable(2, 100, 300),
                             "How many plans each generation has."},
                            tournamentParameter(),
                            {"crossover", "Crossover rate", Type::Real, 0, 1, always(0.9),
                             "The share of children that have two parents."},
                            {"mutation", "Mutation rate", Type::Real, 0, 0.99, always(0.7),
                             "The chance that a child gains or loses a circuit or unit, and then another."},
                            {"elite", "Elite", Type::Integer, 0, 1000, always(2),
                             "How many of the best plans pass unchanged to the next generation."},
                            penaltyParameter(),
                            {"stall", "Patience", Type::Integer, 1, 1e9, perVariable(2, 100, 300),
                             "The search ends after so many generations without a better plan."}}},
            planByGa};
}

} // namespace gridwright
