#include "engine/formats/csv/cost_table_csv.h"

#include "engine/formats/csv/csv_table.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"

namespace gridwright {

CostTable readCostTable(const QString& path, std::vector<std::string>& warnings) {
    const CsvTable file(path, {"kv", "line_cost_per_km", "bays_cost", "transformer_cost_per_mva"}, warnings,
                        {"capacity_mw", "cost_unit"});
    const CostTable typical = placeholderCosts();
    CostTable table;
    for (int row = 0; row < file.rowCount(); ++row) {
        VoltageClass& own = table.classes.emplace_back(typical.nearest(file.number(row, "kv")));
        for (const CostColumn& column : costColumns) {
            if (column.isMoney || !file.text(row, column.key).empty())
                own.*column.member = file.number(row, column.key);
        }
        const std::string unit = file.text(row, "cost_unit");
        if (table.costUnit.empty())
            table.costUnit = unit;
        else if (!unit.empty() && unit != table.costUnit)
            file.fail(row, "cost_unit", concat("earlier rows are in ", table.costUnit, ". Use one unit for all."));
    }
    std::ranges::copy(file.leftOut(), std::back_inserter(warnings));
    try {
        requireValid(table);
    } catch (const InputError& error) {
        throw InputError(concat(file.fileName(), ": ", error.what()));
    }
    return table;
}

void writeCostTable(const CostTable& table, const QString& path) {
    CsvWriter out;
    for (const CostColumn& column : costColumns)
        out.text(column.key);
    out.text("cost_unit").endRow();
    for (const VoltageClass& own : table.classes) {
        for (const CostColumn& column : costColumns)
            out.number(own.*column.member);
        out.text(table.costUnit).endRow();
    }
    out.save(path);
}

} // namespace gridwright
