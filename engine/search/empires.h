#pragma once

#include "engine/search/operators.h"

namespace gridwright {

/// What an imperialist competitive algorithm does to its own kind of country. Both return the country's new plan.
struct EmpireOperators {
    std::function<ScoredPlan(SearchProblem&, int country, Random&)> found;
    /// Toward the imperialist or, in a revolt, somewhere new.
    std::function<ScoredPlan(SearchProblem&, int colony, int imperialist, bool revolts, Random&)> move;
};

/// Founds the countries, and then runs rounds of revolution, assimilation, exchange and competition on them.
void runEmpires(Session& session, std::vector<ScoredPlan>& countries, const EmpireOperators& operators);

/// The parameters that runEmpires reads, with the given defaults, followed by `own`.
struct EmpireDefaults {
    std::function<double(ProblemSize)> countries;
    std::function<double(ProblemSize)> imperialists;
    std::function<double(ProblemSize)> iterations;
    std::function<double(ProblemSize)> revolution;
};
std::vector<ParameterSpec> empireParameters(const EmpireDefaults& defaults, const std::vector<ParameterSpec>& own);

} // namespace gridwright
