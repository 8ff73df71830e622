#include "engine/formats/csv/csv_case.h"

#include "engine/formats/csv/csv_folder.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/model/finding.h"
#include "engine/model/generation_fields.h"
#include "engine/model/names.h"
#include "engine/model/prices.h"

#include <QDir>

namespace gridwright {
namespace {

struct CsvColumn {
    std::string_view key;
    std::function<void(CsvWriter&, int row, int condition)> write;
};

/// A column for each field that is named in `always` or that some row uses.
template <class Row>
std::vector<CsvColumn> columnsOf(const Case& network, const std::vector<Row>& rows,
                                 const std::vector<std::string_view>& always, bool profilesOnly = false) {
    std::vector<CsvColumn> columns;
    for (const Field<Row>& field : fieldsOf<Row>()) {
        const bool used = std::ranges::any_of(rows, [&](const Row& row) { return !isBlank(field, row); });
        if ((!used && std::ranges::find(always, field.key) == always.end()) ||
            (profilesOnly && !std::holds_alternative<Profile Row::*>(field.member)))
            continue;
        columns.push_back(
            {field.key, [&network, &rows, &field](CsvWriter& out, int row, int condition) {
                 const Row& element = rows[row];
                 std::visit(Overloaded{[&](std::string Row::*text) { out.text(element.*text); },
                                       [&](BusMember<Row> bus) { out.text(network.buses[element.*bus.index].label); },
                                       [&](Profile Row::*profile) {
                                           const Profile& values = element.*profile;
                                           out.number(values.empty() ? std::nullopt : std::optional(values[condition]));
                                       },
                                       [&](auto number) { out.number(element.*number); }},
                            field.member);
             }});
    }
    return columns;
}

/// Loads or generators, one for each bus, if the columns of buses.csv can hold all that they say.
template <class Row>
std::optional<std::vector<Row>> onePerBus(const Case& network, const std::vector<Row>& rows, const Row& blank) {
    std::vector<Row> byBus(network.buses.size(), blank);
    int previous = -1;
    for (const Row& row : rows) {
        const bool plain = std::ranges::all_of(fieldsOf<Row>(), [&](const Field<Row>& field) {
            return field.key == "bus" || std::holds_alternative<Profile Row::*>(field.member) || field.isDefault(row);
        });
        if (!plain || row.bus <= std::exchange(previous, row.bus))
            return std::nullopt;
        byBus[row.bus] = row;
    }
    return byBus;
}

CsvColumn rowNumberColumn(std::string_view key) {
    return {key, [](CsvWriter& out, int row, int) { out.number(row + 1); }};
}

void append(std::vector<CsvColumn>& columns, const std::vector<CsvColumn>& more) {
    columns.insert(columns.end(), more.begin(), more.end());
}

void saveColumns(const QString& path, const std::vector<CsvColumn>& columns, int rowCount, int conditionCount = 1) {
    CsvWriter out;
    for (const CsvColumn& column : columns)
        out.text(column.key);
    out.endRow();
    for (int condition = 0; condition < conditionCount; ++condition) {
        for (int row = 0; row < rowCount; ++row) {
            for (const CsvColumn& column : columns)
                column.write(out, row, condition);
            out.endRow();
        }
    }
    out.save(path);
}

/// A row for each element in each condition.
void saveProfiles(const Case& network, const QString& path, std::vector<CsvColumn> columns, int rowCount) {
    const int scenarios = countOf(network.scenarios);
    if (scenarios > 1 || !network.scenarios.front().name.empty())
        columns.insert(columns.begin() + 1, {"scenario", [&](CsvWriter& out, int, int condition) {
                                                 out.text(network.scenarios[condition % scenarios].name);
                                             }});
    if (network.stages.size() > 1)
        columns.insert(columns.begin() + 1, {"stage", [&](CsvWriter& out, int, int condition) {
                                                 const int stage = condition / scenarios;
                                                 out.number(stage + 1);
                                             }});
    saveColumns(path, columns, rowCount, network.conditionCount());
}

/// candidates.csv is read after corridors.csv, so it can take only the last rows without changing their order.
void saveCorridors(const Case& network, const QDir& directory, bool withCandidates) {
    const auto save = [&](const char* name, const std::vector<Corridor>& rows, Keys always) {
        // Without the column, a tie would read back as one that does not fail.
        if (std::ranges::count(rows, nameOf(CorridorKind::Tie), &Corridor::kind) > 0)
            always.emplace_back("outage");
        saveColumns(directory.filePath(name), columnsOf(network, rows, always), countOf(rows));
    };
    const std::vector<Corridor>& all = network.corridors;
    auto split = all.end();
    while (withCandidates && split != all.begin() && std::prev(split)->existing == 0)
        --split;
    save("corridors.csv", {all.begin(), split},
         {"from", "to", "existing", "reactance_pu", "capacity_mw", "cost", "max_new"});
    if (withCandidates)
        save("candidates.csv", {split, all.end()}, {"from", "to", "reactance_pu", "capacity_mw", "cost", "max_new"});
}

void saveHours(const Hours& hours, const QString& path) {
    const std::vector<Hour>& rows = hours.rows;
    std::vector<CsvColumn> columns;
    const bool hasTimes = std::ranges::count(rows, "", &Hour::time) < countOf(rows);
    if (hasTimes)
        columns.push_back({"time", [&](CsvWriter& out, int row, int) { out.text(rows[row].time); }});
    columns.push_back({"period", [&](CsvWriter& out, int row, int) { out.text(rows[row].period); }});
    columns.push_back({"weight", [&](CsvWriter& out, int row, int) { out.number(rows[row].weight); }});
    // Without the column, the times would decide.
    if (hasTimes || std::ranges::count(rows, 1.0, &Hour::duration) < countOf(rows))
        columns.push_back({"duration", [&](CsvWriter& out, int row, int) { out.number(rows[row].duration); }});
    for (const HourlyProfile& profile : hours.profiles)
        columns.push_back({profile.name, [&](CsvWriter& out, int row, int) { out.number(profile.shares[row]); }});
    saveColumns(path, columns, countOf(rows));
}

void saveProperties(const Case& network, const QString& path) {
    CsvWriter out;
    out.header({"setting", "value"});
    out.text("name").text(network.name).endRow();
    out.text("description").text(network.description).endRow();
    out.text("credit").text(network.credit).endRow();
    out.text("cost_unit").text(network.costUnit).endRow();
    if (!network.generation) {
        out.text("base_mva").number(network.baseMva).endRow();
        out.text("discount_rate").number(network.discountRate).endRow();
        out.text("discounting").text(nameOf(network.discounting)).endRow();
        for (const CasePrice& price : casePrices) {
            if (isStated(network, price))
                out.text(price.key).number(network.*price.member).endRow();
        }
    }
    out.save(path);
}

void saveGeneration(const Case& system, const QDir& directory) {
    forEachGenerationTable([&]<class Row>(Table table, std::vector<Row> Case::*rows) {
        const QString path = directory.filePath(QString::fromStdString(concat(tableKey(table), ".csv")));
        std::vector<CsvColumn> columns = columnsOf(system, system.*rows, requiredKeys<Row>());
        if (table == Table::Demand)
            columns.insert(columns.begin(), rowNumberColumn("stage"));
        if (table != Table::LoadCurve || !system.loadCurve.empty() || QFile::exists(path))
            saveColumns(path, columns, countOf(system.*rows));
    });
    const std::vector rules{*system.generation};
    CsvWriter out;
    out.header({"setting", "value"});
    for (const CsvColumn& setting : columnsOf(system, rules, requiredKeys<GenerationRules>())) {
        setting.write(out.text(setting.key), 0, 0);
        out.endRow();
    }
    out.save(directory.filePath("settings.csv"));
    saveProperties(system, directory.filePath("case.csv"));
}

} // namespace

void writeCsvCase(const Case& network, const QString& folder) {
    const QDir directory(folder);
    if (!QDir().mkpath(folder))
        throw InputError(concat(folder.toStdString(), ": the folder cannot be created. Choose another place."));
    const auto holds = [&](const std::string& stem) { return !csvFileFor(directory, stem).isEmpty(); };
    if (network.generation ? holds("buses") : holdsCandidatePlants(directory) && holds("demand"))
        throw InputError(concat(folder.toStdString(), ": the folder holds a case of the other kind. Choose another."));
    if (network.generation)
        return saveGeneration(network, directory);

    // A file left by an earlier case would be read as part of this one, so one that exists is always rewritten.
    const Profile zeros(network.conditionCount());
    const auto loads = holds("loads") ? std::nullopt : onePerBus(network, network.loads, {.mw = zeros});
    const auto generators = holds("generators") ? std::nullopt : onePerBus(network, network.generators, {});
    std::vector<std::string_view> generatorKeys{"bus", "gen_fixed_mw", "gen_max_mw"};
    // Without the column, the cost would read back as the running cost.
    if (std::ranges::count(network.generators, 0.0, &Generator::cost) < countOf(network.generators))
        generatorKeys.emplace_back("max_new");

    std::vector<CsvColumn> busColumns = columnsOf(network, network.buses, {"bus"});
    std::vector<CsvColumn> loadColumns{rowNumberColumn("load")};
    std::vector<CsvColumn> generatorColumns{rowNumberColumn("generator")};
    append(loads ? busColumns : loadColumns,
           columnsOf(network, loads ? *loads : network.loads, {"bus", "load_mw"}, loads.has_value()));
    append(generators ? busColumns : generatorColumns,
           columnsOf(network, generators ? *generators : network.generators, generatorKeys, generators.has_value()));

    saveProfiles(network, directory.filePath("buses.csv"), busColumns, countOf(network.buses));
    if (!loads)
        saveProfiles(network, directory.filePath("loads.csv"), loadColumns, countOf(network.loads));
    if (!generators)
        saveProfiles(network, directory.filePath("generators.csv"), generatorColumns, countOf(network.generators));
    saveCorridors(network, directory, holds("candidates") && !holdsCandidatePlants(directory));
    if (!network.links.empty() || holds("links")) {
        std::vector<CsvColumn> columns{rowNumberColumn("link")};
        append(columns, columnsOf(network, network.links, {"from", "to", "capacity_mw"}));
        saveProfiles(network, directory.filePath("links.csv"), columns, countOf(network.links));
    }
    if (!network.contingencies.empty() || holds("contingencies"))
        saveColumns(directory.filePath("contingencies.csv"),
                    columnsOf(network, network.contingencies, {"contingency", "kind", "name"}),
                    countOf(network.contingencies));
    if (!network.storage.empty() || holds("storage"))
        saveColumns(directory.filePath("storage.csv"),
                    columnsOf(network, network.storage, {"bus", "power_mw", "energy_mwh"}), countOf(network.storage));
    if (!network.rules.empty() || holds("rules"))
        saveColumns(directory.filePath("rules.csv"), columnsOf(network, network.rules, {"project", "rule", "other"}),
                    countOf(network.rules));
    if (network.stages != Case().stages || holds("stages")) {
        std::vector<CsvColumn> columns{rowNumberColumn("stage")};
        append(columns, columnsOf(network, network.stages, {"year", "discount_factor"}));
        saveColumns(directory.filePath("stages.csv"), columns, countOf(network.stages));
    }
    if (std::ranges::any_of(network.scenarios, [](const Scenario& own) { return own.probability.has_value(); }) ||
        holds("scenarios"))
        saveColumns(directory.filePath("scenarios.csv"),
                    columnsOf(network, network.scenarios, {"scenario", "probability"}), countOf(network.scenarios));
    if (!network.hours.empty() || holds("hours"))
        saveHours(network.hours, directory.filePath("hours.csv"));
    saveProperties(network, directory.filePath("case.csv"));
}

} // namespace gridwright
