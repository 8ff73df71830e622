#include "engine/transmission/exact/price_sum.h"

#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// Plans that differ by less than this share count as equally dear.
constexpr double costResolution = 1e-8;

} // namespace

double standingWeight(const Problem& problem, int stage) {
    return problem.weight(stage) - (stage < problem.horizon() ? problem.weight(stage + 1) : 0);
}

bool laterIsNeverDearer(const Problem& problem) {
    for (int stage = 0; stage < problem.horizon(); ++stage) {
        if (standingWeight(problem, stage) < 0)
            return false;
    }
    return true;
}

double variableCost(const Problem& problem, int variable) {
    const int projects = problem.projectCount();
    return problem.project(variable % projects).cost * standingWeight(problem, variable / projects);
}

/// Where all prices are multiples of one step, so is the difference between any two plans.
double justBelow(const Problem& problem, double cost) {
    constexpr double unitsPerCost = 1e6;
    std::int64_t step = 0;
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (const Project& project : problem.projects()) {
            const double units = project.most > 0 ? project.cost * problem.weight(stage) * unitsPerCost : 0;
            if (units > 1e12 || std::abs(units - std::round(units)) > 1e-4)
                return cost * (1 - costResolution);
            step = std::gcd(step, std::llround(units));
        }
    }
    return cost - std::max(0.999 * static_cast<double>(step) / unitsPerCost, costResolution * cost + 1e-12);
}

bool leavesNothingCheaper(const Problem& problem, double bound, std::optional<double> bestCost) {
    if (bestCost)
        return bound >= *bestCost || bound > justBelow(problem, *bestCost);
    return std::isinf(bound) || bound > problem.mostCost();
}

double leastCostOf(const Problem& problem, const Plan& plan) {
    return problem.cost(plan);
}

bool settlesNode(const Problem& problem, const Plan& plan, double bound) {
    return problem.cost(plan) <= bound + costResolution * std::abs(bound);
}

} // namespace gridwright
