#include "engine/study/project_list.h"

#include "engine/model/bus_filter.h"
#include "engine/model/names.h"
#include "engine/model/parallels.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/study_kind.h"
#include "engine/study/violation_wording.h"

#include <array>

namespace gridwright {
namespace {

constexpr std::string_view betweenEnds = " – ";

/// The real buses that a project joins: those of a transformer's windings, without its star point.
std::vector<int> terminalsOf(const Case& network, int project) {
    if (project >= countOf(network.corridors))
        return assetBuses(network, projectAssets(network)[project]);
    const std::vector<int> rows = corridorsOf(network, project);
    if (rows.size() < 2)
        return {network.corridors[project].from, network.corridors[project].to};
    std::vector<int> buses(rows.size());
    std::ranges::transform(rows, buses.begin(), [&](int row) { return network.corridors[row].from; });
    return buses;
}

std::string joinedOnce(std::vector<std::string> parts, std::string_view separator) {
    parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
    std::string text;
    for (const std::string& part : parts)
        text += concat(text.empty() ? "" : separator, part);
    return text;
}

std::set<int> terminalSet(const Case& network, int project) {
    const std::vector<int> buses = terminalsOf(network, project);
    return {buses.begin(), buses.end()};
}

std::map<std::set<int>, int> existingCircuitsByTerminals(const Case& network) {
    std::map<std::set<int>, int> circuits;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        if (const Corridor& own = network.corridors[row]; network.isLive(own) && projectOf(network, row) == row)
            circuits[terminalSet(network, row)] += own.existing;
    }
    return circuits;
}

void addMember(ProjectGroup& group, std::span<const PlannedProject> projects, int place) {
    const PlannedProject& project = projects[place];
    group.members.push_back(place);
    group.circuits += project.addition.count;
    group.circuitKm += project.addition.count * project.lengthKm.value_or(0);
    group.cost += project.cost;
    group.lacksLengths = group.lacksLengths || project.lacksLength();
}

/// Groups are ordered by rank, and then by title.
struct Heading {
    double rank = 0;
    std::string title;
};

Heading areaHeading(const Case& network, const PlannedProject& project) {
    const std::string& area = project.facts.area;
    if (area.empty())
        return {2, "No area"};
    const bool isInside = std::ranges::any_of(terminalsOf(network, project.addition.project),
                                              [&](int bus) { return network.buses[bus].area == area; });
    return isInside ? Heading{0, "Area " + area} : Heading{1, "Between areas"};
}

Heading needHeading(const std::optional<Driver>& driver) {
    if (!driver)
        return {5, "Not examined"};
    if (!driver->violation)
        return driver->required ? Heading{3, "Required by the case"} : Heading{4, "Not needed in full"};
    switch (driver->violation->kind) {
    case Violation::Kind::Overload:
        return {0, "Against an overload"};
    case Violation::Kind::CutOff:
        return driver->violation->mw < 0 ? Heading{1, "To keep generation connected"}
                                         : Heading{1, "To keep load connected"};
    case Violation::Kind::Shortage:
        break;
    }
    return {2, "To balance generation and load"};
}

Heading headingOf(const Case& network, const PlannedProject& project, ProjectGrouping by) {
    switch (by) {
    case ProjectGrouping::Area:
        return areaHeading(network, project);
    case ProjectGrouping::Voltage:
        return {-project.facts.kv, project.facts.kv > 0 ? concat(project.facts.kv, " kV") : "No stated voltage"};
    case ProjectGrouping::Stage: {
        const std::optional<double> year = network.stages[project.addition.stage].year;
        return {0, concat("Stage ", project.addition.stage + 1, year ? concat(" (", *year, ")") : "")};
    }
    case ProjectGrouping::Need:
        return needHeading(project.driver);
    case ProjectGrouping::Kind:
        break;
    }
    constexpr int kindsOfCorridor = 3;
    return {static_cast<double>(project.isCircuit() ? static_cast<int>(project.facts.kind)
                                                    : kindsOfCorridor + static_cast<int>(project.asset.kind)),
            project.kind};
}

const char* unitNoun(ProjectKind kind) {
    constexpr std::array nouns{"circuit", "generator", "store", "DC link", "uprating"};
    return nouns.at(static_cast<std::size_t>(kind));
}

/// Of one unit. A generator's is its highest in any stage and scenario.
std::optional<double> unitMwOf(const Case& network, Asset asset) {
    switch (asset.kind) {
    case ProjectKind::Generator: {
        const Generator& own = network.generators[asset.row];
        const Profile& mw = own.maxMw.empty() ? own.scheduledMw : own.maxMw;
        return mw.empty() ? 0 : std::ranges::max(mw);
    }
    case ProjectKind::Storage:
        return network.storage[asset.row].powerMw;
    case ProjectKind::Link:
        return network.links[asset.row].capacityMw;
    case ProjectKind::Uprating:
        return network.corridors[asset.row].uprateMw;
    case ProjectKind::Corridor:
        break;
    }
    return network.corridors[asset.row].capacityMw;
}

} // namespace

bool offersOnlyCircuits(const Case& network) {
    return projectCountOf(network) == countOf(network.corridors);
}

bool buildsOnlyCircuits(const Case& network, const Plan& plan) {
    for (int project = countOf(network.corridors); project < plan.projects(); ++project) {
        if (plan.total(project) > 0)
            return false;
    }
    return true;
}

std::vector<int> assetBuses(const Case& network, Asset asset) {
    if (asset.kind == ProjectKind::Generator || asset.kind == ProjectKind::Storage)
        return {asset.kind == ProjectKind::Storage ? network.storage[asset.row].bus
                                                   : network.generators[asset.row].bus};
    if (asset.kind == ProjectKind::Link)
        return {network.links[asset.row].from, network.links[asset.row].to};
    std::vector<int> buses;
    for (const int row : corridorsOf(network, projectOf(network, asset.row)))
        buses.insert(buses.end(), {network.corridors[row].from, network.corridors[row].to});
    return buses;
}

std::string assetDetail(const Case& network, Asset asset) {
    const std::vector<int> buses = assetBuses(network, asset);
    const std::string& bus = network.buses[buses.front()].label;
    const double mw = unitMwOf(network, asset).value_or(0);
    switch (asset.kind) {
    case ProjectKind::Generator: {
        const std::string& fuel = network.generators[asset.row].fuel;
        return concat(fuel.empty() ? "generator" : fuel, ", ", mw, " MW at bus ", bus);
    }
    case ProjectKind::Storage:
        return concat("storage, ", mw, " MW and ", network.storage[asset.row].energyMwh, " MWh at bus ", bus);
    case ProjectKind::Link:
        return concat("DC link ", bus, "-", network.buses[buses.back()].label, ", ", mw, " MW");
    case ProjectKind::Uprating:
        return concat("from ", network.corridors[asset.row].capacityMw.value_or(0), " to ", mw, " MW a circuit");
    case ProjectKind::Corridor:
        break;
    }
    return "";
}

CorridorFacts factsOf(const Case& network, int corridor) {
    const bool isCorridor = corridor < countOf(network.corridors);
    if (const Asset asset = isCorridor ? Asset() : projectAssets(network)[corridor];
        asset.kind == ProjectKind::Uprating)
        return factsOf(network, asset.row);
    const int project = isCorridor ? projectOf(network, corridor) : corridor;
    std::vector<std::string> names;
    std::vector<std::string> areas;
    std::vector<double> voltagesKv;
    bool isNamed = false;
    for (const int terminal : terminalsOf(network, project)) {
        const Bus& bus = network.buses[terminal];
        isNamed = isNamed || (!bus.name.empty() && bus.name != bus.label);
        names.push_back(bus.name.empty() ? bus.label : bus.name);
        voltagesKv.push_back(bus.baseKv.value_or(0));
        if (!bus.area.empty())
            areas.push_back(bus.area);
    }
    std::ranges::sort(areas, isLabelBefore);
    std::ranges::sort(voltagesKv, std::greater());
    std::vector<std::string> levels(voltagesKv.size());
    std::ranges::transform(voltagesKv, levels.begin(), toText<double>);
    const std::string own = isCorridor ? network.corridors[project].name : "";
    return {.name = isCorridor && own.empty() && isNamed ? joinedOnce(names, betweenEnds) : own,
            .kind = isCorridor ? network.corridorKind(project) : CorridorKind::Line,
            .kv = std::max(voltagesKv.front(), 0.0),
            .lowKv = std::max(voltagesKv.back(), 0.0),
            .voltage = voltagesKv.back() > 0 ? joinedOnce(levels, "/") : "",
            .area = joinedOnce(areas, betweenEnds)};
}

std::vector<PlannedProject> listProjects(const Case& network, const Settings& settings, const Plan& plan,
                                         const Verdict& verdict) {
    const ProjectLabels labelOf = transmissionKind().projectLabels(network);
    auto existing = existingCircuitsByTerminals(network);
    std::vector<PlannedProject> projects;
    const std::vector<Asset> assets = projectAssets(network);
    for (const Addition& addition : plan.additions()) {
        const Asset asset = assets[addition.project];
        PlannedProject project{.addition = addition,
                               .label = labelOf(addition.project),
                               .facts = factsOf(network, addition.project),
                               .ratingMw = unitMwOf(network, asset),
                               .cost = addition.count * projectCost(network, addition.project),
                               .asset = asset,
                               .buses = assetBuses(network, asset),
                               .detail = assetDetail(network, asset)};
        if (project.isCircuit()) {
            const std::optional<double> km = network.corridors[asset.row].lengthKm;
            project.lengthKm = km.value_or(0) > 0 ? km : std::nullopt;
            project.existing = existing[terminalSet(network, addition.project)];
            project.kind = concat(project.existing > 0 ? "Parallel " : "New ", nameOf(project.facts.kind));
        } else {
            visitRow(network, asset, [&](const auto& row) { project.existing = row.existing; });
            project.kind = asset.kind == ProjectKind::Uprating ? "Uprating" : concat("New ", unitNoun(asset.kind));
        }
        if (const Driver* driver = driverOf(verdict, addition)) {
            project.driver = *driver;
            project.reason = driverInWords(network, settings, *driver);
            project.briefReason = driverInBrief(network, *driver);
        }
        projects.push_back(std::move(project));
    }
    return projects;
}

std::vector<ProjectGroup> subtotals(const Case& network, std::span<const PlannedProject> projects, ProjectGrouping by) {
    const auto isBefore = [](const Heading& a, const Heading& b) {
        return a.rank != b.rank ? a.rank < b.rank : isLabelBefore(a.title, b.title);
    };
    std::map<Heading, ProjectGroup, decltype(isBefore)> byHeading;
    for (int place = 0; place < countOf(projects); ++place)
        addMember(byHeading[headingOf(network, projects[place], by)], projects, place);
    std::vector<ProjectGroup> groups;
    for (auto& [heading, group] : byHeading) {
        group.title = heading.title;
        groups.push_back(std::move(group));
    }
    return groups;
}

ProjectGroup totalOf(std::span<const PlannedProject> projects) {
    ProjectGroup total{.title = "Total"};
    for (int place = 0; place < countOf(projects); ++place)
        addMember(total, projects, place);
    return total;
}

ProjectGroup groupOf(std::span<const PlannedProject> projects, std::span<const int> places) {
    ProjectGroup group;
    for (const int place : places)
        addMember(group, projects, place);
    return group;
}

std::vector<int> costliestFirst(std::span<const PlannedProject> projects) {
    std::vector<int> places = totalOf(projects).members;
    std::ranges::stable_sort(places, std::greater(), [&](int place) { return projects[place].cost; });
    return places;
}

std::string projectsInWords(std::span<const PlannedProject> projects) {
    std::vector<std::string> parts;
    for (const CorridorKind kind : {CorridorKind::Line, CorridorKind::Transformer, CorridorKind::Tie}) {
        ProjectGroup group;
        for (int place = 0; place < countOf(projects); ++place) {
            if (projects[place].isCircuit() && projects[place].facts.kind == kind)
                addMember(group, projects, place);
        }
        const bool isMeasured = kind == CorridorKind::Line && !group.lacksLengths;
        if (group.circuits > 0)
            parts.push_back(concat(countInWords(group.circuits, nameOf(kind)),
                                   isMeasured ? concat(" (", formatNumber(group.circuitKm, 0), " km)") : ""));
    }
    for (const ProjectKind kind :
         {ProjectKind::Uprating, ProjectKind::Link, ProjectKind::Generator, ProjectKind::Storage}) {
        int units = 0;
        for (const PlannedProject& own : projects)
            units += own.asset.kind == kind ? own.addition.count : 0;
        if (units > 0)
            parts.push_back(countInWords(units, unitNoun(kind)));
    }
    return parts.empty() ? "nothing" : listInWords(parts);
}

} // namespace gridwright
