#include "engine/formats/study/schedule_json.h"

#include "engine/formats/common/plant_types.h"
#include "engine/model/validation.h"
#include "engine/study/generation_wording.h"

namespace gridwright {
namespace {

Json costsToJson(const CostParts& costs) {
    return Json::row({{"investment", costs.investment},
                      {"fixed", costs.fixed},
                      {"running", costs.running},
                      {"unserved", costs.unserved},
                      {"salvage", costs.salvage}});
}

} // namespace

Json scheduleToJson(const Case& system, const Plan& plan) {
    return Json::list(plan.additions(), [&](const Addition& addition) {
        return Json::row({{"stage", addition.stage + 1},
                          {"year", system.demand[addition.stage].year},
                          {"plant", system.plantTypes[addition.project].name},
                          {"count", addition.count}});
    });
}

Plan scheduleFromJson(const JsonNode& node, const Case& system) {
    Plan plan(countOf(system.demand), countOf(system.plantTypes));
    for (const JsonNode& addition : node.items()) {
        const std::optional<int> type = findType(system, addition["plant"].text());
        if (!type)
            addition["plant"].fail(unknownTypeMessage(system, addition["plant"].text()));
        plan.at(addition["stage"].position(plan.stages()), *type) =
            static_cast<int>(addition["count"].integer(0, limits::unitsInStage));
    }
    return plan;
}

Json stagesToJson(const Verdict& verdict) {
    const auto values = [](const auto& items) { return Json::values({items.begin(), items.end()}); };
    const auto stageToJson = [&](const StageOutcome& stage) {
        return Json::row({{"capacity_mw", stage.capacityMw},
                          {"reserve", stage.reserve},
                          {"lolp", stage.lolp},
                          {"unserved_gwh", stage.unservedGwh},
                          {"yearly_cost", stage.yearlyCost},
                          {"capacity_by_fuel_mw", values(stage.capacityByFuelMw)},
                          {"energy_by_fuel_gwh", values(stage.energyByFuelGwh)},
                          {"discounted", costsToJson(stage.discounted)},
                          {"breaches", values(stage.breaches)}});
    };
    return Json::block({{"feasible", verdict.feasible},
                        {"cost", verdict.cost},
                        {"discounted", costsToJson(discountedCosts(verdict))},
                        {"stages", Json::list(verdict.stages, stageToJson)}});
}

} // namespace gridwright
