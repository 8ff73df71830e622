#include "engine/study/project_list.h"

#include "engine/model/bus_filter.h"
#include "engine/model/names.h"
#include "engine/model/parallels.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/study_kind.h"
#include "engine/study/violation_wording.h"

namespace gridwright {
namespace {

constexpr std::string_view betweenEnds = " – ";

/// The real buses that a project joins: those of a transformer's windings, without its star point.
std::vector<int> terminalsOf(const Case& network, int project) {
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
    group.lacksLengths = group.lacksLengths || (project.facts.kind == CorridorKind::Line && !project.lengthKm);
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
    return {static_cast<double>(project.facts.kind), project.kind};
}

} // namespace

CorridorFacts factsOf(const Case& network, int corridor) {
    const int project = projectOf(network, corridor);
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
    const std::string& own = network.corridors[project].name;
    return {.name = own.empty() && isNamed ? joinedOnce(names, betweenEnds) : own,
            .kind = network.corridorKind(project),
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
    for (const Addition& addition : plan.additions()) {
        const Corridor& corridor = network.corridors[addition.project];
        PlannedProject project{.addition = addition,
                               .label = labelOf(addition.project),
                               .facts = factsOf(network, addition.project),
                               .existing = existing[terminalSet(network, addition.project)],
                               .ratingMw = corridor.capacityMw,
                               .lengthKm = corridor.lengthKm.value_or(0) > 0 ? corridor.lengthKm : std::nullopt,
                               .cost = addition.count * projectCost(network, addition.project)};
        project.kind = concat(project.existing > 0 ? "Parallel " : "New ", nameOf(project.facts.kind));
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
            if (projects[place].facts.kind == kind)
                addMember(group, projects, place);
        }
        const bool isMeasured = kind == CorridorKind::Line && !group.lacksLengths;
        if (group.circuits > 0)
            parts.push_back(concat(countInWords(group.circuits, nameOf(kind)),
                                   isMeasured ? concat(" (", formatNumber(group.circuitKm, 0), " km)") : ""));
    }
    return parts.empty() ? "nothing" : listInWords(parts);
}

} // namespace gridwright
