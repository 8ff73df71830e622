#include "engine/formats/generation_plan.h"

#include "engine/formats/csv/csv_table.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/formats/csv/restated_columns.h"
#include "engine/model/validation.h"
#include "engine/study/generation_wording.h"

namespace gridwright {
namespace {

std::optional<int> findType(const Case& system, const std::string& name) {
    const auto found = std::ranges::find(system.plantTypes, name, &PlantType::name);
    return found == system.plantTypes.end() ? std::nullopt
                                            : std::optional(static_cast<int>(found - system.plantTypes.begin()));
}

std::string unknownTypeMessage(const Case& system, const std::string& name) {
    std::vector<std::string> names;
    std::ranges::transform(system.plantTypes, std::back_inserter(names), &PlantType::name);
    return concat("the case has no candidate \"", name, "\". It has ", listInWords(names), ".");
}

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
                          {"plant", system.plantTypes[addition.option].name},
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

void writeScheduleCsv(const Case& system, const Plan& plan, const QString& path) {
    CsvWriter out;
    out.header({"stage", "plant", "count", "year", "fuel", "unit_mw"});
    for (const Addition& addition : plan.additions()) {
        const PlantType& type = system.plantTypes[addition.option];
        out.number(addition.stage + 1).text(type.name).number(addition.count);
        out.number(system.demand[addition.stage].year).text(type.fuel).number(type.unitMw).endRow();
    }
    out.save(path);
}

Plan readScheduleCsv(const Case& system, const QString& path, std::vector<std::string>& warnings) {
    const CsvTable file(path, {"stage", "plant", "count"}, warnings);
    RestatedColumns restated(file);
    Plan plan(countOf(system.demand), countOf(system.plantTypes));
    for (int row = 0; row < file.rowCount(); ++row) {
        const int stage = file.integer(row, "stage");
        if (stage < 1 || stage > plan.stages())
            file.fail(row, "stage",
                      concat("there is no stage ", stage, ". Number stages from 1 to ", plan.stages(), "."));
        const std::optional<int> type = findType(system, file.text(row, "plant"));
        if (!type)
            file.fail(row, "plant", unknownTypeMessage(system, file.text(row, "plant")));
        int& units = plan.at(stage - 1, *type);
        const int added = file.integer(row, "count");
        if (added < 0 || added > limits::unitsInStage - units)
            file.fail(row, "count", concat("give 0 to ", limits::unitsInStage, " units."));
        units += added;
        restated.expect(row, "year", system.demand[stage - 1].year);
        restated.expect(row, "fuel", system.plantTypes[*type].fuel);
        restated.expect(row, "unit_mw", system.plantTypes[*type].unitMw);
    }
    restated.report(warnings);
    return plan;
}

} // namespace gridwright
