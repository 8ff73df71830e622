#include "engine/report/grid_tables.h"

#include "engine/model/bus_filter.h"
#include "engine/model/names.h"
#include "engine/study/wording.h"

#include <cmath>

namespace gridwright {
namespace {

bool hasLengths(std::span<const PlannedProject> projects) {
    return std::ranges::any_of(projects, [](const PlannedProject& own) { return own.lengthKm.has_value(); });
}

/// Most projects of a large plan are parallel ones, so only the others say what they are.
std::string kindInLines(const PlannedProject& project) {
    if (!project.isCircuit())
        return project.detail;
    std::string text = project.existing > 0 ? nameOf(project.facts.kind) : "new " + nameOf(project.facts.kind);
    text.front() = static_cast<char>(std::toupper(text.front()));
    return concat(text, project.facts.voltage.empty() ? "" : concat("\n", project.facts.voltage, " kV"),
                  project.lengthKm ? concat("\n", formatNumber(*project.lengthKm, 1), " km") : "");
}

ResultColumn undiscountedCostColumn(const Case& network) {
    return {"", titleWithUnit(network.stages.size() > 1 ? "Undiscounted cost" : "Cost", network.costUnit)};
}

ResultCell lengthCell(double km) {
    return {km > 0 ? std::optional(km) : std::nullopt, 0};
}

/// Keeps the order of those that stay.
void mergeCheapest(std::vector<ProjectGroup>& groups, std::span<const PlannedProject> projects, int most) {
    if (countOf(groups) <= most)
        return;
    std::vector<int> others;
    while (countOf(groups) >= most) {
        const auto cheapest = std::ranges::min_element(groups, {}, &ProjectGroup::cost);
        others.insert(others.end(), cheapest->members.begin(), cheapest->members.end());
        groups.erase(cheapest);
    }
    groups.emplace_back(groupOf(projects, others)).title = "Others";
}

ProjectGrouping mostTellingGrouping(const Case& network) {
    if (network.stages.size() > 1)
        return ProjectGrouping::Stage;
    if (areasOf(network).size() > 1)
        return ProjectGrouping::Area;
    return voltageLevelsOf(network).empty() ? ProjectGrouping::Kind : ProjectGrouping::Voltage;
}

/// The outage's name, and the scenario where there are several.
std::string causeOf(const Case& network, const Strain& strain) {
    if (!strain.worst)
        return "";
    const Situation& situation = strain.worstIn;
    std::string outage = situation.outage ? outageName(network, *situation.outage) : "";
    if (network.scenarios.size() < 2)
        return outage;
    return concat(outage, outage.empty() ? "" : ", ", "scenario ", network.scenarios[situation.scenario].name);
}

/// For files: circuits, both loadings, and the outage and scenario of the worst.
void addStrainCells(std::vector<ResultCell>& cells, const Case& network, const Strain& strain) {
    const Situation& situation = strain.worstIn;
    cells.insert(cells.end(), {{strain.circuits, 0},
                               {strain.ratingMw, 1},
                               percentCell(strain.intact, 1),
                               percentCell(strain.worst, 1),
                               situation.outage ? outageName(network, *situation.outage) : "",
                               strain.worst ? network.scenarios[situation.scenario].name : ""});
}

/// "95 → 60", or one text if the plan leaves it as it is.
std::string changeInWords(const std::string& before, const std::string& after) {
    return before == after || before.empty() ? after : concat(before, " → ", after);
}

} // namespace

std::string labelWithName(const std::string& label, const CorridorFacts& facts) {
    return facts.name.empty() ? label : concat(label, " (", facts.name, ")");
}

std::string voltageInWords(const CorridorFacts& facts) {
    const bool isLine = facts.kind == CorridorKind::Line;
    if (facts.voltage.empty())
        return isLine ? "" : nameOf(facts.kind);
    return concat(facts.voltage, " kV", isLine ? "" : " " + nameOf(facts.kind));
}

AccentedTable subtotalsTable(const Case& network, std::span<const PlannedProject> projects, ProjectGrouping by,
                             int most) {
    const std::array titles{"Area", "Voltage", "Stage", "Kind", "Needed"};
    ResultTable table{{{"", titles.at(static_cast<std::size_t>(by)), "", false},
                       {"", "Projects"},
                       {"", std::ranges::all_of(projects, &PlannedProject::isCircuit) ? "Circuits" : "Units"},
                       {"", hasLengths(projects) && std::ranges::none_of(projects, &PlannedProject::lacksLength)
                                ? "Circuit length (km)"
                                : ""},
                       undiscountedCostColumn(network),
                       {"", "Share (%)"}}};
    std::vector<ProjectGroup> groups = subtotals(network, projects, by);
    mergeCheapest(groups, projects, most);
    const ProjectGroup& total = groups.emplace_back(totalOf(projects));
    for (const ProjectGroup& own : groups)
        table.rows.push_back({own.title,
                              {countOf(own.members), 0},
                              {own.circuits, 0},
                              lengthCell(own.wholeKm()),
                              {own.cost, 3},
                              percentCell(total.cost > 0 ? std::optional(own.cost / total.cost) : std::nullopt, 0)});
    return {table, {countOf(groups) - 1}};
}

AccentedTable projectsTable(const Case& network, const PlanExamination& found) {
    const std::vector<PlannedProject>& projects = found.projects;
    std::vector<std::string> mapOf(projects.size());
    for (int map = 0; map < countOf(found.maps); ++map) {
        for (const int place : found.maps[map].built.members)
            mapOf[place] = toText(map + 1);
    }
    const bool hasReasons =
        std::ranges::any_of(projects, [](const PlannedProject& own) { return own.driver.has_value(); });
    AccentedTable list{{{{"", "Project", "", false},
                         {"", "Kind", "", false},
                         {"", "Adds"},
                         undiscountedCostColumn(network),
                         {"", found.maps.empty() ? "" : "Map"},
                         {"", hasReasons ? "With one circuit fewer" : "", "", false}}}};
    auto& rows = list.table.rows;
    const auto addSum = [&](const ProjectGroup& group) {
        list.accented.insert(countOf(rows));
        rows.push_back({group.title, {}, {group.circuits, 0}, {group.cost, 3}, {}, {}});
    };
    for (ProjectGroup& group : subtotals(network, projects, mostTellingGrouping(network))) {
        addSum(group);
        std::ranges::stable_sort(group.members, std::greater(), [&](int place) { return projects[place].cost; });
        for (const int place : group.members) {
            const PlannedProject& own = projects[place];
            rows.push_back({concat(own.label, own.facts.name.empty() ? "" : "\n", own.facts.name),
                            kindInLines(own),
                            {own.addition.count, 0},
                            {own.cost, 3},
                            mapOf[place],
                            own.briefReason});
        }
    }
    addSum(totalOf(projects));
    return list;
}

ResultTable loadingsTable(const Case& network, const CorridorLoadings& loadings, int most) {
    const bool varies = loadings.hasOutages || network.scenarios.size() > 1;
    const bool hasEmergency = loadings.hasEmergencyRatings();
    const auto titleIf = [](bool isShown, const char* title) { return isShown ? title : ""; };
    ResultTable table{{{"", "Corridor", "", false},
                       {"", "Rating (MW)", "", true, true},
                       {"", titleIf(hasEmergency, "Emergency (MW)"), "", true, true},
                       {"", titleIf(loadings.hasOutages || !varies, "Intact (%)"), "", true, true},
                       {"", titleIf(varies, loadings.hasPlan ? "Worst before (%)" : "Worst (%)")},
                       {"", titleIf(varies, loadings.hasOutages ? "Outage" : "In"), "", false},
                       {"", titleIf(varies && loadings.hasPlan, "Worst after (%)")},
                       {"", titleIf(varies && loadings.hasPlan, loadings.hasOutages ? "Outage" : "In"), "", false}}};
    for (const char* key :
         {"corridor", "name", "kv", "kind", "area", "circuits_before", "rating_before_mw", "intact_loading_before",
          "worst_loading_before", "worst_outage_before", "worst_scenario_before", "circuits", "rating_mw",
          "intact_loading", "worst_loading", "worst_outage", "worst_scenario"})
        table.columns.push_back({key});
    for (const auto& [rows, before, after] :
         std::span(loadings.corridors).first(std::min(countOf(loadings.corridors), most))) {
        const std::string label = branchLabel(network, rows.front());
        const CorridorFacts facts = factsOf(network, rows.front());
        const Strain& rated = before.ratingMw ? before : after;
        const std::string kind = facts.voltage.empty() ? "" : facts.voltage + " kV";
        std::vector<ResultCell>& cells = table.rows.emplace_back(std::vector<ResultCell>{
            concat(label, kind.empty() ? "" : ", ", kind, facts.name.empty() ? "" : "\n", facts.name),
            ResultCell(rated.ratingMw, 1), ResultCell(rated.emergencyMw, 1),
            changeInWords(percentCell(before.intact, 0).text, percentCell(after.intact, 0).text),
            percentCell(before.worst, 1), causeOf(network, before), percentCell(after.worst, 1),
            causeOf(network, after), label, facts.name,
            ResultCell(facts.kv > 0 ? std::optional(facts.kv) : std::nullopt, 3), nameOf(facts.kind), facts.area});
        addStrainCells(cells, network, before);
        addStrainCells(cells, network, after);
    }
    return table;
}

ResultTable transfersTable(const Case& network, const Situation& situation, std::span<const AreaTransfer> before,
                           std::span<const AreaTransfer> after) {
    ResultTable table{{{"stage"},
                       {"scenario"},
                       {"from_area", "From area", "", false},
                       {"to_area", "To area", "", false},
                       {"flow_before_mw", "Before the plan (MW)"},
                       {"flow_mw", "Flow (MW)"},
                       {"circuits", "Circuits"},
                       {"rating_mw", "Sum of ratings (MW)"},
                       {"peak_loading", "Highest loading (%)"}}};
    for (const AreaTransfer& own : after) {
        const auto earlier = std::ranges::find_if(
            before, [&](const AreaTransfer& other) { return other.from == own.from && other.to == own.to; });
        const bool isReversed = own.flowMw < 0;
        const double beforeMw = earlier == before.end() ? 0 : earlier->flowMw;
        const std::string second = own.to.empty() ? "(none)" : own.to;
        table.rows.push_back({{situation.stage + 1, 0},
                              network.scenarios[situation.scenario].name,
                              isReversed ? second : own.from,
                              isReversed ? own.from : second,
                              {isReversed ? 0 - beforeMw : beforeMw, 1},
                              {std::abs(own.flowMw), 1},
                              {own.circuits, 0},
                              {own.ratingMw, 1},
                              percentCell(own.peakLoading, 1)});
    }
    return table;
}

} // namespace gridwright
