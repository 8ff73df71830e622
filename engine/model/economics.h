#pragma once

#include "engine/model/case.h"
#include "engine/model/settings.h"

// What a case's economic data mean.
namespace gridwright {

/// The settings as the hours are studied: total cost, a free dispatch, and preventive security if there is any.
Settings forHours(Settings settings);

/// How much of the currency one cost unit is: 1,000,000 for "M$". A case without a cost unit counts in millions.
double currencyPerCostUnit(const Case& network);
/// "$" for "M$", and empty if the cost unit names no currency.
std::string currencyOf(const Case& network);

/// How long the stage lasts: as stated, or else up to the next, and for the last as long as the one before. It is 1
/// where nothing tells, and in a case with one stage.
double yearsOf(const Case& network, int stage);
/// The scenarios without a stated probability share equally what the others leave. The results add up to 1.
std::vector<double> probabilitiesOf(const Case& network);

/// Whether what it could give and does not counts as curtailed: it has a profile, and is a wind or solar plant or runs
/// at no cost.
bool isCurtailable(const Generator& generator);

/// Whether it counts toward a renewable share: its fuel names wind, sun, water, geothermal heat or biomass, or it has
/// no fuel and is curtailable.
bool isRenewable(const Generator& generator);

/// The running cost of each MWh up to that output, from the step before.
struct CostStep {
    double upToMw = 0;
    double costPerMwh = 0;

    bool operator==(const CostStep&) const = default;
};

/// Reads Generator::costSteps. Nothing unless outputs rise from above 0 and costs never fall.
std::optional<std::vector<CostStep>> parseCostSteps(std::string_view text);
std::string costStepsText(const std::vector<CostStep>& steps);

/// The generator's running cost from 0 to `maxMw`, without CO2. A quadratic cost is cut into steps so fine that the
/// cost of an hour is too high by at most 0.001 %, at any output above 1 MW.
std::vector<CostStep> costStepsOf(const Generator& generator, double maxMw);

} // namespace gridwright
