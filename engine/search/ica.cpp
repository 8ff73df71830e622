// The imperialist competitive algorithm with continuous positions. A country's coordinates are the paper's state
// vector: the units of each project that stand in each stage. They are rounded to a plan, which is then repaired.
#include "engine/search/empires.h"
#include "engine/search/generation_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

using Position = std::vector<double>;

double dot(const Position& a, const Position& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Builds at a pace that is itself random, for each project.
Position randomPosition(const SearchProblem& problem, Random& random) {
    const Plan shape = problem.emptyPlan();
    Position position(shape.counts().size());
    for (int project = 0; project < shape.projects(); ++project) {
        const double pace = random.uniform();
        double built = 0;
        for (int stage = 0; stage < shape.stages(); ++stage) {
            built += pace * random.uniform() * problem.mostInStage(stage, project);
            position[stage * shape.projects() + project] = built;
        }
    }
    return position;
}

/// Moves by x ~ U(0, β·distance), at an angle θ ~ U(−γ, γ) to the straight line.
void moveToward(Position& colony, const Position& imperialist, double beta, double gammaRad, Random& random) {
    Position ahead(colony.size());
    std::ranges::transform(imperialist, colony, ahead.begin(), std::minus());
    const double squaredDistance = dot(ahead, ahead);
    if (squaredDistance == 0)
        return;
    Position aside(colony.size());
    std::ranges::generate(aside, [&] { return random.uniform(-1, 1); });
    const double overlap = dot(aside, ahead) / squaredDistance;
    for (int variable = 0; variable < countOf(aside); ++variable)
        aside[variable] -= overlap * ahead[variable];
    const double squaredAside = dot(aside, aside);
    const double asideScale = squaredAside > 1e-12 ? std::sqrt(squaredDistance / squaredAside) : 0;
    const double share = random.uniform(0, beta);
    const double angle = random.uniform(-gammaRad, gammaRad);
    const double forward = share * std::cos(angle);
    const double sideways = share * std::sin(angle) * asideScale;
    for (int variable = 0; variable < countOf(colony); ++variable)
        colony[variable] += forward * ahead[variable] + sideways * aside[variable];
}

/// Over a run of stages, one project loses a unit, or gains one, or both happen.
void stirUp(Position& position, int projects, Random& random) {
    const int stages = countOf(position) / projects;
    const int first = random.below(stages);
    const int last = random.chance(0.5) ? first : random.between(first, stages - 1);
    const int loser = random.below(projects);
    const int winner = random.below(projects);
    const int kind = random.below(3);
    for (int stage = first; stage <= last; ++stage) {
        position[stage * projects + loser] -= kind != 0 ? 1 : 0;
        position[stage * projects + winner] += kind != 1 ? 1 : 0;
    }
}

/// Rounds and repairs. Where the repair changed a count, the position follows.
ScoredPlan settleAt(Position& position, SearchProblem& problem, Random& random) {
    ScoredPlan country{problem.emptyPlan()};
    Plan& plan = country.plan;
    std::vector<double> factors(plan.projects());
    for (int project = 0; project < plan.projects(); ++project) {
        factors[project] = std::exp(random.uniform(-1, 1));
        for (int stage = 0, built = 0; stage < plan.stages(); ++stage) {
            const int wanted = static_cast<int>(std::lround(position[stage * plan.projects() + project]));
            built += plan.at(stage, project) = std::clamp(wanted - built, 0, problem.mostInStage(stage, project));
        }
    }
    country.score = problem.improve(plan, factors, {});
    for (int project = 0; project < plan.projects(); ++project) {
        for (int stage = 0, built = 0; stage < plan.stages(); ++stage) {
            built += plan.at(stage, project);
            if (double& coordinate = position[stage * plan.projects() + project]; std::abs(coordinate - built) > 0.5)
                coordinate = built;
        }
    }
    return country;
}

} // namespace

void planByIca(Session& session) {
    const double beta = session.parameter("beta");
    const double gammaRad = session.parameter("gamma") * radiansPerDegree;
    const bool unrest = session.count("unrest") != 0;
    std::vector<ScoredPlan> countries;
    std::vector<Position> positions(session.count("countries"));
    const auto found = [&](SearchProblem& problem, int country, Random& random) {
        positions[country] = randomPosition(problem, random);
        return settleAt(positions[country], problem, random);
    };
    const auto move = [&](SearchProblem& problem, int colony, int imperialist, bool revolts, Random& random) {
        if (revolts)
            positions[colony] = randomPosition(problem, random);
        else
            moveToward(positions[colony], positions[imperialist], beta, gammaRad, random);
        if (unrest)
            stirUp(positions[colony], countries[colony].plan.projects(), random);
        return settleAt(positions[colony], problem, random);
    };
    runEmpires(session, countries, {found, move});
}

std::vector<ParameterSpec> icaParameters() {
    using Type = ParameterSpec::Type;
    return empireParameters({always(300), always(30), always(400), always(0.3)},
                            {{"beta", "Reach (β)", Type::Real, 0.1, 10, always(2),
                              "A colony moves by up to this multiple of its distance from the imperialist."},
                             {"gamma", "Deviation (γ, °)", Type::Real, 0, 90, always(45),
                              "The widest angle between a colony's move and the straight line."},
                             {"unrest", "Unrest", Type::Switch, 0, 1, always(1),
                              "After its move, a colony gains, loses or swaps a unit at random. Not in the paper."}});
}

Planner<Session> icaPlanner() {
    return {{.name = "ica",
             .title = "Imperialist competition",
             .description = "Plans form empires whose colonies move toward their best plan (ICA).",
             .parameters = icaParameters()},
            planByIca};
}

} // namespace gridwright
