// Discrete particle swarms:
//   v ← fix(ω·v + c1·r1·(own best − x) + c2·r2·(swarm's best − x)),  |v| ≤ vmax,  x ← x + v,  ω = 1/ln t.
// DPSO draws r from [0, 1). ADPSO adds 1 − f(best)/f(x), so that a poor particle moves further.
#include "engine/search/algorithm.h"
#include "engine/search/operators.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

class Swarm {
public:
    Swarm(Session& session, bool adaptive)
        : session_(session), adaptive_(adaptive), ownPull_(session.parameter("c1")),
          swarmPull_(session.parameter("c2")), topSpeed_(session.count("max_velocity")),
          penalty_(session.parameter("penalty")), wakes_(session.count("wake_idle") != 0),
          particles_(randomPopulation(session, session.count("particles"))), ownBests_(particles_),
          velocities_(particles_.size(), std::vector<int>(particles_.front().plan.counts().size())) {}

    void fly() {
        session_.endIteration(particles_);
        for (int time = 2; time <= session_.count("iterations") && !session_.shouldStop(); ++time) {
            const ScoredPlan leader =
                *std::ranges::min_element(ownBests_, {}, [&](const ScoredPlan& scored) { return fitness(scored); });
            session_.forEach(countOf(particles_), [&](SearchProblem& problem, int index, Random& random) {
                move(problem, index, leader, 1 / std::log(time), random);
            });
            session_.endIteration(particles_);
        }
    }

private:
    double fitness(const ScoredPlan& scored) const { return scored.score.penalised(penalty_); }

    void move(SearchProblem& problem, int index, const ScoredPlan& leader, double inertia, Random& random) {
        ScoredPlan& particle = particles_[index];
        ScoredPlan& ownBest = ownBests_[index];
        const auto lag = [&](const ScoredPlan& best) {
            return adaptive_ && fitness(particle) > 0 ? 1 - fitness(best) / fitness(particle) : 0;
        };
        const double ownLag = lag(ownBest);
        const double swarmLag = lag(leader);
        const std::span<int> position = particle.plan.counts();
        std::vector<int>& velocity = velocities_[index];
        for (int variable = 0; variable < countOf(position); ++variable) {
            double speed = inertia * velocity[variable];
            speed += ownPull_ * (ownLag + random.uniform()) * (ownBest.plan.counts()[variable] - position[variable]);
            speed += swarmPull_ * (swarmLag + random.uniform()) * (leader.plan.counts()[variable] - position[variable]);
            velocity[variable] = std::clamp(static_cast<int>(speed), -topSpeed_, topSpeed_);
            position[variable] += velocity[variable];
        }
        confine(particle.plan, problem);
        // Truncated velocities die out, and a particle on the swarm's best would never move again.
        if (wakes_ && particle.plan == leader.plan) {
            do
                mutate(particle.plan, random.below(particle.plan.stages()), problem, random);
            while (random.chance(0.7));
        }
        particle.score = problem.score(particle.plan);
        if (fitness(particle) < fitness(ownBest))
            ownBest = particle;
    }

    Session& session_;
    bool adaptive_;
    double ownPull_;
    double swarmPull_;
    int topSpeed_;
    double penalty_;
    bool wakes_;
    std::vector<ScoredPlan> particles_;
    std::vector<ScoredPlan> ownBests_;
    std::vector<std::vector<int>> velocities_;
};

std::vector<ParameterSpec> swarmParameters() {
    using Type = ParameterSpec::Type;
    return {
        {"particles", "Particles", Type::Integer, 2, 10000, perVariable(4, 60, 200),
         "How many plans fly. The paper has 20."},
        {"iterations", "Iterations", Type::Integer, 1, 1e9, perVariable(10, 300, 1000),
         "How many moves each particle makes. The paper has 100."},
        {"c1", "Own pull (c1)", Type::Real, 0, 10, always(1.7), "How strongly a particle's own best plan draws it."},
        {"c2", "Swarm's pull (c2)", Type::Real, 0, 10, always(2.3), "How strongly the swarm's best plan draws it."},
        {"max_velocity", "Top speed", Type::Integer, 1, 100, always(2),
         "The most circuits that a corridor gains or loses in one move."},
        penaltyParameter(),
        {"wake_idle", "Wake idle particles", Type::Switch, 0, 1, always(1),
         "A particle that lands on the swarm's best plan is nudged off it. The paper has this off."}};
}

} // namespace

Planner<Session> dpsoPlanner() {
    return {{.name = "dpso",
             .title = "Discrete particle swarm",
             .description = "Plans move in whole circuits toward their own and the swarm's best (DPSO).",
             .parameters = swarmParameters()},
            [](Session& session) { Swarm(session, false).fly(); }};
}

Planner<Session> adpsoPlanner() {
    return {{.name = "adpso",
             .title = "Advanced discrete particle swarm",
             .description = "A swarm in which poor plans move further (ADPSO). Its paper pursues adequacy.",
             .parameters = swarmParameters()},
            [](Session& session) { Swarm(session, true).fly(); }};
}

} // namespace gridwright
