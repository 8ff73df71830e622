#include "engine/model/economics_validation.h"

#include "engine/model/cost_unit.h"
#include "engine/model/economics.h"
#include "engine/model/limits.h"
#include "engine/model/prices.h"
#include "engine/model/text.h"

#include <cmath>

namespace gridwright {
namespace {

std::string generatorInWords(const Case& network, int row) {
    const Generator& generator = network.generators[row];
    return concat("generator ", generator.name, generator.name.empty() ? "" : " ", "at bus ",
                  network.buses[generator.bus].label);
}

const Profile& maximaOf(const Generator& generator) {
    return generator.maxMw.empty() ? generator.scheduledMw : generator.maxMw;
}

double highestMwOf(const Generator& generator) {
    return maximaOf(generator).empty() ? 0 : std::ranges::max(maximaOf(generator));
}

/// Of its last MWh, without CO2.
double highestCostOf(const Generator& generator) {
    if (const auto steps = parseCostSteps(generator.costSteps); steps && !steps->empty())
        return costStepsOf(generator, highestMwOf(generator)).back().costPerMwh;
    return generator.costPerMwh.value_or(0) + 2 * generator.quadraticCost * highestMwOf(generator);
}

const char* costKeyOf(const Generator& generator) {
    return generator.costSteps.empty() ? "cost_per_mwh" : "cost_steps";
}

class EconomicsValidator {
public:
    explicit EconomicsValidator(const Case& network) : network_(network) {}

    std::vector<Finding> faults() && {
        checkPrices();
        for (int row = 0; row < countOf(network_.generators); ++row)
            checkGenerator(row);
        for (int row = 0; row < countOf(network_.links); ++row) {
            if (const double share = network_.links[row].lossShare; !(share >= 0 && share < 1))
                error({Table::Links, row, "loss_share"},
                      concat("The link in row ", row + 1, " has a loss share of ", share,
                             ". Give at least 0 and less than 1: write 3 % as 0.03."));
        }
        for (int row = 0; row < countOf(network_.stages); ++row) {
            if (const double years = network_.stages[row].years.value_or(1); !(years > 0 && years <= 1000))
                error({Table::Stages, row, "years"},
                      concat("Stage ", row + 1, " lasts ", years,
                             " years. Give its length, such as 5, or leave the cell empty."));
        }
        checkProbabilities();
        return std::move(findings_);
    }

    std::vector<Finding> doubts() && {
        reviewCostUnit();
        reviewRunningCosts();
        reviewEmissions();
        reviewProbabilities();
        reviewStages();
        if (network_.annualChargeRate == 0)
            warn({.key = "annual_charge_rate"}, "The annual charge rate is 0, so new circuits cost nothing. Give the "
                                                "share of an investment that is paid each year, such as 0.08.");
        warnOfFirst(
            "gen_min_mw", [](const Generator& own) { return !own.minMw.empty() && std::ranges::min(own.minMw) < 0; },
            "a negative minimum. In the hours a generator gives 0 MW or more, so pumps and dispatchable loads take "
            "nothing. Enter their demand as a load.");
        return std::move(findings_);
    }

private:
    void error(Place place, std::string message) {
        findings_.push_back({Severity::Error, std::move(place), std::move(message)});
    }

    void warn(Place place, std::string message) {
        findings_.push_back({Severity::Warning, std::move(place), std::move(message)});
    }

    /// One warning for all the generators in service that have `what`.
    template <class Holds>
    void warnOfFirst(const char* key, Holds holds, const std::string& what) {
        const std::vector<Generator>& all = network_.generators;
        const auto counts = [&](const Generator& own) {
            return own.inService && (own.existing > 0 || own.maxNew > 0) && holds(own);
        };
        const auto row = static_cast<int>(std::ranges::find_if(all, counts) - all.begin());
        if (const auto count = std::ranges::count_if(all, counts); count > 0)
            warn({Table::Generators, row, key},
                 concat("The ", generatorInWords(network_, row),
                        count > 1 ? concat(" and ", countInWords(count - 1, "other"), " have ") : " has ", what));
    }

    void checkPrices() {
        if (!(network_.annualChargeRate >= 0 && network_.annualChargeRate <= 1))
            error({.key = "annual_charge_rate"}, concat("The annual charge rate is ", network_.annualChargeRate,
                                                        ", but must lie between 0 and 1: write 8 % as 0.08."));
        if (!(network_.unservedCostPerMwh > 0 && network_.unservedCostPerMwh <= limits::magnitude))
            error({.key = "unserved_cost_per_mwh"},
                  "Unserved energy needs a cost above 0. Give it in the currency for each MWh, such as 5000.");
        if (!(network_.co2PricePerT >= 0 && network_.co2PricePerT <= limits::magnitude))
            error({.key = "co2_price_per_t"},
                  "The CO2 price must be 0 or more. Give it in the currency for each tonne, such as 50.");
    }

    void checkGenerator(int row) {
        const Generator& generator = network_.generators[row];
        const auto fault = [&](const char* key, const std::string& what) {
            error({Table::Generators, row, key}, concat("The ", generatorInWords(network_, row), what));
        };
        if (generator.quadraticCost < 0)
            fault("cost_per_mw2h", " has a negative quadratic cost. Give 0 or more, since the cost of a MWh cannot "
                                   "fall as the output rises.");
        const auto isSane = [](const CostStep& step) {
            return std::max(step.upToMw, std::abs(step.costPerMwh)) <= limits::magnitude;
        };
        if (!generator.costSteps.empty()) {
            if (const auto steps = parseCostSteps(generator.costSteps);
                !steps || steps->empty() || !std::ranges::all_of(*steps, isSane))
                fault("cost_steps", " has cost steps that cannot be used. Write MW@cost for each step, as in 100@20 "
                                    "150@26, with outputs that rise and costs that never fall.");
        }
        if (generator.mustRunMw < 0)
            fault("must_run_mw", " has a negative must-run output. Give 0 MW or more.");
        else if (generator.mustRunMw > std::max(highestMwOf(generator), 0.0) + 1e-6)
            fault("must_run_mw", concat(" must run at ", generator.mustRunMw, " MW, above its maximum of ",
                                        highestMwOf(generator), " MW. Lower the one or raise the other."));
    }

    void checkProbabilities() {
        const std::vector<Scenario>& scenarios = network_.scenarios;
        for (int row = 0; row < countOf(scenarios); ++row) {
            if (const double probability = scenarios[row].probability.value_or(0); probability < 0 || probability > 1)
                error({Table::Scenarios, row, "probability"},
                      concat("Scenario ", scenarios[row].name, " has a probability of ", probability,
                             ". Give one between 0 and 1: write 30 % as 0.3."));
        }
        if (std::ranges::count(scenarios, std::optional(0.0), &Scenario::probability) == countOf(scenarios))
            error({Table::Scenarios, 0, "probability"}, "Every probability is 0. Give ones that add up to 1.");
    }

    void reviewCostUnit() {
        if (!network_.costUnit.empty() && !readCostUnit(network_.costUnit))
            return error(
                {.key = "cost_unit"},
                concat("The cost unit \"", network_.costUnit,
                       "\" is not understood, so running costs cannot "
                       "be added to investment. Give a currency, with k, M or bn for a multiple: M$, kEUR or CHF."));
        std::vector<double> costs;
        for (const Corridor& corridor : network_.corridors) {
            if (corridor.maxNew > 0 && corridor.cost > 0)
                costs.push_back(corridor.cost);
        }
        if (costs.empty())
            return;
        // Set against the cost of unserved energy, this holds in any currency.
        const double usualCost = medianOr(costs, 0);
        const double inUnservedMwh = usualCost * currencyPerCostUnit(network_) / network_.unservedCostPerMwh;
        if (network_.costUnit.empty())
            warn({.key = "cost_unit"}, "The case has no cost unit, so the costs of circuits count as millions of the "
                                       "currency of the running costs. Give the unit, such as M$.");
        else if (network_.unservedCostPerMwh >= 100 && (inUnservedMwh < 1 || inUnservedMwh > 5e6))
            warn({.key = "cost_unit"},
                 concat("A typical new circuit costs ", network_.costText(usualCost), ", which is very ",
                        inUnservedMwh < 1 ? "little" : "much", " beside the prices of energy. Check the cost unit."));
    }

    void reviewRunningCosts() {
        const std::vector<Generator>& all = network_.generators;
        const auto dearestBy = [&](double co2Price) {
            const auto costOf = [&](const Generator& own) {
                return own.inService && highestMwOf(own) > 0 ? highestCostOf(own) + co2Price * own.co2TPerMwh : 0;
            };
            const auto found = std::ranges::max_element(all, {}, costOf);
            return std::pair(static_cast<int>(found - all.begin()), costOf(*found));
        };
        if (all.empty())
            return;
        const auto [row, cost] = dearestBy(0);
        if (cost <= 0) {
            warn({Table::Generators, 0, "cost_per_mwh"}, "No generator has a running cost, so only unserved energy and "
                                                         "CO2 cost anything. Fill in cost_per_mwh.");
        } else {
            warnOfFirst(
                "cost_per_mwh",
                [](const Generator& own) {
                    return !hasRunningCost(own) && own.profile.empty() && highestMwOf(own) > 0;
                },
                "no running cost, which counts as 0. Fill in cost_per_mwh, or write 0 if that is meant.");
        }
        if (cost > 0 && cost < 1)
            warn({Table::Generators, row, costKeyOf(all[row])},
                 concat("The highest running cost is ", formatExact(roundToDigits(cost, 4)), " per MWh, of the ",
                        generatorInWords(network_, row), ". ",
                        cost < 0.002
                            ? "Running costs are in the currency itself, not in the cost unit: write 40 $/MWh as 40."
                            : "If the costs are per kWh, multiply them by 1000."));
        const auto [dearest, withCo2] = dearestBy(network_.co2PricePerT);
        const std::string unserved =
            concat("Unserved energy costs ", formatExact(network_.unservedCostPerMwh), " per MWh");
        if (network_.unservedCostPerMwh < withCo2)
            warn({.key = "unserved_cost_per_mwh"},
                 concat(unserved, ", less than the ", withCo2, " of the ", generatorInWords(network_, dearest),
                        ", so load is shed before that runs in full. Give both in the currency for each MWh, or raise "
                        "unserved_cost_per_mwh."));
        else if (network_.unservedCostPerMwh < 100)
            warn({.key = "unserved_cost_per_mwh"},
                 unserved + ", where thousands are usual. If that is per kWh, multiply it by 1000.");
    }

    void reviewEmissions() {
        constexpr double mostTPerMwh = 3;
        warnOfFirst(
            "co2_t_per_mwh", [](const Generator& own) { return own.co2TPerMwh > mostTPerMwh; },
            "more than 3 t of CO2 for each MWh, where coal has about 1. If co2_t_per_mwh is in kg/MWh or g/kWh, "
            "divide it by 1000.");
        if (network_.co2PricePerT > 0 && network_.co2PricePerT < 0.5)
            warn({.key = "co2_price_per_t"},
                 concat("CO2 costs ", formatExact(network_.co2PricePerT),
                        " per tonne. If that is per kg or in the cost unit, give it in the currency for each tonne."));
    }

    void reviewProbabilities() {
        const std::vector<Scenario>& scenarios = network_.scenarios;
        double sum = 0;
        for (const Scenario& scenario : scenarios)
            sum += scenario.probability.value_or(0);
        const auto unstated = std::ranges::find_if(scenarios, [](const Scenario& own) { return !own.probability; });
        constexpr double rounding = 1.001e-3;
        if (unstated == scenarios.end() && std::abs(sum - 1) > rounding)
            warn({Table::Scenarios, 0, "probability"},
                 concat("The probabilities add up to ", sum,
                        ", so each is divided by that. Give ones that add up to 1."));
        else if (unstated != scenarios.end() && sum > 1 - 1e-9)
            warn({Table::Scenarios, static_cast<int>(unstated - scenarios.begin()), "probability"},
                 concat("The other probabilities add up to ", sum, ", which leaves nothing for scenario ",
                        unstated->name, ". Give each scenario one, so that they add up to 1."));
    }

    void reviewStages() {
        const std::vector<Stage>& stages = network_.stages;
        for (int row = 0; row + 1 < countOf(stages); ++row) {
            const std::optional<double> start = stages[row].year;
            const std::optional<double> next = stages[row + 1].year;
            const Place place{Table::Stages, row, "years"};
            if (!stages[row].years && !(start && next))
                return warn(place, concat("Nothing tells how long stage ", row + 1,
                                          " lasts, so it counts as one year. "
                                          "Give each stage its year, or the years that it lasts."));
            if (yearsOf(network_, row) == 0)
                return warn(place,
                            concat("Stages ", row + 1, " and ", row + 2,
                                   " begin in the same year, so the first "
                                   "adds nothing to the total cost. Correct a year, or give the years that it lasts."));
        }
    }

    const Case& network_;
    std::vector<Finding> findings_;
};

} // namespace

std::vector<Finding> validateEconomics(const Case& network) {
    return EconomicsValidator(network).faults();
}

std::vector<Finding> reviewEconomics(const Case& network) {
    return EconomicsValidator(network).doubts();
}

} // namespace gridwright
