#include "engine/search/operators.h"
#include "engine/search/transmission_search.h"
#include "engine/transmission/plain/operation_lp.h"
#include "tests/bench/bench.h"
#include "tests/support/cases.h"

namespace gridwright::bench {
namespace {

/// What a search meets: good plans from distorted costs, each changed by up to three circuits, in no order.
std::vector<std::vector<int>> typicalNetworks(const Problem& problem) {
    TransmissionSearch search{Evaluator(problem)};
    Random random(1);
    std::vector<std::vector<int>> networks;
    for (int founder = 0; founder < 50; ++founder) {
        std::vector<double> factors(problem.corridorCount());
        std::ranges::generate(factors, [&] { return random.uniform(0.5, 2); });
        Plan good = problem.emptyPlan();
        search.improve(good, factors, {});
        for (int variant = 0; variant < 20; ++variant) {
            Plan plan = good;
            for (int changes = random.between(1, 3); changes > 0; --changes)
                mutate(plan, 0, search, random);
            problem.circuitsIn(plan, 0, networks.emplace_back());
        }
    }
    random.shuffle(networks);
    return networks;
}

template <class Check>
double checksPerSecond(const std::vector<std::vector<int>>& networks, Check check) {
    const double start = cpuSeconds();
    double checks = 0;
    for (; cpuSeconds() - start < 1; checks += countOf(networks))
        std::ranges::for_each(networks, check);
    return checks / (cpuSeconds() - start);
}

void measureEvaluator() {
    printHeader(
        {"Case", "Feasible", "Fresh GLPK, plans/s", "Yes or no, plans/s", "Ratio", "Exact shedding, plans/s", "Ratio"});
    for (const test::KnownOptimum& row : test::knownOptima()) {
        const auto network = test::namedCase(row.caseName);
        if (!network || !row.firstLp || !isWanted(row.name))
            continue;
        const Problem problem(*network, row.settings);
        const std::vector<std::vector<int>> networks = typicalNetworks(problem);
        Evaluator evaluator(problem);
        const auto serves = [&](const std::vector<int>& circuits) { return !evaluator.findViolation(circuits, {}); };
        const double plain = checksPerSecond(networks, [&](const std::vector<int>& circuits) {
            OperationLp(problem, OperationLp::Goal::LeastShedding).solve(circuits, {}, {});
        });
        const double fast = checksPerSecond(networks, serves);
        const double exact =
            checksPerSecond(networks, [&](const std::vector<int>& circuits) { evaluator.sheddingMw(circuits, {}); });
        printRow({row.name, QString("%1 %").arg(100 * std::ranges::count_if(networks, serves) / countOf(networks)),
                  figure(plain), figure(fast), figure(fast / plain) + "×", figure(exact), figure(exact / plain) + "×"});
    }
}

GRIDWRIGHT_BENCHMARK("evaluator", measureEvaluator)

} // namespace
} // namespace gridwright::bench
