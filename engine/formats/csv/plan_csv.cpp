#include "engine/formats/csv/plan_csv.h"

#include "engine/formats/common/files.h"
#include "engine/formats/csv/bus_labels.h"
#include "engine/formats/csv/csv_folder.h"
#include "engine/formats/csv/csv_table.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/formats/csv/plan_assets.h"
#include "engine/formats/csv/restated_columns.h"
#include "engine/formats/csv/schedule_csv.h"
#include "engine/model/contingencies.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/model/what_if.h"
#include "engine/study/project_list.h"
#include "engine/study/run_names.h"
#include "engine/study/violation_wording.h"

#include <array>

namespace gridwright {
namespace {

/// The transformers that have a winding at each of the two buses.
std::vector<int> transformersBetween(const Case& network, int one, int other) {
    std::vector<int> projects;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const std::vector<int> windings = corridorsOf(network, row);
        const auto windsAt = [&](int bus) {
            return std::ranges::any_of(windings, [&](int winding) { return network.corridors[winding].from == bus; });
        };
        if (one != other && windsAt(one) && windsAt(other))
            projects.push_back(row);
    }
    return projects;
}

int corridorOfRow(const Case& network, const BusLabels& labels, const CsvTable& file, int row) {
    const auto busIn = [&](std::string_view column) {
        const std::optional<int> bus = labels.find(file.text(row, column));
        if (!bus)
            file.fail(row, column, concat("the case has no bus \"", file.text(row, column), "\". Correct the label."));
        return *bus;
    };
    const int from = busIn("from");
    const int to = busIn("to");
    std::vector<int> joining;
    for (int index = 0; index < countOf(network.corridors); ++index) {
        const Corridor& corridor = network.corridors[index];
        if (std::minmax(corridor.from, corridor.to) == std::minmax(from, to))
            joining.push_back(index);
    }
    const bool hasCorridor = !joining.empty();
    for (const int project : transformersBetween(network, from, to)) {
        if (!hasCorridor || file.text(row, "corridor") == toText(project + 1))
            joining.push_back(project);
    }
    std::vector<int> buildable = joining;
    std::erase_if(buildable, [&](int index) { return network.corridors[index].maxNew == 0; });
    const std::string ends = concat("buses ", network.buses[from].label, " and ", network.buses[to].label);
    if (joining.empty())
        file.fail(row, "to", concat("the case has no corridor between ", ends, ". Add it, or correct the row."));
    // The buses decide where they can, so that a plan survives the insertion of other corridors.
    if (joining.size() == 1)
        return joining.front();
    if (file.text(row, "corridor").empty()) {
        if (buildable.size() == 1)
            return buildable.front();
    } else if (const int named = file.integer(row, "corridor") - 1; std::ranges::count(joining, named) > 0) {
        return named;
    }
    std::vector<std::string> rows;
    std::ranges::transform(joining, std::back_inserter(rows), [](int index) { return toText(index + 1); });
    file.fail(row, "corridor",
              concat("corridors ", listInWords(rows), " all join ", ends, ". Name one in a column \"corridor\"."));
}

/// The columns that explain a row, and that reading passes over.
constexpr std::array<std::string_view, 16> explainingColumns{
    "transformer", "driver", "driver_limit", "driver_outage", "driver_loading_percent",
    "driver_mw",   "reason", "name",         "from_name",     "to_name",
    "kv",          "low_kv", "kind",         "length_km",     "area",
    "cost_unit"};

/// For a transformer with three windings, the buses of the first two. A generator or store has a blank second one.
std::pair<Bus, Bus> writtenEnds(const Case& network, Asset asset) {
    auto [from, to] = busesOfAsset(network, asset);
    if (asset.kind == ProjectKind::Corridor && corridorsOf(network, asset.row).size() > 1)
        to = network.corridors[asset.row + 1].from;
    return {network.buses[from], to ? network.buses[*to] : Bus()};
}

void writeAddition(CsvWriter& out, const Case& network, const Addition& addition, Asset asset) {
    const bool addsCircuits = asset.kind == ProjectKind::Corridor;
    const auto [from, to] = writtenEnds(network, asset);
    const double cost = projectCost(network, addition.project);
    out.number(addition.stage + 1).text(from.label).text(to.label);
    out.number(addition.count).number(cost).number(parseNumber(formatNumber(cost * addition.count, 9)));
    out.number(addsCircuits || asset.kind == ProjectKind::Uprating ? std::optional(asset.row + 1) : std::nullopt);
    out.text(addsCircuits && corridorsOf(network, asset.row).size() > 1 ? projectLabel(network, asset.row) : "");
}

void writeDriver(CsvWriter& out, const Case& network, const std::optional<Driver>& driver) {
    if (!driver || !driver->violation) {
        out.text(!driver ? "" : driver->required ? "required" : "none").text("").text("").text("").text("");
        return;
    }
    const Violation& violation = *driver->violation;
    const std::optional<int> outage = violation.situation.outage;
    out.text(nameOf(violation.kind)).text(violationPlace(network, violation));
    out.text(outage ? outageLabel(network, *outage) : "");
    out.number(violation.corridor ? parseNumber(formatNumber(100 * violation.loading)) : std::nullopt);
    out.number(parseNumber(formatNumber(violation.mw)));
}

void writeFacts(CsvWriter& out, const Case& network, const PlannedProject& project, Asset asset) {
    const bool addsCircuits = asset.kind == ProjectKind::Corridor;
    const auto [from, to] = writtenEnds(network, asset);
    const CorridorFacts& facts = project.facts;
    out.text(addsCircuits ? facts.name : assetName(network, asset)).text(from.name).text(to.name);
    out.number(facts.kv > 0 ? std::optional(facts.kv) : std::nullopt);
    out.number(facts.lowKv > 0 && facts.lowKv < facts.kv ? std::optional(facts.lowKv) : std::nullopt);
    out.text(addsCircuits ? nameOf(facts.kind) : nameOf(asset.kind))
        .number(project.lengthKm)
        .text(facts.area)
        .text(network.costUnit);
}

} // namespace

void writePlanCsv(const Case& network, const Run& run, const QString& path) {
    const Plan plan = run.partial ? run.partial->plan : run.plan.value_or(Plan());
    if (network.generation)
        return writeScheduleCsv(network, plan, path);
    CsvWriter out;
    for (const char* column : {"stage", "from", "to", "circuits", "unit_cost", "cost", "corridor"})
        out.text(column);
    for (const std::string_view column : explainingColumns)
        out.text(column);
    const std::vector<Asset> assets = projectAssets(network);
    const bool hasOtherKinds = assets.size() > network.corridors.size();
    if (hasOtherKinds)
        out.text("row");
    out.endRow();
    const std::string caution = run.partial ? partialPlanInWords(network, *run.partial) : "";
    for (const PlannedProject& project : listProjects(network, run.settings, plan, run.verdict.value_or(Verdict()))) {
        const Asset asset = assets[project.addition.project];
        writeAddition(out, network, project.addition, asset);
        writeDriver(out, network, project.driver);
        out.text(project.driver ? project.reason : caution);
        writeFacts(out, network, project, asset);
        if (hasOtherKinds)
            out.number(asset.row + 1);
        out.endRow();
    }
    out.save(path);
}

void writePlanCsv(const Case& network, const Plan& plan, const QString& path) {
    writePlanCsv(network, Run{.plan = plan}, path);
}

Plan readPlanCsv(const Case& network, const QString& path, std::vector<std::string>& warnings) {
    if (network.generation)
        return readScheduleCsv(network, path, warnings);
    const Keys byBuses{"from", "to", "circuits"};
    // A stream cannot be looked at beforehand.
    const bool mayHaveRows = isStream(path) || hasColumns(path, {"row"}) || hasColumns(path, {"name"});
    const CsvTable file(path, mayHaveRows ? Keys{"circuits"} : byBuses, warnings,
                        {"from", "to", "stage", "corridor", "kind", "row", "name"});
    const bool isByRow = (file.has("row") || file.has("name")) && !(file.has("from") && file.has("to"));
    if (!isByRow)
        file.require(byBuses);
    // Beside the new ones, "circuits" is likely to count the existing ones too.
    if (file.has("new_circuits"))
        throw InputError(concat(file.fileName(), ": there are columns for both circuits and new circuits. Keep only "
                                                 "the one with what the plan adds."));
    const BusLabels labels(network.buses);
    const int stageCount = countOf(network.stages);
    Plan plan = planWith(network, {});
    Plan byRow = plan;
    RestatedColumns restated(file);
    for (int row = 0; row < file.rowCount(); ++row) {
        const bool staged = !file.text(row, "stage").empty();
        if (!staged && stageCount > 1)
            file.fail(row, "stage", concat("the case has ", stageCount, " stages. Say in which one this is built."));
        const int stage = staged ? file.integer(row, "stage") : 1;
        if (stage < 1 || stage > stageCount)
            file.fail(row, "stage",
                      concat("there is no stage ", stage, ": the case has ", countInWords(stageCount, "stage"), "."));
        const bool addsCircuits = kindOfPlanRow(file, row) == ProjectKind::Corridor;
        const Asset asset = addsCircuits && !isByRow && !(file.text(row, "from") + file.text(row, "to")).empty()
                                ? Asset{ProjectKind::Corridor, corridorOfRow(network, labels, file, row)}
                                : assetOfPlanRow(network, labels, file, row);
        const int project = findProject(network, asset).value_or(0);
        int& count = byRow.at(stage - 1, addsCircuits ? asset.row : project);
        const int added = file.integer(row, "circuits");
        count += added;
        const int most = asset.kind == ProjectKind::Uprating ? 1 : limits::circuitsInCorridor;
        if (added < 0 || count > most)
            file.fail(row, "circuits", concat("give 0 to ", most, addsCircuits ? " circuits." : "."));
        // Rows for several windings speak of the same transformers.
        plan.at(stage - 1, project) = std::max(plan.at(stage - 1, project), count);
        if (file.text(row, "corridor") != (addsCircuits ? network.corridorLabel(asset.row) : ""))
            restated.expect(row, "corridor", asset.row + 1);
        restated.expect(row, "row", asset.row + 1);
        restated.expect(row, "unit_cost", projectCost(network, project));
        restated.expect(row, "cost", projectCost(network, project) * added);
        for (const std::string_view column : explainingColumns)
            file.text(row, column);
    }
    restated.report(warnings);
    return plan;
}

} // namespace gridwright
