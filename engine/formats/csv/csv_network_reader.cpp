#include "engine/formats/csv/bus_labels.h"
#include "engine/formats/csv/csv_case_draft.h"
#include "engine/formats/csv/csv_contingencies.h"
#include "engine/formats/csv/csv_corridors.h"
#include "engine/formats/csv/csv_economics.h"
#include "engine/model/validation.h"

#include <unordered_map>

namespace gridwright {
namespace {

class CsvNetworkReader {
public:
    explicit CsvNetworkReader(CsvCaseDraft& draft)
        : draft_(draft), folder_(draft.folder), notes_(draft.notes), network_(draft.network) {}

    void read() {
        const CsvTable* loads = folder_.open("loads", {"bus", "load_mw"}, keysOf<Load>({"load", "stage", "scenario"}));
        const CsvTable* generators =
            folder_.open("generators", {"bus"}, keysOf<Generator>({"generator", "stage", "scenario"}));
        const CsvTable& buses = draft_.require("buses", loads ? Keys{"bus"} : Keys{"bus", "load_mw"},
                                               keysOf<Bus>({"load_mw", "load_mvar", "load_profile", "gen_fixed_mw",
                                                            "gen_max_mw", "gen_min_mw", "stage", "scenario"}));
        const CsvTable& corridors = draft_.require("corridors", {"from", "to", "reactance_pu"}, keysOf<Corridor>());
        requireCorridorColumns(corridors, notes_.adjusted);
        if (const CsvTable& supply = generators ? *generators : buses;
            !supply.has("gen_fixed_mw") && !supply.has("gen_max_mw") && supply.rowCount() > 0)
            supply.askAboutColumns("the header has neither gen_fixed_mw nor gen_max_mw. It needs one of them.");

        const CsvTable* links =
            folder_.open("links", {"from", "to", "capacity_mw"}, keysOf<Link>({"link", "stage", "scenario"}));

        draft_.readProperties();
        readConditions({&buses, loads, generators, links});
        readBuses(buses);
        if (loads)
            readElements(Table::Loads, network_.loads, *loads, "load");
        shareBusProfiles();
        if (generators) {
            readElements(Table::Generators, network_.generators, *generators, "generator");
            settleGeneratorCosts(draft_, *generators);
        }
        readCorridors(corridors, CorridorRows::Any);
        readCandidates();
        if (links)
            readLinks(*links);
        if (const CsvTable* listed = folder_.open("contingencies", {"contingency"}, keysOf<ContingencyItem>())) {
            for (int row = 0; row < listed->rowCount(); ++row)
                draft_.add(Table::Contingencies, network_.contingencies,
                           contingencyItemAt(*listed, row, network_, notes_), {listed, {row}});
        }
        readStorage();
        readRules();
        readProbabilities(draft_);
        readHoursFile(draft_);
    }

private:
    void readStorage() {
        const CsvTable* file = folder_.openIfMeant("storage", {"bus", "power_mw", "energy_mwh"}, keysOf<Store>());
        for (int row = 0; file && row < file->rowCount(); ++row) {
            for (const char* size : {"power_mw", "energy_mwh"})
                file->number(row, size);
            draft_.add(Table::Storage, network_.storage, readRow<Store>({file, {row}}), {file, {row}});
        }
        if (file)
            adoptCostUnit(network_, *file);
    }

    void readRules() {
        const CsvTable* file = folder_.openIfMeant("rules", {"project", "rule", "other"});
        for (int row = 0; file && row < file->rowCount(); ++row) {
            const ProjectRule rule{file->text(row, "project"), headerKey(file->text(row, "rule")),
                                   file->text(row, "other")};
            draft_.add(Table::ProjectRules, network_.rules, rule, {file, {row}});
        }
    }

    /// A bus's load_profile is that of each of its loads that names none.
    void shareBusProfiles() {
        for (Load& load : network_.loads) {
            const ElementRows& bus = draft_.sources[Table::Buses][load.bus];
            if (const auto row = load.profile.empty() ? rowWithValue(bus, "load_profile") : std::nullopt)
                load.profile = bus.file->text(*row, "load_profile");
        }
    }

    void readLinks(const CsvTable& file) {
        adoptCostUnit(network_, file);
        const bool varies = file.has("stage") || file.has("scenario");
        for (const ElementRows& source : groupRows(file, file.has("link") ? "link" : varies ? "name" : "")) {
            if (!rowWithValue(source, "capacity_mw"))
                file.fail(source.rows.front(), "capacity_mw", "the cell is empty. Give the link's rating.");
            draft_.add(Table::Links, network_.links, readRow<Link>(source), source);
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
                draft_.sources[Table::Scenarios].push_back({file, {row}});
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
        std::vector<ElementRows>& sources = draft_.sources[Table::Stages];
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
            draft_.add(table, rows, readRow<Row>(source), source);
    }

    void readBuses(const CsvTable& file) {
        const auto any = [](const Profile& values) { return std::ranges::count(values, 0.0) < countOf(values); };
        for (const ElementRows& source : groupRows(file, "bus")) {
            draft_.add(Table::Buses, network_.buses, readRow<Bus>(source), source);
            busLabels_.add(network_.buses.back().label, countOf(network_.buses) - 1);
            if (const Load load = readRow<Load>(source, true); any(load.mw) || any(load.mvar))
                draft_.add(Table::Loads, network_.loads, load, source);
            if (const auto unit = readRow<Generator>(source, true);
                any(unit.scheduledMw) || any(unit.maxMw) || any(unit.minMw))
                draft_.add(Table::Generators, network_.generators, unit, source);
        }
        if (dropZeroDecimals(&Bus::label))
            notes_.adjusted.emplace_back("Bus labels written as 1.0 were read as 1.");
        dropZeroDecimals(&Bus::area);
        dropZeroDecimals(&Bus::zone);
    }

    /// Only where every label that is given has them, as when a program wrote the column as numbers.
    bool dropZeroDecimals(std::string Bus::*label) {
        const auto hasThem = [&](const Bus& bus) { return withoutZeroDecimals(bus.*label) != bus.*label; };
        const auto given = countOf(network_.buses) - std::ranges::count(network_.buses, "", label);
        if (given == 0 || std::ranges::count_if(network_.buses, hasThem) < given)
            return false;
        for (Bus& bus : network_.buses)
            bus.*label = withoutZeroDecimals(bus.*label);
        return true;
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
            draft_.add(Table::Corridors, network_.corridors, corridor, source);
        }
        settleKinds(std::span(network_.corridors).last(file.rowCount()), file, notes_);
        if (!unrated.empty())
            notes_.adjusted.push_back(concat(file.fileName(), unrated.size() > 1 ? ", lines " : ", line ",
                                             listInWords(unrated), ": capacity_mw is empty, which means no limit."));
    }

    CsvCaseDraft& draft_;
    CsvFolder& folder_;
    ImportNotes& notes_;
    Case& network_;
    BusLabels busLabels_;
};

} // namespace

void readNetworkTables(CsvCaseDraft& draft) {
    CsvNetworkReader(draft).read();
}

} // namespace gridwright
