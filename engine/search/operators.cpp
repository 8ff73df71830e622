#include "engine/search/operators.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

void confine(Plan& plan, const SearchProblem& problem) {
    for (int project = 0; project < plan.projects(); ++project) {
        const int most = problem.most(project);
        int total = 0;
        for (int stage = 0; stage < plan.stages(); ++stage)
            total += plan.at(stage, project) =
                std::clamp(plan.at(stage, project), 0, std::min(most - total, problem.mostInStage(stage, project)));
        plan.at(plan.stages() - 1, project) += std::max(problem.least(project) - total, 0);
    }
}

Plan randomPlan(const SearchProblem& problem, Random& random) {
    Plan plan = problem.emptyPlan();
    const double share = random.uniform();
    for (int project = 0; project < plan.projects(); ++project) {
        if (!random.chance(share))
            continue;
        for (int units = random.between(0, problem.most(project)); units > 0; --units)
            ++plan.at(random.below(plan.stages()), project);
    }
    confine(plan, problem);
    return plan;
}

std::vector<ScoredPlan> randomPopulation(Session& session, int size) {
    std::vector<ScoredPlan> population(size);
    session.forEach(size, [&](SearchProblem& problem, int index, Random& random) {
        population[index].plan = randomPlan(problem, random);
        population[index].score = problem.score(population[index].plan);
    });
    if (session.start())
        population.front() = *session.start();
    return population;
}

Plan crossover(const Plan& first, const Plan& second, Random& random) {
    const bool swapped = random.chance(0.5);
    Plan child = swapped ? second : first;
    const Plan& tail = swapped ? first : second;
    for (int stage = 0; stage < child.stages(); ++stage) {
        for (int project = random.between(1, std::max(child.projects() - 1, 1)); project < child.projects(); ++project)
            child.at(stage, project) = tail.at(stage, project);
    }
    return child;
}

std::optional<int> mutate(Plan& plan, int stage, const SearchProblem& problem, Random& random) {
    const int firstChoice = random.chance(0.5) ? 1 : -1;
    for (const int change : {firstChoice, -firstChoice}) {
        const auto isOpen = [&](int project) {
            return change > 0 ? plan.total(project) < problem.most(project) &&
                                    plan.at(stage, project) < problem.mostInStage(stage, project)
                              : plan.at(stage, project) > 0 && plan.total(project) > problem.least(project);
        };
        std::vector<int> open;
        open.reserve(plan.projects());
        for (int project = 0; project < plan.projects(); ++project) {
            if (isOpen(project))
                open.push_back(project);
        }
        if (!open.empty()) {
            const int project = open[random.below(countOf(open))];
            plan.at(stage, project) += change;
            return project;
        }
    }
    return std::nullopt;
}

int distance(const Plan& a, const Plan& b, int enough) {
    int differences = 0;
    for (int variable = 0; variable < countOf(a.counts()) && differences < enough; ++variable)
        differences += a.counts()[variable] != b.counts()[variable] ? 1 : 0;
    return differences;
}

std::function<double(ProblemSize)> perVariable(double factor, int least, int most) {
    return [=](ProblemSize size) {
        return std::clamp<double>(10 * std::round(factor * size.projects * size.stages / 10), least, most);
    };
}

ParameterSpec tournamentParameter() {
    return {"tournament",
            "Tournament size",
            ParameterSpec::Type::Integer,
            1,
            20,
            always(3),
            "How many plans compete to be a parent. More favours the best plans, and loses variety sooner."};
}

ParameterSpec penaltyParameter() {
    return {"penalty",
            "Penalty weight",
            ParameterSpec::Type::Real,
            0.01,
            1000,
            always(1),
            "How heavily shedding or a broken limit counts against a plan. 1 is scaled to the case's costs."};
}

} // namespace gridwright
