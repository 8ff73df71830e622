#include "engine/generation/costing.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// MW times a price per kW, in millions.
constexpr double millionsPerMw = 1e-3;

double discountAt(const Case& system, double year) {
    return std::pow(1 + system.generation->discountRate, system.generation->baseYear - year);
}

/// The worth of 1 paid in the middle of each year of the stage.
double annuityOf(const Case& system, int stage) {
    double sum = 0;
    for (int year = system.demand[stage].year; year < endYear(system, stage); ++year)
        sum += discountAt(system, year + 0.5);
    return sum;
}

/// K(t); nothing after the last stage.
double netInvestment(const Case& system, const PlantType& type, int stage) {
    if (stage == countOf(system.demand))
        return 0;
    const int year = system.demand[stage].year;
    const int horizon = endYear(system, countOf(system.demand) - 1);
    const double remainder = std::max(1 - (horizon - year) / type.lifeYears, 0.0);
    return type.unitMw * type.capitalCostPerKw * millionsPerMw *
           (discountAt(system, year) - remainder * discountAt(system, horizon));
}

double yearlyFixedCost(const UnitData& unit) {
    return 12 * unit.unitMw * unit.fixedCostPerKwMonth * millionsPerMw;
}

struct LoadAbove {
    Weights probability; ///< That the load exceeds each step.
    Weights meanMw;      ///< G
};

LoadAbove loadAbove(const std::vector<LoadPoint>& curve, double peakMw, double stepMw) {
    const int length = static_cast<int>(peakMw / stepMw) + 1;
    LoadAbove load{Weights(length), Weights(length)};
    int corner = countOf(curve) - 1;
    // Below each corner, the area of the curve that lies above it.
    std::vector<double> areas{0};
    for (int next = 1; next < countOf(curve); ++next)
        areas.push_back(areas.back() + (curve[next - 1].loadFraction - curve[next].loadFraction) *
                                           (curve[next - 1].duration + curve[next].duration) / 2);
    for (int step = 0; step < length; ++step) {
        const double level = step * stepMw / peakMw;
        while (corner >= 0 && curve[corner].loadFraction <= level + 1e-12)
            --corner;
        if (corner < 0)
            break;
        const LoadPoint& above = curve[corner];
        double duration = 1;
        if (corner + 1 < countOf(curve)) {
            const LoadPoint& below = curve[corner + 1];
            duration =
                std::lerp(above.duration, below.duration,
                          std::min((above.loadFraction - level) / (above.loadFraction - below.loadFraction), 1.0));
        }
        load.probability[step] = duration;
        load.meanMw[step] = peakMw * (areas[corner] + (above.loadFraction - level) * (above.duration + duration) / 2);
    }
    return load;
}

void addScaled(Weights& sum, const Weights& weights, double factor) {
    for (int step = 0; step < countOf(sum); ++step)
        sum[step] += factor * weights[step];
}

} // namespace

Costing::Costing(const Case& system)
    : system_(system), stepMw_(capacityStepMw(system)), meritOrder_(system.plantTypes.size()) {
    for (const PlantType& type : system.plantTypes) {
        units_.emplace_back(type, stepMw_);
        fuels_.push_back(fuelOf(system, type));
    }
    std::iota(meritOrder_.begin(), meritOrder_.end(), 0);
    std::ranges::stable_sort(meritOrder_, {}, [&](int type) { return system.plantTypes[type].operatingCostPerKwh; });
    for (int stage = 0; stage < countOf(system.demand); ++stage) {
        StageCosting costing = limitsOf(stage);
        addRents(stage, costing);
        addWeights(stage, costing);
        stages_.push_back(std::move(costing));
    }
}

StageCosting Costing::limitsOf(int stage) const {
    const Demand& demand = system_.demand[stage];
    StageCosting costing{.leastMw = demand.peakMw * (1 + system_.generation->reserveMin) * (1 - limitTolerance),
                         .mostMw = demand.peakMw * (1 + system_.generation->reserveMax) * (1 + limitTolerance),
                         .existingByFuelMw = std::vector<double>(system_.fuels.size())};
    for (const Plant& plant : system_.plants) {
        const double mw = plant.runsIn(demand.year) ? plant.units * plant.unitMw : 0;
        costing.existingMw += mw;
        costing.existingByFuelMw[fuelOf(system_, plant)] += mw;
    }
    for (int type = 0; type < types(); ++type) {
        const PlantType& data = system_.plantTypes[type];
        costing.mostAdded.push_back(data.mostAddedIn(demand.year));
        const int built = (stage > 0 ? stages_[stage - 1].mostBuilt[type] : 0) + costing.mostAdded.back();
        costing.mostBuilt.push_back(static_cast<int>(std::min<double>(built, data.maxTotal.value_or(infinity))));
    }
    return costing;
}

void Costing::addRents(int stage, StageCosting& costing) const {
    const double annuity = annuityOf(system_, stage);
    for (const PlantType& type : system_.plantTypes)
        costing.rent.push_back(netInvestment(system_, type, stage) - netInvestment(system_, type, stage + 1) +
                               annuity * yearlyFixedCost(type));
    for (const Plant& plant : system_.plants)
        costing.baseCost +=
            plant.runsIn(system_.demand[stage].year) ? annuity * plant.units * yearlyFixedCost(plant) : 0;
}

void Costing::addWeights(int stage, StageCosting& costing) const {
    const Demand& demand = system_.demand[stage];
    const double perMwAtUnitPrice = annuityOf(system_, stage) * hoursPerYear * millionsPerMw;
    auto [lolp, unservedMw] = loadAbove(loadDurationCurve(system_), demand.peakMw, stepMw_);
    double deepestShortfallMw = 0;
    for (int step = 0; step < countOf(lolp); ++step)
        deepestShortfallMw = std::max(deepestShortfallMw, lolp[step] > 0 ? unservedMw[step] / lolp[step] : 0);

    std::vector<const Plant*> plants;
    for (const Plant& plant : system_.plants) {
        if (plant.runsIn(demand.year))
            plants.push_back(&plant);
    }
    std::ranges::stable_sort(plants, {}, &Plant::operatingCostPerKwh);

    // The sum by parts. Terms before the first candidate depend on no choice.
    Weights sum(lolp.size());
    double price = 0;
    const auto raisePriceTo = [&, &unservedMw = unservedMw](double next) {
        addScaled(sum, unservedMw, (next - price) * perMwAtUnitPrice);
        price = next;
    };
    auto plant = plants.begin();
    for (int rank = 0; rank <= types(); ++rank) {
        const double typePrice = rank < types() ? system_.plantTypes[meritOrder_[rank]].operatingCostPerKwh : infinity;
        for (; plant != plants.end() && (*plant)->operatingCostPerKwh <= typePrice; ++plant) {
            raisePriceTo((*plant)->operatingCostPerKwh);
            const GridUnit unit(**plant, stepMw_);
            for (int count = 0; count < (*plant)->units; ++count) {
                foldInto(unservedMw, unit);
                foldInto(lolp, unit);
            }
        }
        if (rank == types())
            break;
        raisePriceTo(typePrice);
        if (rank == 0)
            costing.baseCost += sum.front();
        else
            costing.running.push_back(sum);
        std::ranges::fill(sum, 0);
    }
    const double unservedPrice = system_.generation->unservedCostPerKwh;
    raisePriceTo(std::max(price, unservedPrice));
    costing.lastRunningConvex = sum;
    costing.mostCredit = (price - unservedPrice) * perMwAtUnitPrice * mostLolp() * deepestShortfallMw;
    raisePriceTo(unservedPrice);
    costing.running.push_back(std::move(sum));
    costing.lolp = std::move(lolp);
}

StateCost Costing::costOf(int stage, std::span<const int> state, Availability& scratch) const {
    const StageCosting& costing = stages_[stage];
    double cost = costing.baseCost;
    scratch.clear();
    for (int rank = 0; rank < types(); ++rank) {
        const int type = meritOrder_[rank];
        for (int count = 0; count < state[type]; ++count)
            scratch.add(units_[type], costing.length());
        cost += state[type] * costing.rent[type] + scratch.expected(costing.running[rank]);
    }
    return {cost, scratch.expected(costing.lolp)};
}

Counts stateOf(const Plan& plan, int stage) {
    Counts state(plan.projects());
    for (int type = 0; type < plan.projects(); ++type)
        state[type] = plan.builtBy(stage, type);
    return state;
}

} // namespace gridwright
