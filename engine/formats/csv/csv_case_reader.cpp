#include "engine/formats/csv/csv_case.h"

#include "engine/formats/csv/bus_labels.h"
#include "engine/formats/csv/csv_contingencies.h"
#include "engine/formats/csv/csv_corridors.h"
#include "engine/formats/csv/csv_folder.h"
#include "engine/model/generation_fields.h"
#include "engine/model/names.h"
#include "engine/model/validation.h"

#include <map>
#include <unordered_map>

namespace gridwright {
namespace {

/// The rows of a file that describe one element: one for each condition, the same one if the file has no such column.
struct ElementRows {
    const CsvTable* file = nullptr;
    std::vector<int> rows;
};

class CsvCaseReader {
public:
    CsvCaseReader(const QString& path, ImportNotes& notes, const CsvOptions& options)
        : folder_(path, notes, options), notes_(notes) {}

    Case read() && {
        network_.name = folder_.name();
        if (folder_.has("buses") && folder_.hasCandidatePlants() && folder_.has("demand"))
            throw InputError(concat(folder_.path(),
                                    ": the folder holds both a transmission case (buses.csv) and a generation case "
                                    "(candidates.csv). Give each a folder of its own."));
        if ((folder_.has("plants") || folder_.hasCandidatePlants()) && !folder_.has("buses"))
            readGeneration();
        else
            readNetwork();

        throwIfErrors(validateCase(network_), [this](const Place& place) { return locate(place); });
        folder_.report(network_);
        return std::move(network_);
    }

private:
    void readNetwork() {
        const CsvTable* loads = folder_.open("loads", {"bus", "load_mw"}, keysOf<Load>({"load", "stage", "scenario"}));
        const CsvTable* generators =
            folder_.open("generators", {"bus"}, keysOf<Generator>({"generator", "stage", "scenario"}));
        const CsvTable& buses = require(
            "buses", loads ? Keys{"bus"} : Keys{"bus", "load_mw"},
            keysOf<Bus>({"load_mw", "load_mvar", "gen_fixed_mw", "gen_max_mw", "gen_min_mw", "stage", "scenario"}));
        const CsvTable& corridors = require("corridors", {"from", "to", "reactance_pu"}, keysOf<Corridor>());
        requireCorridorColumns(corridors, notes_.adjusted);
        if (const CsvTable& supply = generators ? *generators : buses;
            !supply.has("gen_fixed_mw") && !supply.has("gen_max_mw") && supply.rowCount() > 0)
            supply.askAboutColumns("the header has neither gen_fixed_mw nor gen_max_mw. It needs one of them.");

        const CsvTable* links =
            folder_.open("links", {"from", "to", "capacity_mw"}, keysOf<Link>({"link", "stage", "scenario"}));

        readProperties();
        readConditions({&buses, loads, generators, links});
        readBuses(buses);
        if (loads)
            readElements(Table::Loads, network_.loads, *loads, "load");
        if (generators)
            readElements(Table::Generators, network_.generators, *generators, "generator");
        readCorridors(corridors, CorridorRows::Any);
        readCandidates();
        if (links)
            readLinks(*links);
        if (const CsvTable* listed = folder_.open("contingencies", {"contingency"}, keysOf<ContingencyItem>())) {
            for (int row = 0; row < listed->rowCount(); ++row)
                add(Table::Contingencies, network_.contingencies, contingencyItemAt(*listed, row, network_, notes_),
                    {listed, {row}});
        }
    }

    void readLinks(const CsvTable& file) {
        const bool varies = file.has("stage") || file.has("scenario");
        for (const ElementRows& source : groupRows(file, file.has("link") ? "link" : varies ? "name" : "")) {
            if (!rowWithValue(source, "capacity_mw"))
                file.fail(source.rows.front(), "capacity_mw", "the cell is empty. Give the link's rating.");
            add(Table::Links, network_.links, readRow<Link>(source), source);
        }
    }

    void readGeneration() {
        network_.generation.emplace();
        network_.costUnit = "M$";
        forEachGenerationTable([this](Table table, auto rows) { readGenerationTable(table, network_.*rows); });
        readRules(require("settings", {"setting", "value"}));
        readProperties();
    }

    template <class Row>
    void readGenerationTable(Table table, std::vector<Row>& rows) {
        const Keys required = requiredKeys<Row>();
        const Keys optional = keysOf<Row>(table == Table::Demand ? Keys{"stage"} : Keys());
        const std::string stem(tableKey(table));
        const CsvTable* file =
            table == Table::LoadCurve ? folder_.open(stem, required) : &require(stem, required, optional);
        for (int row = 0; file && row < file->rowCount(); ++row) {
            if (table == Table::Demand && file->has("stage") && file->integer(row, "stage") != row + 1)
                file->fail(row, "stage", concat("expected stage ", row + 1, ". Number the stages in order, from 1."));
            add(table, rows, Row(), {file, {row}});
            for (const Field<Row>& field : fieldsOf<Row>()) {
                if (!isOptional(field) || !file->text(row, field.key).empty())
                    readCell(rows.back(), field, *file, row, field.key);
            }
        }
    }

    void readRules(const CsvTable& file) {
        const auto fields = fieldsOf<GenerationRules>();
        for (int row = 0; row < file.rowCount(); ++row) {
            const std::string key = headerKey(file.text(row, "setting"));
            const auto field = std::ranges::find(fields, key, &Field<GenerationRules>::key);
            if (field == fields.end())
                file.fail(row, "setting", concat("\"", key, "\" is not a known setting. Correct or remove the row."));
            if (!rulePlaces_.try_emplace(key, file.place(row, "value")).second)
                file.fail(row, "setting", concat(key, " is set twice. Remove one row."));
            if (!isOptional(*field) || !file.text(row, "value").empty())
                readCell(*network_.generation, *field, file, row, "value");
        }
        for (const Field<GenerationRules>& field : fields) {
            const bool needless = isOptional(field) || field.key == "unserved_cost_per_kwh" ||
                                  (field.key == "base_load_fraction" && !network_.loadCurve.empty());
            if (!needless && !rulePlaces_.contains(std::string(field.key)))
                throw InputError(concat(file.fileName(), ": there is no row for ", field.key, ". Add one."));
        }
    }

    const CsvTable& require(const std::string& stem, const Keys& required, const Keys& optional = {}) {
        if (const CsvTable* file = folder_.open(stem, required, optional))
            return *file;
        throw InputError(
            concat(folder_.path(), ": the folder has no ", stem, ".csv. ",
                   network_.generation
                       ? "A generation case needs plants.csv, candidates.csv, demand.csv, fuels.csv and settings.csv."
                       : "A case needs buses.csv and corridors.csv."));
    }

    void readProperties() {
        const CsvTable* file = folder_.open("case", {"setting", "value"});
        const std::map<std::string, std::string Case::*> texts{{"name", &Case::name},
                                                               {"description", &Case::description},
                                                               {"credit", &Case::credit},
                                                               {"cost_unit", &Case::costUnit}};
        for (int row = 0; file && row < file->rowCount(); ++row) {
            const std::string key = headerKey(file->text(row, "setting"));
            const std::string value = file->text(row, "value");
            if (texts.contains(key))
                network_.*texts.at(key) = value;
            else if (network_.generation)
                file->fail(row, "setting",
                           concat("\"", key,
                                  "\" does not belong here. The settings of a generation case are in settings.csv."));
            else if (key == "base_mva")
                network_.baseMva = file->number(row, "value");
            else if (key == "discount_rate")
                network_.discountRate = file->number(row, "value");
            else if (key != "discounting")
                file->fail(row, "setting", concat("\"", key, "\" is not a known setting. Remove the row."));
            else if (const auto discounting = fromName<Discounting>(headerKey(value)))
                network_.discounting = *discounting;
            else
                file->fail(row, "value", unknownNameMessage<Discounting>(value));
        }
    }

    void readConditions(const std::vector<const CsvTable*>& profileFiles) {
        const CsvTable* stages = folder_.open("stages", {"stage"}, keysOf<Stage>());
        if (stages && stages->rowCount() > 0)
            readStages(*stages);
        std::vector<Scenario> scenarios;
        for (const CsvTable* file : profileFiles) {
            for (int row = 0; file && row < file->rowCount(); ++row) {
                if (file->has("stage") && !stages)
                    network_.stages.resize(std::max(countOf(network_.stages), stageOf(*file, row, limits::stages) + 1));
                const Scenario scenario{file->text(row, "scenario")};
                if (!file->has("scenario") || std::ranges::find(scenarios, scenario) != scenarios.end())
                    continue;
                if (countOf(scenarios) == limits::scenarios)
                    file->fail(row, "scenario", concat("a case may have at most ", limits::scenarios, " scenarios."));
                scenarios.push_back(scenario);
                sources_[Table::Scenarios].push_back({file, {row}});
            }
        }
        if (!scenarios.empty())
            network_.scenarios = scenarios;
        if (network_.stages.size() > 1 && !stages)
            notes_.adjusted.emplace_back("There is no stages.csv, so investment is not discounted.");
    }

    static int stageOf(const CsvTable& file, int row, int stageCount) {
        const int stage = file.integer(row, "stage");
        if (stage < 1 || stage > stageCount)
            file.fail(row, "stage", concat("there is no stage ", stage, ". Number stages from 1 to ", stageCount, "."));
        return stage - 1;
    }

    void readStages(const CsvTable& file) {
        const int count = std::min(file.rowCount(), limits::stages);
        network_.stages.resize(count);
        std::vector<ElementRows>& sources = sources_[Table::Stages];
        sources.resize(count);
        for (int row = 0; row < file.rowCount(); ++row) {
            const int stage = stageOf(file, row, count);
            if (sources[stage].file)
                file.fail(row, "stage", concat("stage ", stage + 1, " stands twice. Remove one."));
            sources[stage] = {&file, {row}};
            network_.stages[stage] = readRow<Stage>(sources[stage]);
        }
    }

    /// Gathers each element's rows, in the order of first appearance.
    std::vector<ElementRows> groupRows(const CsvTable& file, std::string_view keyColumn) const {
        std::vector<ElementRows> elements;
        std::vector<int> firstRows;
        std::unordered_map<std::string, int> positions;
        for (int row = 0; row < file.rowCount(); ++row) {
            const std::string key = keyColumn.empty() ? toText(row) : file.text(row, keyColumn);
            if (key.empty())
                file.fail(row, keyColumn, "the cell is empty. Give a label, or remove the row.");
            const auto [entry, isNew] = positions.try_emplace(key, countOf(elements));
            if (isNew && countOf(elements) >= limits::values / network_.conditionCount())
                file.fail(row, {}, tooManyConditionValues());
            if (isNew) {
                elements.push_back({&file, std::vector<int>(network_.conditionCount(), -1)});
                firstRows.push_back(row);
            }
            for (const int condition : conditionsOf(file, row)) {
                int& slot = elements[entry->second].rows[condition];
                if (slot >= 0)
                    file.fail(row, keyColumn,
                              concat(keyColumn, " ", key, " already stands in line ", file.line(slot),
                                     ". Remove or rename one."));
                slot = row;
            }
        }
        const int scenarios = countOf(network_.scenarios);
        for (int element = 0; element < countOf(elements); ++element) {
            const std::vector<int>& rows = elements[element].rows;
            const auto gap = static_cast<int>(std::ranges::find(rows, -1) - rows.begin());
            if (gap < countOf(rows))
                file.fail(firstRows[element], keyColumn,
                          concat(keyColumn, " ", file.text(firstRows[element], keyColumn), " has no row for ",
                                 network_.conditionLabel(gap / scenarios, gap % scenarios), ". Add one."));
        }
        return elements;
    }

    std::vector<int> conditionsOf(const CsvTable& file, int row) const {
        const int ownStage = file.has("stage") ? stageOf(file, row, countOf(network_.stages)) : -1;
        const auto ownScenario = file.has("scenario") ? std::optional(file.text(row, "scenario")) : std::nullopt;
        std::vector<int> conditions;
        for (int stage = 0; stage < countOf(network_.stages); ++stage) {
            for (int scenario = 0; (ownStage < 0 || stage == ownStage) && scenario < countOf(network_.scenarios);
                 ++scenario) {
                if (!ownScenario || *ownScenario == network_.scenarios[scenario].name)
                    conditions.push_back(network_.condition(stage, scenario));
            }
        }
        return conditions;
    }

    int busOf(const CsvTable& file, int row, std::string_view column) const {
        const std::string label = file.text(row, column);
        const std::optional<int> found = busLabels_.find(label);
        if (!found)
            file.fail(row, column, concat("there is no bus \"", label, "\". Correct it, or add the bus to buses.csv."));
        return *found;
    }

    static Profile readProfile(const ElementRows& source, std::string_view column) {
        Profile profile;
        bool given = false;
        for (const int row : source.rows) {
            const std::optional<double> value = source.file->optionalNumber(row, column);
            given |= value.has_value();
            profile.push_back(value.value_or(0));
        }
        return given ? profile : Profile();
    }

    template <class Row>
    static void readCell(Row& element, const Field<Row>& field, const CsvTable& file, int row,
                         std::string_view column) {
        std::visit(Overloaded{[&](std::string Row::*text) { element.*text = file.text(row, column); },
                              [&](double Row::*number) { element.*number = file.number(row, column); },
                              [&](std::optional<double> Row::*number) { element.*number = file.number(row, column); },
                              [&](int Row::*integer) { element.*integer = file.integer(row, column); },
                              [&](bool Row::*flag) { element.*flag = file.flag(row, column); }, [](auto) {}},
                   field.member);
    }

    /// Empty cells keep their defaults. With `profilesOnly`, the file's other columns belong to another table.
    template <class Row>
    Row readRow(const ElementRows& source, bool profilesOnly = false) const {
        Row element;
        const CsvTable& file = *source.file;
        for (const Field<Row>& field : fieldsOf<Row>()) {
            const std::string_view key = field.key;
            if (const auto* profile = std::get_if<Profile Row::*>(&field.member))
                element.** profile = readProfile(source, key);
            else if (const auto* bus = std::get_if<BusMember<Row>>(&field.member))
                element.*bus->index = busOf(file, source.rows.front(), key);
            else if (const auto row = profilesOnly ? std::nullopt : rowWithValue(source, key))
                readCell(element, field, file, *row, key);
        }
        return element;
    }

    /// For a column that cannot vary between stages and scenarios.
    static std::optional<int> rowWithValue(const ElementRows& source, std::string_view column) {
        std::optional<int> first;
        for (const int row : source.rows) {
            const std::string cell = source.file->text(row, column);
            if (cell.empty())
                continue;
            if (first && cell != source.file->text(*first, column))
                source.file->fail(row, column,
                                  concat("it differs from line ", source.file->line(*first),
                                         ", but must be the same in every stage and scenario."));
            first = first.value_or(row);
        }
        return first;
    }

    template <class Row>
    void readElements(Table table, std::vector<Row>& rows, const CsvTable& file, std::string_view keyColumn) {
        if (!rows.empty() && file.rowCount() > 0)
            notes_.adjusted.push_back(concat("The ", tableKey(table), " in buses.csv and in ", tableKey(table),
                                             ".csv add up. If they are the same ones, keep them in one file."));
        // Without a label, each row is an element, unless an element takes several.
        if (!file.has(keyColumn))
            keyColumn = file.has("stage") || file.has("scenario") ? "bus" : "";
        for (const ElementRows& source : groupRows(file, keyColumn))
            add(table, rows, readRow<Row>(source), source);
    }

    template <class Row>
    void add(Table table, std::vector<Row>& rows, Row row, const ElementRows& source) {
        rows.push_back(std::move(row));
        sources_[table].push_back(source);
    }

    void readBuses(const CsvTable& file) {
        const auto any = [](const Profile& values) { return std::ranges::count(values, 0.0) < countOf(values); };
        for (const ElementRows& source : groupRows(file, "bus")) {
            add(Table::Buses, network_.buses, readRow<Bus>(source), source);
            busLabels_.add(network_.buses.back().label, countOf(network_.buses) - 1);
            if (const Load load = readRow<Load>(source, true); any(load.mw) || any(load.mvar))
                add(Table::Loads, network_.loads, load, source);
            if (const auto unit = readRow<Generator>(source, true);
                any(unit.scheduledMw) || any(unit.maxMw) || any(unit.minMw))
                add(Table::Generators, network_.generators, unit, source);
        }
        if (network_.buses.empty() || std::ranges::any_of(network_.buses, [](const Bus& bus) {
                return withoutZeroDecimals(bus.label) == bus.label;
            }))
            return;
        for (Bus& bus : network_.buses)
            bus.label = withoutZeroDecimals(bus.label);
        notes_.adjusted.emplace_back("Bus labels written as 1.0 were read as 1.");
    }

    void readCandidates() {
        const CsvTable* file =
            folder_.hasCandidatePlants()
                ? nullptr
                : folder_.open("candidates", {"from", "to", "reactance_pu", "capacity_mw", "cost"}, keysOf<Corridor>());
        if (!file)
            return;
        if (!file->has("max_new") && file->rowCount() > 0)
            notes_.adjusted.push_back(
                concat(file->shortName(), " has no column max_new, so each row offers one new circuit."));
        readCorridors(*file, CorridorRows::Candidates);
    }

    void readCorridors(const CsvTable& file, CorridorRows kind) {
        adoptCostUnit(network_, file);
        std::vector<std::string> unrated;
        for (int row = 0; row < file.rowCount(); ++row) {
            const ElementRows source{&file, {row}};
            Corridor corridor = readRow<Corridor>(source);
            completeCorridor(corridor, network_, file, row, kind);
            if (!corridor.capacityMw && file.has("capacity_mw"))
                unrated.push_back(toText(file.line(row)));
            add(Table::Corridors, network_.corridors, corridor, source);
        }
        settleKinds(std::span(network_.corridors).last(file.rowCount()), file, notes_);
        if (!unrated.empty())
            notes_.adjusted.push_back(concat(file.fileName(), unrated.size() > 1 ? ", lines " : ", line ",
                                             listInWords(unrated), ": capacity_mw is empty, which means no limit."));
    }

    std::string locate(const Place& place) const {
        if (const auto row = rulePlaces_.find(place.key); place.table == Table::Rules && row != rulePlaces_.end())
            return row->second;
        const auto table = sources_.find(place.table);
        if (table == sources_.end() || place.row >= countOf(table->second))
            return folder_.pathOf(std::string(tableKey(place.table)));
        const ElementRows& source = table->second[place.row];
        return source.file->place(source.rows[std::min(place.condition, countOf(source.rows) - 1)], place.key);
    }

    CsvFolder folder_;
    ImportNotes& notes_;
    Case network_;
    std::map<Table, std::vector<ElementRows>> sources_;
    std::map<std::string, std::string> rulePlaces_;
    BusLabels busLabels_;
};

} // namespace

Case readCsvCase(const QString& path, ImportNotes& notes, const CsvOptions& options) {
    return CsvCaseReader(path, notes, options).read();
}

} // namespace gridwright
