#include "engine/formats/csv/csv_case_draft.h"
#include "engine/model/generation_fields.h"
#include "engine/model/text.h"

namespace gridwright {
namespace {

template <class Row>
void readGenerationTable(CsvCaseDraft& draft, Table table, std::vector<Row>& rows) {
    const Keys required = requiredKeys<Row>();
    const Keys optional = keysOf<Row>(table == Table::Demand ? Keys{"stage"} : Keys());
    const std::string stem(tableKey(table));
    const CsvTable* file =
        table == Table::LoadCurve ? draft.folder.open(stem, required) : &draft.require(stem, required, optional);
    for (int row = 0; file && row < file->rowCount(); ++row) {
        if (table == Table::Demand && file->has("stage") && file->integer(row, "stage") != row + 1)
            file->fail(row, "stage", concat("expected stage ", row + 1, ". Number the stages in order, from 1."));
        draft.add(table, rows, Row(), {file, {row}});
        for (const Field<Row>& field : fieldsOf<Row>()) {
            if (!isOptional(field) || !file->text(row, field.key).empty())
                readCell(rows.back(), field, *file, row, field.key);
        }
    }
}

void readGenerationRules(CsvCaseDraft& draft, const CsvTable& file) {
    const auto fields = fieldsOf<GenerationRules>();
    for (int row = 0; row < file.rowCount(); ++row) {
        const std::string key = headerKey(file.text(row, "setting"));
        const auto field = std::ranges::find(fields, key, &Field<GenerationRules>::key);
        if (field == fields.end())
            file.fail(row, "setting", concat("\"", key, "\" is not a known setting. Correct or remove the row."));
        if (!draft.rulePlaces.try_emplace(key, file.place(row, "value")).second)
            file.fail(row, "setting", concat(key, " is set twice. Remove one row."));
        if (!isOptional(*field) || !file.text(row, "value").empty())
            readCell(*draft.network.generation, *field, file, row, "value");
    }
    for (const Field<GenerationRules>& field : fields) {
        const bool needless = isOptional(field) || field.key == "unserved_cost_per_kwh" ||
                              (field.key == "base_load_fraction" && !draft.network.loadCurve.empty());
        if (!needless && !draft.rulePlaces.contains(std::string(field.key)))
            throw InputError(concat(file.fileName(), ": there is no row for ", field.key, ". Add one."));
    }
}

} // namespace

void readGenerationTables(CsvCaseDraft& draft) {
    draft.network.generation.emplace();
    draft.network.costUnit = "M$";
    forEachGenerationTable([&](Table table, auto rows) { readGenerationTable(draft, table, draft.network.*rows); });
    readGenerationRules(draft, draft.require("settings", {"setting", "value"}));
    draft.readProperties();
}

} // namespace gridwright
