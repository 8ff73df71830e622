#include "engine/report/plan_tables.h"

#include "engine/model/parallels.h"
#include "engine/model/projects.h"
#include "engine/report/grid_tables.h"
#include "engine/study/wording.h"

namespace gridwright {
namespace {

std::string branchInTable(const Case& network, const ProjectLabels& labelOf, int row) {
    return network.corridors[row].transformer.empty() ? labelOf(row) : branchLabel(network, row);
}

/// "138 kV, 52 km", or "230/138 kV transformer", as far as the case says.
std::string circuitInWords(const CorridorFacts& facts, double lengthKm) {
    const std::string voltage = voltageInWords(facts);
    return lengthKm > 0 ? concat(voltage, voltage.empty() ? "" : ", ", formatNumber(lengthKm, 1), " km") : voltage;
}

/// The rows as one corridor, in the direction of the first.
CorridorFlow flowTogether(const Case& network, const FlowReport& report, const std::vector<int>& rows) {
    CorridorFlow all;
    for (const int row : rows) {
        const CorridorFlow& own = report.corridors[row];
        all.circuits += own.circuits;
        all.flowMw += network.corridors[row].from == network.corridors[rows.front()].from ? own.flowMw : -own.flowMw;
        all.loading = std::max(all.loading, own.loading);
    }
    return all;
}

} // namespace

ResultColumn optionColumn(const Case& network) {
    const std::string key(kindOf(network).projectNoun());
    return {key, QString::fromStdString(key).left(1).toUpper().toStdString() + key.substr(1), "", false};
}

ResultTable assumptionsTable(const Case& network, const Settings& settings) {
    ResultTable table{{{"item", "Item", "", false}, {"assumption", "Assumption", "", false}}};
    for (const auto& [item, text] : kindOf(network).assumptions(network, settings))
        table.rows.push_back({item, text});
    return table;
}

ResultTable planTable(const Case& network, const Plan& plan, const Verdict& verdict) {
    if (!verdict.stages.empty())
        return asResultTable(scheduleTable(network, plan, verdict));
    ResultTable table{{optionColumn(network),
                       {"", "", "", false},
                       {"", plan.stages() > 1 ? "Stage" : ""},
                       {"", "Existing"},
                       {"", "New"},
                       {"", "MW each"},
                       {"", titleWithUnit(plan.stages() > 1 ? "Undiscounted cost" : "Cost", network.costUnit)}}};
    if (!buildsOnlyCircuits(network, plan))
        table.columns.front().title = "Project";
    int circuits = 0;
    double cost = 0;
    for (const PlannedProject& own : listProjects(network, {}, plan, {})) {
        table.rows.push_back({labelWithName(own.label, own.facts),
                              own.isCircuit() ? circuitInWords(own.facts, own.lengthKm.value_or(0)) : own.detail,
                              {own.addition.stage + 1, 0},
                              {own.isCircuit() ? network.corridors[own.asset.row].existing : own.existing, 0},
                              {own.addition.count, 0},
                              {own.ratingMw, 1},
                              {own.cost, 3}});
        if (!table.rows.back()[1].text.empty())
            table.columns[1].title = "Kind";
        circuits += own.addition.count;
        cost += own.cost;
    }
    if (table.rows.size() > 1)
        table.rows.push_back({std::string("Total"), {}, {}, {}, {circuits, 0}, {}, {cost, 3}});
    return table;
}

ResultTable asResultTable(const FigureTable& figures) {
    ResultTable table;
    for (const FigureTable::Heading& heading : figures.headings)
        table.columns.push_back({heading.key, titleWithUnit(heading.title, heading.unit), heading.help});
    for (int row = 0; row < countOf(figures.rows); ++row) {
        std::vector<ResultCell>& cells = table.rows.emplace_back();
        for (int column = 0; column < countOf(figures.headings); ++column)
            cells.emplace_back(figures.text(row, column), figures.rows[row][column]);
    }
    return table;
}

ResultTable stagesTable(const Case& system, const Plan& plan, const Verdict& verdict) {
    FigureTable whole = scheduleTable(system, plan, verdict);
    const FigureTable mix = fuelMixTable(system, verdict);
    whole.headings.insert(whole.headings.end(), mix.headings.begin() + 1, mix.headings.end());
    for (int row = 0; row < countOf(whole.rows); ++row)
        whole.rows[row].insert(whole.rows[row].end(), mix.rows[row].begin() + 1, mix.rows[row].end());
    return asResultTable(whole);
}

ResultTable outagesTable(const Case& network, std::span<const OutageEffect> ranked, int most) {
    ResultTable table{{{"", "Outage", "", false},
                       {"", "Its flow (MW)"},
                       {"", "Peak loading (%)"},
                       {"", "In", "", false},
                       {"", "Effect", "", false}}};
    for (const OutageEffect& effect : ranked.first(std::min(countOf(ranked), most))) {
        const std::string overloads = overloadsInWords(network, effect, 2);
        table.rows.push_back({withParallelCount(outageName(network, effect.outage), effect.parallels),
                              {effect.lostFlowMw, 1},
                              percentCell(effect.mostLoaded ? std::optional(effect.peakLoading) : std::nullopt, 1),
                              effect.mostLoaded ? branchLabel(network, *effect.mostLoaded) : "",
                              concat(consequenceInWords(effect), overloads.empty() ? "" : ": ", overloads)});
    }
    return table;
}

ResultTable flowsTable(const Case& network, const Situation& situation, const FlowComparison& flows) {
    ResultTable table{{{"stage"},
                       {"scenario"},
                       optionColumn(network),
                       {"name"},
                       {"from"},
                       {"to"},
                       {"circuits_before", "Circuits before"},
                       {"flow_before_mw"},
                       {"loading_before", "Loading before (%)"},
                       {"circuits", "Circuits"},
                       {"flow_mw", "Flow (MW)"},
                       {"loading", "Loading (%)"}}};
    const ProjectLabels labelOf = kindOf(network).projectLabels(network);
    for (int row = 0; row < countOf(flows.after.corridors) && row < countOf(flows.before.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        const CorridorFlow& before = flows.before.corridors[row];
        const CorridorFlow& after = flows.after.corridors[row];
        if (after.circuits > 0)
            table.rows.push_back({{situation.stage + 1, 0},
                                  network.scenarios[situation.scenario].name,
                                  branchInTable(network, labelOf, row),
                                  corridor.name,
                                  network.buses[corridor.from].label,
                                  network.buses[corridor.to].label,
                                  {before.circuits, 0},
                                  {before.flowMw, 1},
                                  percentCell(before.loading, 1),
                                  {after.circuits, 0},
                                  {after.flowMw, 1},
                                  percentCell(after.loading, 1)});
    }
    return table;
}

ResultTable busiestTable(const Case& network, const FlowComparison& flows, int most) {
    ResultTable table{{optionColumn(network),
                       {"", "Circuits before"},
                       {"", "Loading before (%)"},
                       {"", "Circuits"},
                       {"", "Flow (MW)"},
                       {"", "Loading (%)"}}};
    if (flows.after.corridors.empty())
        return table;
    std::multimap<double, std::vector<ResultCell>, std::greater<>> byLoading;
    for (const std::vector<int>& rows : parallelRows(network)) {
        const CorridorFlow before = flowTogether(network, flows.before, rows);
        const CorridorFlow after = flowTogether(network, flows.after, rows);
        if (after.circuits > 0)
            byLoading.insert({std::max(before.loading, after.loading).value_or(-1),
                              {branchLabel(network, rows.front()),
                               {before.circuits, 0},
                               percentCell(before.loading, 1),
                               {after.circuits, 0},
                               {after.flowMw, 1},
                               percentCell(after.loading, 1)}});
    }
    for (auto row = byLoading.begin(); row != byLoading.end() && countOf(table.rows) < most; ++row)
        table.rows.push_back(row->second);
    return table;
}

} // namespace gridwright
