#include "engine/search/operators.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

void confine(Plan& plan, const SearchProblem& problem) {
    for (int option = 0; option < plan.options(); ++option) {
        const int most = problem.most(option);
        int total = 0;
        for (int stage = 0; stage < plan.stages(); ++stage)
            total += plan.at(stage, option) =
                std::clamp(plan.at(stage, option), 0, std::min(most - total, problem.mostInStage(stage, option)));
        plan.at(plan.stages() - 1, option) += std::max(problem.least(option) - total, 0);
    }
}

Plan randomPlan(const SearchProblem& problem, Random& random) {
    Plan plan = problem.emptyPlan();
    const double share = random.uniform();
    for (int option = 0; option < plan.options(); ++option) {
        if (!random.chance(share))
            continue;
        for (int units = random.between(0, problem.most(option)); units > 0; --units)
            ++plan.at(random.below(plan.stages()), option);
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
        for (int option = random.between(1, std::max(child.options() - 1, 1)); option < child.options(); ++option)
            child.at(stage, option) = tail.at(stage, option);
    }
    return child;
}

std::optional<int> mutate(Plan& plan, int stage, const SearchProblem& problem, Random& random) {
    const int firstChoice = random.chance(0.5) ? 1 : -1;
    for (const int change : {firstChoice, -firstChoice}) {
        const auto isOpen = [&](int option) {
            return change > 0 ? plan.total(option) < problem.most(option) &&
                                    plan.at(stage, option) < problem.mostInStage(stage, option)
                              : plan.at(stage, option) > 0 && plan.total(option) > problem.least(option);
        };
        std::vector<int> open;
        open.reserve(plan.options());
        for (int option = 0; option < plan.options(); ++option) {
            if (isOpen(option))
                open.push_back(option);
        }
        if (!open.empty()) {
            const int option = open[random.below(countOf(open))];
            plan.at(stage, option) += change;
            return option;
        }
    }
    return std::nullopt;
}

int distance(const Plan& a, const Plan& b, int enough) {
    int differences = 0;
    for (int cell = 0; cell < countOf(a.cells()) && differences < enough; ++cell)
        differences += a.cells()[cell] != b.cells()[cell] ? 1 : 0;
    return differences;
}

std::function<double(ProblemSize)> perCell(double factor, int least, int most) {
    return [=](ProblemSize size) {
        return std::clamp<double>(10 * std::round(factor * size.options * size.stages / 10), least, most);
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
