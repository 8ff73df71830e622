#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"
#include "engine/model/random.h"

#include <string>

namespace gridwright::test {

/// Two stages of one year, with 100 MW that exist and one candidate of 50 MW. Nothing is discounted.
inline Case tinySystem() {
    Case system{.name = "Tiny", .costUnit = "M$"};
    system.generation = {.baseYear = 2030, .discountRate = 0, .lolpMax = 1, .reserveMin = 0, .reserveMax = 2};
    system.fuels = {{"coal"}, {"gas"}};
    system.plants = {{{"Old", "coal", 100, 0.1, 0.02, 1}}};
    system.plantTypes = {{{"Turbine", "gas", 50, 0.2, 0.05, 2}, 2, 400, 10}};
    system.demand = {{2030, 100}, {2031, 140}};
    return system;
}

/// Small and awkward: odd sizes, ties in running cost, retirements, committed plants, late and scarce candidates,
/// uneven stages, curves with flats and cliffs, and priced shortfalls. Many have no plan. Sizes are whole MW.
inline Case randomSystem(std::uint64_t seed) {
    Random random(seed);
    Case system;
    system.generation = {.baseYear = 2028,
                         .stageYears = random.between(1, 3),
                         .discountRate = random.chance(0.2) ? 0 : random.uniform(0, 0.15),
                         .lolpMax = random.uniform(0.02, 0.3),
                         .reserveMin = random.uniform(-0.1, 0.2),
                         .reserveMax = random.uniform(0.4, 1.5),
                         .baseLoadFraction = random.between(0, 4) / 4.0,
                         .unservedCostPerKwh = random.chance(0.5) ? 0 : random.uniform(0, 0.3)};
    system.fuels = {{"a", 0.1 * random.below(3), 1}, {"b", 0, 0.1 * random.between(5, 10)}, {"c"}};
    const auto unit = [&](const std::string& name) {
        return UnitData{name,
                        system.fuels[random.below(3)].name,
                        static_cast<double>(random.chance(0.5) ? 10 * random.between(1, 5) : random.between(7, 50)),
                        random.chance(0.1) ? 0 : random.uniform(0, 0.2),
                        0.01 * random.below(6),
                        random.uniform(0, 5)};
    };
    const auto sometimes = [&](int first, int last) {
        return random.chance(0.25) ? std::optional<double>(random.between(first, last)) : std::nullopt;
    };
    for (int row = random.between(0, 3); row > 0; --row)
        system.plants.push_back({unit("Old"), random.between(1, 2), sometimes(2029, 2031), sometimes(2032, 2035)});
    const int types = random.between(1, 3);
    for (int row = 0; row < types; ++row)
        system.plantTypes.push_back({unit("New " + std::to_string(row)), random.between(1, 5 - types),
                                     random.uniform(100, 2000), random.uniform(2, 30), sometimes(2030, 2032),
                                     sometimes(0, 4)});
    for (int stage = types == 3 ? 2 : random.between(1, 3), year = 2030; stage > 0; --stage) {
        system.demand.push_back({year, 10.0 * random.between(5, 9) + 8 * (year - 2030)});
        year += random.between(1, 3);
    }
    if (random.chance(0.4))
        system.loadCurve = {{0, 1}, {0.1, 0.8}, {0.4, 0.8}, {0.4, 0.6}, {0.9, random.uniform(0.3, 0.6)}, {1, 0.3}};
    return system;
}

/// Counts through every plan within the limits per stage. False once it is back at the empty one.
inline bool nextPlan(const Case& system, Plan& plan) {
    for (int cell = 0; cell < countOf(plan.counts()); ++cell) {
        if (++plan.counts()[cell] <= system.plantTypes[cell % plan.projects()].maxNewPerStage)
            return true;
        plan.counts()[cell] = 0;
    }
    return false;
}

inline Plan emptyPlanOf(const Case& system) {
    return {countOf(system.demand), countOf(system.plantTypes)};
}

} // namespace gridwright::test
