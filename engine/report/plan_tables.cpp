#include "engine/report/plan_tables.h"

#include "engine/formats/plan_content.h"
#include "engine/generation/conventions.h"
#include "engine/model/validation.h"
#include "engine/study/wording.h"

#include <numeric>

namespace gridwright {
namespace {

ResultTable emptyAssumptions() {
    return {{{"item", "Item", "", false}, {"assumption", "Assumption", "", false}}};
}

ResultTable generationAssumptions(const Case& system, const GenerationRules& rules) {
    const auto each = [](const auto& rows, const auto& inWords) {
        std::vector<std::string> items;
        std::ranges::transform(rows, std::back_inserter(items), inWords);
        return listInWords(items, 30);
    };
    const auto typeInWords = [](const PlantType& type) {
        return concat(type.name, " (", type.unitMw, " MW, at most ", type.maxNewPerStage, " a stage)");
    };
    const auto fuelInWords = [](const Fuel& fuel) {
        return concat(fuel.name, " ", shareText(fuel.minShare), " to ", shareText(fuel.maxShare));
    };
    ResultTable table = emptyAssumptions();
    const auto add = [&](const std::string& item, const std::string& text) { table.rows.push_back({item, text}); };
    add("Plants", countInWords(countOf(system.plants), "existing or committed plant"));
    add("Candidates", each(system.plantTypes, typeInWords));
    add("Peak demand", each(system.demand, [](const Demand& own) { return concat(own.peakMw, " MW in ", own.year); }));
    add("Load curve", system.loadCurve.empty()
                          ? concat("A straight line down to ", shareText(rules.baseLoadFraction), " of the peak")
                          : concat("Given, with ", countInWords(countOf(system.loadCurve), "point")));
    add("Limits", rulesInWords(rules));
    add("Fuel shares", each(system.fuels, fuelInWords));
    add("Objective", concat("Least investment, fixed and expected running cost, less salvage, discounted to ",
                            rules.baseYear, " at ", shareText(rules.discountRate), " a year"));
    add("Unserved energy", concat("Priced at ", rules.unservedCostPerKwh, " a kWh"));
    return table;
}

/// "106-110 (Alber – Allen)"
std::string corridorInWords(const Case& network, int row) {
    const Corridor& corridor = network.corridors[row];
    const std::string& from = network.buses[corridor.from].name;
    const std::string& to = network.buses[corridor.to].name;
    const std::string name =
        !corridor.name.empty() || from.empty() || to.empty() ? corridor.name : concat(from, " – ", to);
    return concat(optionLabel(network, row), name.empty() ? "" : concat(" (", name, ")"));
}

/// "138 kV, 52 km", or "230/138 kV" for a transformer, as far as the case says.
std::string circuitInWords(const Case& network, const Corridor& corridor) {
    const double fromKv = network.buses[corridor.from].baseKv.value_or(0);
    const double toKv = network.buses[corridor.to].baseKv.value_or(0);
    const auto [lowerKv, higherKv] = std::minmax(fromKv, toKv);
    std::string text = lowerKv <= 0 ? "" : concat(higherKv, lowerKv == higherKv ? "" : concat("/", lowerKv), " kV");
    if (corridor.lengthKm.value_or(0) > 0)
        text += concat(text.empty() ? "" : ", ", formatNumber(corridor.lengthKm.value_or(0), 1), " km");
    return text;
}

} // namespace

ResultTable assumptionsTable(const Case& network, const Settings& settings) {
    if (network.generation)
        return generationAssumptions(network, *network.generation);
    ResultTable table = emptyAssumptions();
    const auto add = [&](const std::string& item, const std::string& text) { table.rows.push_back({item, text}); };
    int existing = 0;
    int candidates = 0;
    for (const Corridor& corridor : network.corridors) {
        existing += corridor.inService ? corridor.existing : 0;
        candidates += corridor.inService && corridor.maxNew > 0 ? 1 : 0;
    }
    add("Network",
        concat(countInWords(countOf(network.buses), "bus", "buses"), ", ",
               countInWords(countOf(network.generators), "generator"), ", ", countInWords(existing, "existing circuit"),
               "; ", countInWords(candidates, "corridor"), " open to new circuits"));
    std::vector<std::string> demands;
    for (int stage = 0; stage < countOf(network.stages); ++stage) {
        for (int scenario = 0; scenario < countOf(network.scenarios) && stage == settings.onlyStage.value_or(stage);
             ++scenario) {
            const std::vector<double> loadsMw = busLoadsMw(network, network.condition(stage, scenario));
            const std::string condition = network.conditionLabel(stage, scenario);
            demands.push_back(concat(formatNumber(std::reduce(loadsMw.begin(), loadsMw.end()), 1), " MW",
                                     condition.empty() ? "" : concat(" (", condition, ")")));
        }
    }
    add("Demand", listInWords(demands, 12));
    add("Physics",
        concat("DC power flow on a base of ", network.baseMva, " MVA, without losses, voltage limits or stability"));
    add("Objective", settings.objective == Objective::Cost ? "Least investment"
                                                           : concat("Most years without overload, at ",
                                                                    shareText(settings.growthRate), " growth a year"));
    if (settings.budget)
        add("Budget", network.costText(*settings.budget));
    add("Dispatch", settings.dispatch == Dispatch::Fixed ? "Generators keep their schedule"
                                                         : "Generators may be rescheduled within their limits");
    add("Security", settings.security == Security::None ? "The intact network only"
                                                        : concat("N-1: any one circuit may be out, with ratings at ",
                                                                 shareText(settings.emergencyFactor)));
    add("Shedding", concat("Up to ", settings.shedToleranceMw, " MW counts as served"));
    if (network.stages.size() > 1) {
        std::vector<std::string> factors;
        factors.reserve(network.stages.size());
        for (int stage = 0; stage < countOf(network.stages); ++stage)
            factors.push_back(formatNumber(network.discountFactor(stage), 4));
        add("Stages", settings.onlyStage ? concat("Stage ", *settings.onlyStage + 1, " alone, undiscounted")
                                         : concat("Discounted by the factors ", listInWords(factors, limits::stages)));
    }
    return table;
}

ResultTable planTable(const Case& network, const Plan& plan, const Verdict& verdict) {
    if (network.generation)
        return asResultTable(scheduleTable(network, plan, verdict));
    ResultTable table{{optionColumn(network),
                       {"", "", "", false},
                       {"", plan.stages() > 1 ? "Stage" : ""},
                       {"", "Existing"},
                       {"", "New"},
                       {"", "MW each"},
                       {"", titleWithUnit(plan.stages() > 1 ? "Undiscounted cost" : "Cost", network.costUnit)}}};
    int circuits = 0;
    double cost = 0;
    for (const Addition& addition : plan.additions()) {
        const Corridor& corridor = network.corridors[addition.option];
        table.rows.push_back({corridorInWords(network, addition.option),
                              circuitInWords(network, corridor),
                              {addition.stage + 1, 0},
                              {corridor.existing, 0},
                              {addition.count, 0},
                              {corridor.capacityMw, 1},
                              {corridor.cost * addition.count, 3}});
        if (!table.rows.back()[1].text.empty())
            table.columns[1].title = "Kind";
        circuits += addition.count;
        cost += corridor.cost * addition.count;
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
    ResultTable table{{{"", "Circuit out", "", false},
                       {"", "Its flow (MW)"},
                       {"", "Peak loading (%)"},
                       {"", "In", "", false},
                       {"", "Effect", "", false}}};
    for (const OutageEffect& effect : ranked.first(std::min(countOf(ranked), most)))
        table.rows.push_back({optionLabel(network, effect.outage),
                              {effect.lostFlowMw, 1},
                              percentCell(effect.mostLoaded ? std::optional(effect.peakLoading) : std::nullopt, 1),
                              effect.mostLoaded ? optionLabel(network, *effect.mostLoaded) : "",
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
    for (int row = 0; row < countOf(flows.after.corridors) && row < countOf(flows.before.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        const CorridorFlow& before = flows.before.corridors[row];
        const CorridorFlow& after = flows.after.corridors[row];
        if (after.circuits > 0)
            table.rows.push_back({{situation.stage + 1, 0},
                                  network.scenarios[situation.scenario].name,
                                  optionLabel(network, row),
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

FlowComparison checkedFlows(const Case& network, Settings settings, const Plan& plan, const Situation& situation,
                            const std::stop_token& stop) {
    if (network.generation)
        return {};
    settings.objective = Objective::Cost;
    throwIfErrors(validateCase(network));
    throwIfErrors(validateSettings(network, settings));
    return compareFlows(network, settings, plan, situation, stop);
}

} // namespace gridwright
