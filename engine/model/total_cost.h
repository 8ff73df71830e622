#pragma once

#include <vector>

namespace gridwright {

/// What operating the network comes to. Costs are in the case's cost unit.
struct Operation {
    double fuelCost = 0;
    double co2Cost = 0;
    double unservedCost = 0;
    double mustRunCost = 0; ///< Of must-run output that found no taker. It is priced like unserved energy.
    double demandMwh = 0;
    double unservedMwh = 0;
    double curtailedMwh = 0;
    double co2T = 0;
    double conventionalMwh = 0; ///< Of the generators that are not renewable.

    double cost() const { return fuelCost + co2Cost + unservedCost + mustRunCost; }
    /// Adds the other's costs times one factor, and its energy and CO2 times another.
    void add(const Operation& other, double costFactor, double amountFactor) {
        fuelCost += costFactor * other.fuelCost;
        co2Cost += costFactor * other.co2Cost;
        unservedCost += costFactor * other.unservedCost;
        mustRunCost += costFactor * other.mustRunCost;
        demandMwh += amountFactor * other.demandMwh;
        unservedMwh += amountFactor * other.unservedMwh;
        curtailedMwh += amountFactor * other.curtailedMwh;
        co2T += amountFactor * other.co2T;
        conventionalMwh += amountFactor * other.conventionalMwh;
    }

    bool operator==(const Operation&) const = default;
};

/// One year of one scenario in one stage.
struct YearCost {
    int stage = 0; ///< The case's.
    int scenario = 0;
    double charge = 0; ///< On all the investment that stands.
    Operation operation;
    /// Rows of the hours in which no dispatch keeps within the limits, even by shedding load. This and the next are
    /// missing from `operation`.
    int impossibleHours = 0;
    int undecidedHours = 0; ///< Those that the arithmetic could not decide.
    // What one more tonne under the stage's cap, and one more conventional MWh, would save. They are in the currency,
    // raise the bus prices, and are no part of the cost.
    double co2CapPrice = 0;
    double renewableSharePrice = 0;

    bool operator==(const YearCost&) const = default;
};

/// A plan's total cost, part by part. With one stage, the figures are those of one year. With several, costs are summed
/// over the stages' years and discounted, and energy and CO2 are summed. Scenarios count by their probabilities.
struct TotalCost {
    double investment = 0; ///< Before the charge rate, and not discounted.
    double charge = 0;
    Operation operation;
    std::vector<YearCost> years; ///< By stage, and then by scenario.

    double total() const { return charge + operation.cost(); }
    /// Whether every hour has a dispatch.
    bool isComplete() const {
        for (const YearCost& year : years) {
            if (year.impossibleHours + year.undecidedHours > 0)
                return false;
        }
        return true;
    }

    bool operator==(const TotalCost&) const = default;
};

} // namespace gridwright
