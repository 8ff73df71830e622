#pragma once

#include "tests/support/cases.h"

#include <map>

namespace gridwright::test {

/// randomStudy, with hours, prices, links, cost steps, must-run output, probabilities and sometimes a budget.
RandomStudy randomEconomy(std::uint64_t seed, double mostPlans);

/// randomEconomy with fewer circuits to choose from, and with stores, candidates of every kind, rules, earliest stages,
/// budgets of stages, and caps.
RandomStudy randomPortfolio(std::uint64_t seed);

/// Every plan within the projects' counts that keeps to the case's rules, earliest stages and budgets.
std::vector<Plan> allowedPlans(const RandomStudy& study);
/// The case in which all exists that the plan has built by the stage.
Case builtOut(Case network, const Plan& plan, int stage);

/// The total-cost model as a textbook states it, written from the case's tables and solved by GLPK. Its outages are
/// those of single circuits.
class TextbookEconomy {
public:
    explicit TextbookEconomy(RandomStudy study) : study_(std::move(study)) {}

    /// Infinite if an hour has no dispatch, and NaN if reactances cancel or GLPK cannot tell.
    double totalCost(const Plan& plan);

private:
    RandomStudy study_;
    std::map<std::pair<int, std::vector<int>>, double> known_;
};

} // namespace gridwright::test
