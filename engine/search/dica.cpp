// The discrete imperialist competitive algorithm. Every country serves the demand from first to last.
#include "engine/search/algorithm.h"
#include "engine/search/empires.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// Takes units away at random, or puts them off by a stage, while the plan does no worse; gives up after `refusals`.
/// Where a budget is to be spent, it ends as soon as the plan is within it.
void thinOut(Plan& plan, SearchProblem& problem, int refusals, Random& random) {
    std::vector<int> units;
    for (int variable = 0; variable < countOf(plan.counts()); ++variable)
        units.insert(units.end(), plan.counts()[variable], variable);
    while (!units.empty() && refusals > 0 && !(problem.maximisesYears() && problem.cost(plan) <= problem.budget())) {
        std::swap(units[random.below(countOf(units))], units.back());
        const int stage = units.back() / plan.projects();
        const int project = units.back() % plan.projects();
        const bool postponed = stage + 1 < plan.stages();
        units.pop_back();
        if (!postponed && plan.total(project) <= problem.least(project))
            continue;
        const auto shift = [&](int count) {
            plan.at(stage, project) -= count;
            if (postponed)
                plan.at(stage + 1, project) += count;
        };
        shift(1);
        if (!problem.isNoWorse(plan, stage, project)) {
            shift(-1);
            --refusals;
        } else if (postponed) {
            units.push_back((stage + 1) * plan.projects() + project);
        }
    }
}

Plan newCountry(SearchProblem& problem, int refusals, Random& random) {
    Plan plan = problem.emptyPlan();
    for (int project = 0; project < plan.projects(); ++project)
        plan.at(0, project) = problem.most(project);
    if (problem.serves(plan)) {
        thinOut(plan, problem, refusals, random);
    } else {
        // More circuits can overload a network, so building everything need not serve.
        plan = randomPlan(problem, random);
        problem.improve(plan, {}, {});
    }
    return plan;
}

/// Copies a share of the imperialist's variables, again and again until the result serves.
bool assimilate(Plan& colony, const Plan& imperialist, SearchProblem& problem, double share, int attempts,
                Random& random) {
    std::vector<int> variables(colony.counts().size());
    std::iota(variables.begin(), variables.end(), 0);
    const auto copied = static_cast<int>(std::lround(share * countOf(variables)));
    for (int attempt = 0; attempt < attempts; ++attempt) {
        Plan moved = colony;
        for (int drawn = 0; drawn < copied; ++drawn) {
            std::swap(variables[drawn], variables[random.between(drawn, countOf(variables) - 1)]);
            moved.counts()[variables[drawn]] = imperialist.counts()[variables[drawn]];
        }
        confine(moved, problem);
        if (problem.serves(moved)) {
            colony = std::move(moved);
            return true;
        }
    }
    return false;
}

void planByDica(Session& session) {
    const int refusals = session.count("refusals");
    const int attempts = session.count("attempts");
    const double share = session.parameter("assimilation");
    const bool thinsColonies = session.count("thin_colonies") != 0;
    std::vector<ScoredPlan> countries;
    const auto found = [&](SearchProblem& problem, int country, Random& random) {
        const Plan plan =
            country == 0 && session.start() ? session.start()->plan : newCountry(problem, refusals, random);
        return ScoredPlan{plan, problem.score(plan)};
    };
    const auto move = [&](SearchProblem& problem, int colony, int imperialist, bool revolts, Random& random) {
        Plan plan = countries[colony].plan;
        if (revolts || plan == countries[imperialist].plan)
            plan = newCountry(problem, refusals, random);
        else if (assimilate(plan, countries[imperialist].plan, problem, share, attempts, random) && thinsColonies)
            thinOut(plan, problem, refusals, random);
        return ScoredPlan{plan, problem.score(plan)};
    };
    runEmpires(session, countries, {found, move});
}

/// Through the paper's values for 15 and 79 corridors, and level beyond 160.
std::function<double(ProblemSize)> bySystemSize(double small, double large, double step) {
    return [=](ProblemSize size) {
        const double value = small + (large - small) * (std::clamp(size.projects, 15, 160) - 15) / (79 - 15);
        return std::round(value / step) / (1 / step);
    };
}

} // namespace

Planner<Session> dicaPlanner() {
    using Type = ParameterSpec::Type;
    return {{.name = "dica",
             .title = "Discrete imperialist competition",
             .description = "Feasible plans form empires whose colonies copy their best plan (DICA).",
             .parameters = empireParameters(
                 {bySystemSize(50, 135, 1), bySystemSize(5, 11, 1), bySystemSize(40, 175, 1),
                  bySystemSize(0.15, 0.25, 0.01)},
                 {{"assimilation", "Assimilation", Type::Real, 0, 1, always(0.4),
                   "The share of corridors that a colony copies from its imperialist."},
                  {"attempts", "Attempts", Type::Integer, 1, 10000, always(20),
                   "How often a colony tries to copy without shedding load before it stays as it is."},
                  {"refusals", "Refused removals", Type::Integer, 1, 1e6, always(1e6),
                   "A new plan starts with everything built, and loses random circuits until so many have "
                   "proved to be needed. The paper's procedure has 1."},
                  {"thin_colonies", "Thin out colonies", Type::Switch, 0, 1, always(1),
                   "After assimilation, a colony loses random needless circuits too. Not in the paper."}})},
            planByDica};
}

} // namespace gridwright
