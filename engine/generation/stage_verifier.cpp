// The textbook method: a table of available capacity takes in one unit at a time, and each plant serves what the
// expected shortfall falls by.
#include "engine/generation/stage_verifier.h"

#include "engine/generation/conventions.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

struct Deficit {
    double probability = 0;
    double meanMw = 0;
};

/// Each segment of the curve is a span of time in which the load is uniform between its ends.
Deficit shortfallAt(const std::vector<LoadPoint>& curve, double peakMw, double capacityMw) {
    Deficit sum;
    for (int end = 1; end < countOf(curve); ++end) {
        const double highMw = curve[end - 1].loadFraction * peakMw - capacityMw;
        const double lowMw = curve[end].loadFraction * peakMw - capacityMw;
        if (highMw <= 1e-12 * peakMw)
            break;
        const double time =
            (curve[end].duration - curve[end - 1].duration) * (lowMw >= 0 ? 1 : highMw / (highMw - lowMw));
        sum.probability += time;
        sum.meanMw += time * (highMw + std::max(lowMw, 0.0)) / 2;
    }
    return sum;
}

class CapacityTable {
public:
    CapacityTable(const Case& system, double peakMw) : stepMw_(capacityStepMw(system)) {
        const std::vector<LoadPoint> curve = loadDurationCurve(system);
        for (int step = 0; step * stepMw_ < peakMw; ++step)
            shortfalls_.push_back(shortfallAt(curve, peakMw, step * stepMw_));
        odds_.resize(shortfalls_.size());
        odds_.front() = 1;
    }

    void add(const UnitData& unit) {
        const SteppedSize size = steppedSize(unit.unitMw, stepMw_);
        const auto credit = [&](int step, double odds) {
            if (step < countOf(odds_))
                odds_[step] += odds;
        };
        for (int step = countOf(odds_) - 1; step >= 0; --step) {
            const double available = odds_[step] * (1 - unit.forcedOutageRate);
            odds_[step] *= unit.forcedOutageRate;
            credit(step + size.steps, available * (1 - size.oddsOfOneMore));
            credit(step + size.steps + 1, available * size.oddsOfOneMore);
        }
    }

    Deficit shortfall() const {
        Deficit sum;
        for (int step = 0; step < countOf(odds_); ++step) {
            sum.probability += odds_[step] * shortfalls_[step].probability;
            sum.meanMw += odds_[step] * shortfalls_[step].meanMw;
        }
        return sum;
    }

private:
    double stepMw_;
    std::vector<Deficit> shortfalls_;
    std::vector<double> odds_;
};

struct UnitsInService {
    const UnitData* unit = nullptr;
    int count = 0;
};

/// At the same running cost, existing plants come first, and then the order of the rows.
std::vector<UnitsInService> inMeritOrder(const Case& system, const Plan& plan, int stage) {
    std::vector<UnitsInService> fleet;
    for (const Plant& plant : system.plants) {
        if (plant.runsIn(system.demand[stage].year))
            fleet.push_back({&plant, plant.units});
    }
    for (int type = 0; type < plan.projects(); ++type)
        fleet.push_back({&system.plantTypes[type], plan.builtBy(stage, type)});
    std::ranges::stable_sort(fleet, {}, [](const UnitsInService& group) { return group.unit->operatingCostPerKwh; });
    return fleet;
}

double presentValue(const Case& system, double millions, double year) {
    return millions / std::pow(1 + system.generation->discountRate, year - system.generation->baseYear);
}

/// GWh times a price per kWh are millions.
std::optional<StageOutcome> operate(const Case& system, const Plan& plan, int stage, const std::stop_token& stop) {
    const Demand& demand = system.demand[stage];
    StageOutcome outcome{.capacityByFuelMw = std::vector<double>(system.fuels.size()),
                         .energyByFuelGwh = std::vector<double>(system.fuels.size())};
    CapacityTable table(system, demand.peakMw);
    CostParts yearly;
    for (const auto& [unit, count] : inMeritOrder(system, plan, stage)) {
        const double beforeMw = table.shortfall().meanMw;
        for (int added = 0; added < count; ++added) {
            if (stop.stop_requested())
                return std::nullopt;
            table.add(*unit);
        }
        const double energyGwh = (beforeMw - table.shortfall().meanMw) * hoursPerYear / 1000;
        const double capacityMw = count * unit->unitMw;
        outcome.capacityMw += capacityMw;
        outcome.capacityByFuelMw[fuelOf(system, *unit)] += capacityMw;
        outcome.energyByFuelGwh[fuelOf(system, *unit)] += energyGwh;
        yearly.running += energyGwh * unit->operatingCostPerKwh;
        yearly.fixed += capacityMw * 1000 * unit->fixedCostPerKwMonth * 12 / 1e6;
    }
    outcome.reserve = outcome.capacityMw / demand.peakMw - 1;
    outcome.lolp = table.shortfall().probability;
    outcome.unservedGwh = table.shortfall().meanMw * hoursPerYear / 1000;
    yearly.unserved = outcome.unservedGwh * system.generation->unservedCostPerKwh;
    outcome.yearlyCost = yearly.total();
    for (int year = demand.year; year < endYear(system, stage); ++year) {
        for (const auto part : {&CostParts::fixed, &CostParts::running, &CostParts::unserved})
            outcome.discounted.*part += presentValue(system, yearly.*part, year + 0.5);
    }
    return outcome;
}

void invest(const Case& system, const Plan& plan, int stage, CostParts& discounted) {
    const int year = system.demand[stage].year;
    const int horizon = endYear(system, plan.stages() - 1);
    for (int type = 0; type < plan.projects(); ++type) {
        const PlantType& data = system.plantTypes[type];
        const double paid = plan.at(stage, type) * data.unitMw * 1000 * data.capitalCostPerKw / 1e6;
        const double yearsLeft = std::max(year + data.lifeYears - horizon, 0.0);
        discounted.investment += presentValue(system, paid, year);
        discounted.salvage += presentValue(system, paid * yearsLeft / data.lifeYears, horizon);
    }
}

void checkLimits(const Case& system, const Plan& plan, int stage, StageOutcome& outcome) {
    const GenerationRules& rules = *system.generation;
    const auto breach = [&](const auto&... words) {
        outcome.breaches.push_back(concat(stageLabel(system, stage), ": ", words..., "."));
    };
    const auto isBelow = [](double value, double limit) { return value < limit * (1 - limitTolerance); };
    const auto isAbove = [](double value, double limit) { return value > limit * (1 + limitTolerance); };
    if (isBelow(1 + outcome.reserve, 1 + rules.reserveMin))
        breach("the reserve is ", shareText(outcome.reserve), ", below the least of ", shareText(rules.reserveMin));
    if (isAbove(1 + outcome.reserve, 1 + rules.reserveMax))
        breach("the reserve is ", shareText(outcome.reserve), ", above the greatest of ", shareText(rules.reserveMax));
    if (isAbove(outcome.lolp, rules.lolpMax))
        breach("LOLP is ", formatNumber(outcome.lolp, 7), ", above the limit of ", formatNumber(rules.lolpMax, 7));
    for (int row = 0; row < countOf(system.fuels) && outcome.capacityMw > 0; ++row) {
        const Fuel& fuel = system.fuels[row];
        const double share = outcome.capacityByFuelMw[row] / outcome.capacityMw;
        if (isBelow(share, fuel.minShare) || isAbove(share, fuel.maxShare))
            breach(fuel.name, " has ", shareText(share), " of the capacity, outside its band of ",
                   shareText(fuel.minShare), " to ", shareText(fuel.maxShare));
    }
    for (int type = 0; type < plan.projects(); ++type) {
        const PlantType& data = system.plantTypes[type];
        const int added = plan.at(stage, type);
        if (const int most = data.mostAddedIn(system.demand[stage].year); added < 0 || added > most)
            breach("it adds ", countInWords(added, "unit"), " of ", data.name, ", and the limit is ", most);
        else if (added > 0 && plan.builtBy(stage, type) > data.maxTotal.value_or(infinity))
            breach("it brings ", data.name, " to ", countInWords(plan.builtBy(stage, type), "unit"),
                   ", and the limit is ", *data.maxTotal);
    }
}

} // namespace

std::optional<Verdict> verifyGeneration(const Case& system, const Plan& plan, const std::stop_token& stop) {
    Verdict verdict{.feasible = true, .situations = plan.stages()};
    for (int stage = 0; stage < plan.stages(); ++stage) {
        std::optional<StageOutcome> outcome = operate(system, plan, stage, stop);
        if (!outcome)
            return std::nullopt;
        invest(system, plan, stage, outcome->discounted);
        checkLimits(system, plan, stage, *outcome);
        verdict.cost += outcome->discounted.total();
        verdict.feasible &= outcome->breaches.empty();
        verdict.stages.push_back(std::move(*outcome));
    }
    return verdict;
}

} // namespace gridwright
