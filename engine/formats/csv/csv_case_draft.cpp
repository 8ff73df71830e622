#include "engine/formats/csv/csv_case_draft.h"

#include "engine/model/names.h"
#include "engine/model/prices.h"
#include "engine/model/validation.h"

namespace gridwright {
namespace {

std::string unknownSettingMessage(const std::string& key) {
    Keys known{"name", "description", "credit", "cost_unit", "base_mva", "discount_rate", "discounting"};
    std::ranges::transform(casePrices, std::back_inserter(known), &CasePrice::key);
    const std::optional<std::string_view> near = keyResembling(key, known);
    return concat("\"", key, "\" is not a known setting. ",
                  near ? concat("If ", *near, " is meant, write that.")
                       : concat("Remove the row, or choose among ",
                                listInWords({known.begin(), known.end()}, countOf(known)), "."));
}

} // namespace

const CsvTable& CsvCaseDraft::require(const std::string& stem, const Keys& required, const Keys& optional) {
    if (const CsvTable* file = folder.open(stem, required, optional))
        return *file;
    throw InputError(
        concat(folder.path(), ": the folder has no ", stem, ".csv. ",
               network.generation
                   ? "A generation case needs plants.csv, candidates.csv, demand.csv, fuels.csv and settings.csv."
                   : "A case needs buses.csv and corridors.csv."));
}

void CsvCaseDraft::readProperties() {
    const CsvTable* file = folder.open("case", {"setting", "value"});
    const std::map<std::string, std::string Case::*> texts{{"name", &Case::name},
                                                           {"description", &Case::description},
                                                           {"credit", &Case::credit},
                                                           {"cost_unit", &Case::costUnit}};
    for (int row = 0; file && row < file->rowCount(); ++row) {
        const std::string key = headerKey(file->text(row, "setting"));
        const std::string value = file->text(row, "value");
        const auto* price = std::ranges::find(casePrices, key, &CasePrice::key);
        rulePlaces[key] = file->place(row, "value");
        if (texts.contains(key))
            network.*texts.at(key) = value;
        else if (network.generation)
            file->fail(
                row, "setting",
                concat("\"", key, "\" does not belong here. The settings of a generation case are in settings.csv."));
        else if (key == "base_mva")
            network.baseMva = file->number(row, "value");
        else if (key == "discount_rate")
            network.discountRate = file->number(row, "value");
        else if (price != casePrices.end())
            network.*price->member = file->number(row, "value");
        else if (key != "discounting")
            file->fail(row, "setting", unknownSettingMessage(key));
        else if (const auto discounting = fromName<Discounting>(headerKey(value)))
            network.discounting = *discounting;
        else
            file->fail(row, "value", unknownNameMessage<Discounting>(value));
    }
}

std::string CsvCaseDraft::locate(const Place& place) const {
    if (const auto row = rulePlaces.find(place.key);
        (place.table == Table::Rules || place.table == Table::Case) && row != rulePlaces.end())
        return row->second;
    if (place.table == Table::Hours)
        return hours.place(place.row, place.key);
    const auto table = sources.find(place.table);
    if (table == sources.end() || place.row >= countOf(table->second))
        return folder.pathOf(std::string(tableKey(place.table)));
    const ElementRows& source = table->second[place.row];
    return source.file->place(source.rows[std::min(place.condition, countOf(source.rows) - 1)], place.key);
}

Case CsvCaseDraft::finish() && {
    throwIfErrors(validateCase(network), [this](const Place& place) { return locate(place); });
    folder.report(network);
    return std::move(network);
}

} // namespace gridwright
