#include "engine/report/plan_tables.h"

#include "engine/model/projects.h"
#include "engine/study/wording.h"

namespace gridwright {
namespace {

/// "106-110 (Alber – Allen)"
std::string corridorInWords(const Case& network, int row, const std::string& label) {
    const Corridor& corridor = network.corridors[row];
    const std::string& from = network.buses[corridor.from].name;
    const std::string to = corridor.transformer.empty() ? network.buses[corridor.to].name : "";
    const std::string name =
        !corridor.name.empty() || from.empty() || to.empty() ? corridor.name : concat(from, " – ", to);
    return concat(label, name.empty() ? "" : concat(" (", name, ")"));
}

/// "400/220/33 kV transformer"
std::string windingsInWords(const Case& network, int project) {
    std::string voltages;
    for (const int row : corridorsOf(network, project)) {
        const double kv = network.buses[network.corridors[row].from].baseKv.value_or(0);
        if (kv <= 0)
            return "Transformer";
        voltages += concat(voltages.empty() ? "" : "/", kv);
    }
    return voltages + " kV transformer";
}

std::string branchInTable(const Case& network, const ProjectLabels& labelOf, int row) {
    return network.corridors[row].transformer.empty() ? labelOf(row) : branchLabel(network, row);
}

/// "138 kV, 52 km", or "230/138 kV" for a transformer, as far as the case says.
std::string circuitInWords(const Case& network, int project) {
    const Corridor& corridor = network.corridors[project];
    if (!corridor.transformer.empty())
        return windingsInWords(network, project);
    const double fromKv = network.buses[corridor.from].baseKv.value_or(0);
    const double toKv = network.buses[corridor.to].baseKv.value_or(0);
    const auto [lowerKv, higherKv] = std::minmax(fromKv, toKv);
    std::string text = lowerKv <= 0 ? "" : concat(higherKv, lowerKv == higherKv ? "" : concat("/", lowerKv), " kV");
    if (corridor.lengthKm.value_or(0) > 0)
        text += concat(text.empty() ? "" : ", ", formatNumber(corridor.lengthKm.value_or(0), 1), " km");
    return text;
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
    const ProjectLabels labelOf = kindOf(network).projectLabels(network);
    int circuits = 0;
    double cost = 0;
    for (const Addition& addition : plan.additions()) {
        const Corridor& corridor = network.corridors[addition.project];
        table.rows.push_back({corridorInWords(network, addition.project, labelOf(addition.project)),
                              circuitInWords(network, addition.project),
                              {addition.stage + 1, 0},
                              {corridor.existing, 0},
                              {addition.count, 0},
                              {corridor.capacityMw, 1},
                              {projectCost(network, addition.project) * addition.count, 3}});
        if (!table.rows.back()[1].text.empty())
            table.columns[1].title = "Kind";
        circuits += addition.count;
        cost += projectCost(network, addition.project) * addition.count;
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
    const ProjectLabels labelOf = kindOf(network).projectLabels(network);
    for (const OutageEffect& effect : ranked.first(std::min(countOf(ranked), most)))
        table.rows.push_back(
            {effect.outage < countOf(network.corridors) ? labelOf(effect.outage) : outageName(network, effect.outage),
             {effect.lostFlowMw, 1},
             percentCell(effect.mostLoaded ? std::optional(effect.peakLoading) : std::nullopt, 1),
             effect.mostLoaded ? branchInTable(network, labelOf, *effect.mostLoaded) : "",
             consequenceInWords(effect)});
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

ResultTable busiestTable(const Case& network, const Situation& situation, const FlowComparison& flows, int most) {
    ResultTable table = flowsTable(network, situation, flows);
    std::ranges::stable_sort(table.rows, std::greater(), [&](const std::vector<ResultCell>& cells) {
        double highest = -1;
        for (int column = 0; column < countOf(cells); ++column) {
            const double value = cells[column].number.value_or(infinity);
            if (table.columns[column].key.starts_with("loading") && value != infinity)
                highest = std::max(highest, value);
        }
        return highest;
    });
    table.rows.resize(std::min(countOf(table.rows), most));
    return table;
}

} // namespace gridwright
