#include "engine/io/plan_content.h"

#include "engine/generation/conventions.h"
#include "engine/model/validation.h"
#include "engine/study/generation_wording.h"

#include <QRegularExpression>

#include <map>
#include <numeric>

namespace gridwright {
namespace {

/// As people write it: without spaces, and with any dash.
QString plainSpelling(QString text) {
    static const QRegularExpression dashes("[‐-―−]");
    return text.replace(dashes, "-").simplified().remove(' ');
}

/// Each way to name an option, with the options that it fits.
std::map<QString, std::vector<int>> optionSpellings(const Case& network) {
    std::map<QString, std::vector<int>> spellings;
    for (int type = 0; type < countOf(network.plantTypes); ++type)
        spellings[plainSpelling(QString::fromStdString(network.plantTypes[type].name))].push_back(type);
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const std::string& from = network.buses[network.corridors[row].from].label;
        const std::string& to = network.buses[network.corridors[row].to].label;
        for (const std::string& ends : {concat(from, "-", to), concat(to, "-", from)}) {
            spellings[plainSpelling(QString::fromStdString(ends))].push_back(row);
            spellings[plainSpelling(QString::fromStdString(concat(ends, "#", row + 1)))].push_back(row);
        }
    }
    return spellings;
}

int chooseOption(const Case& network, std::vector<int> fitting, const std::string& item) {
    if (!network.generation && std::ranges::any_of(fitting, [&](int row) { return network.corridors[row].maxNew > 0; }))
        std::erase_if(fitting, [&](int row) { return network.corridors[row].maxNew == 0; });
    if (fitting.size() == 1)
        return fitting.front();
    std::vector<std::string> labels;
    std::ranges::transform(fitting, std::back_inserter(labels), [&](int row) { return optionLabel(network, row); });
    throw InputError(concat("“", item, "” is ambiguous. Write one of ", listInWords(labels), "."));
}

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

ResultTable unitsTable(const FigureTable& schedule) {
    ResultTable table;
    for (const FigureTable::Heading& heading : schedule.headings)
        table.columns.push_back({heading.title, titleWithUnit(heading.title, heading.unit)});
    for (int row = 0; row < countOf(schedule.rows); ++row) {
        std::vector<ResultCell>& cells = table.rows.emplace_back();
        for (int column = 0; column < countOf(schedule.headings); ++column)
            cells.emplace_back(schedule.text(row, column), schedule.rows[row][column]);
    }
    return table;
}

} // namespace

ResultColumn optionColumn(const Case& network) {
    return network.generation ? ResultColumn{"plant", "Plant", "", false}
                              : ResultColumn{"corridor", "Corridor", "", false};
}

std::string optionLabel(const Case& network, int option) {
    if (network.generation)
        return network.plantTypes[option].name;
    const auto ends = [](const Corridor& corridor) { return std::minmax(corridor.from, corridor.to); };
    const bool alone = std::ranges::count(network.corridors, ends(network.corridors[option]), ends) == 1;
    return concat(network.corridorLabel(option), alone ? "" : concat("#", option + 1));
}

std::string stageSuffix(const Case& network, int stage) {
    if (network.generation)
        return concat(", ", network.demand[stage].year);
    return network.stages.size() > 1 ? concat(", stage ", stage + 1) : "";
}

std::string planAsText(const Case& network, const Plan& plan) {
    QStringList stages;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        QStringList items;
        for (int option = 0; option < plan.options(); ++option) {
            if (const int count = plan.at(stage, option); count > 0)
                items << QString::fromStdString(
                    concat(optionLabel(network, option), count > 1 ? concat("=", count) : ""));
        }
        if (!items.isEmpty())
            stages << (plan.stages() > 1 ? QString("stage %1: ").arg(stage + 1) : "") + items.join(", ");
    }
    return stages.join("; ").toStdString();
}

Plan planFromText(const Case& network, const std::string& text) {
    static const QRegularExpression separator("[,;\\n]");
    static const QRegularExpression opening(R"(^stage(\d+):)", QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression counted(R"(^(.+)[=×x*](\d+)$)");
    const auto spellings = optionSpellings(network);
    Plan plan = network.generation ? Plan(countOf(network.demand), countOf(network.plantTypes))
                                   : Plan(countOf(network.stages), countOf(network.corridors));
    const int most = network.generation ? limits::unitsInStage : limits::circuitsInCorridor;
    int stage = plan.stages() == 1 ? 1 : 0;
    for (const QString& written : QString::fromStdString(text).split(separator)) {
        const std::string item = written.trimmed().left(60).toStdString();
        QString name = plainSpelling(written);
        if (const QRegularExpressionMatch match = opening.match(name); match.hasMatch()) {
            stage = match.captured(1).toInt();
            if (stage < 1 || stage > plan.stages())
                throw InputError(concat("“", item, "”: the case has ", countInWords(plan.stages(), "stage"), "."));
            name.remove(0, match.capturedLength());
        }
        if (name.isEmpty())
            continue;
        double count = 1;
        if (const QRegularExpressionMatch match = counted.match(name); match.hasMatch() && !spellings.contains(name)) {
            count = match.captured(2).toDouble();
            name = match.captured(1);
        }
        const auto found = spellings.find(name);
        if (found == spellings.end())
            throw InputError(concat("“", item, "” names no ", optionColumn(network).key, " of this case."));
        if (stage == 0)
            throw InputError(concat("The case has ", plan.stages(), " stages. Write “stage 1:” before “", item, "”."));
        int& built = plan.at(stage - 1, chooseOption(network, found->second, item));
        if (built + count > most)
            throw InputError(concat("“", item, "”: at most ", most, " can be added at once."));
        built += static_cast<int>(count);
    }
    return plan;
}

std::string planTextHelp(const Case& network) {
    if (!network.plantTypes.empty())
        return concat(
            "Name the candidates of each stage, with = and the number of units if there are several: “stage 1: ",
            network.plantTypes.front().name, "=3, ", network.plantTypes.back().name,
            "; stage 2: ", network.plantTypes.front().name, "”.");
    return concat("Name each corridor by its buses, with = and the number of new circuits if there are several: ",
                  network.stages.size() > 1 ? "“stage 1: 2-6=4, 3-5; stage 2: 4-6=2”." : "“2-6=4, 3-5, 4-6=2”.");
}

std::vector<int> builtOnlyBy(const Run& run, const Run& other, int stage) {
    const auto builtBy = [stage](const Run& own) {
        std::map<std::string, Addition> built;
        for (const Addition& addition : own.plan.value_or(Plan()).additions()) {
            if (addition.stage <= stage) {
                Addition& sum = built[optionLabel(*own.network, addition.option)];
                sum = {stage, addition.option, sum.count + addition.count};
            }
        }
        return built;
    };
    auto theirs = builtBy(other);
    std::vector<int> options;
    for (const auto& [label, sum] : builtBy(run)) {
        if (sum.count > theirs[label].count)
            options.push_back(sum.option);
    }
    std::ranges::sort(options);
    return options;
}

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
        return unitsTable(scheduleTable(network, plan, verdict));
    ResultTable table{{optionColumn(network),
                       {"stage", plan.stages() > 1 ? "Stage" : ""},
                       {"existing", "Existing circuits"},
                       {"circuits", "New circuits"},
                       {"capacity_mw", "Rating of each (MW)"},
                       {"cost", titleWithUnit(plan.stages() > 1 ? "Undiscounted cost" : "Cost", network.costUnit)}}};
    for (const Addition& addition : plan.additions()) {
        const Corridor& corridor = network.corridors[addition.option];
        table.rows.push_back(
            {concat(optionLabel(network, addition.option), corridor.name.empty() ? "" : " ", corridor.name),
             {addition.stage + 1, 0},
             {corridor.existing, 0},
             {addition.count, 0},
             {corridor.capacityMw, 1},
             {corridor.cost * addition.count, 3}});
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
