#include "engine/formats/csv/schedule_csv.h"

#include "engine/formats/common/plant_types.h"
#include "engine/formats/csv/csv_table.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/formats/csv/restated_columns.h"
#include "engine/model/validation.h"

namespace gridwright {

void writeScheduleCsv(const Case& system, const Plan& plan, const QString& path) {
    CsvWriter out;
    out.header({"stage", "plant", "count", "year", "fuel", "unit_mw"});
    for (const Addition& addition : plan.additions()) {
        const PlantType& type = system.plantTypes[addition.project];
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
