#pragma once

#include "engine/model/case.h"

#include <array>

namespace gridwright {

/// A setting of the case that only the total cost uses.
struct CasePrice {
    std::string_view key; ///< In case.csv and the study file.
    std::string_view title;
    double Case::*member;
};

inline constexpr std::array<CasePrice, 3> casePrices{
    {{"annual_charge_rate", "annual charge rate", &Case::annualChargeRate},
     {"unserved_cost_per_mwh", "cost of unserved energy", &Case::unservedCostPerMwh},
     {"co2_price_per_t", "CO2 price", &Case::co2PricePerT}}};

/// Whether files must hold it: it is not the default, or the case has hours.
inline bool isStated(const Case& network, const CasePrice& price) {
    return !network.hours.empty() || network.*price.member != Case().*price.member;
}

/// Makes the cost curve and the must-run output those of so many times the plant. The factor is above 0.
void scaleCostCurve(Generator& generator, double factor);

/// The row as one generator of the size of all its existing units, which is out of service if there are none.
Generator asOneUnit(Generator generator);

inline bool hasRunningCost(const Generator& generator) {
    return generator.costPerMwh || generator.quadraticCost != 0 || !generator.costSteps.empty();
}

} // namespace gridwright
