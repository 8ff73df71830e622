#include "engine/study/plan_maps.h"

#include "engine/model/bus_filter.h"
#include "engine/model/parallels.h"
#include "engine/model/projects.h"

#include <tuple>
#include <utility>

namespace gridwright {
namespace {

constexpr int usualMostMaps = 12;
constexpr int mostMapsOfAreas = 30;
/// A drawing adds the buses at the far ends of their lines, which about doubles these.
constexpr int mostBusesOfAPlace = 24;
constexpr int leastBusesOfAPlace = 8;
constexpr int mostStepsBetweenProjects = 3;

class MapChooser {
public:
    MapChooser(const Case& network, std::span<const PlannedProject> projects)
        : network_(network), projects_(projects), neighbours_(network.buses.size()) {
        const auto join = [&](const Corridor& own) {
            neighbours_[own.from].insert(own.to);
            neighbours_[own.to].insert(own.from);
        };
        for (const Corridor& corridor : network.corridors) {
            if (corridor.existing > 0 && network.isLive(corridor))
                join(corridor);
        }
        for (const PlannedProject& project : projects) {
            for (const int row : corridorsOf(network, project.addition.project))
                join(network.corridors[row]);
        }
    }

    /// A tie belongs to the area of its first bus.
    const std::string& areaOf(int place) const { return network_.buses[projects_[place].buses.front()].area; }

    /// `waiting` are the projects of one area, the costliest first.
    std::vector<PlanMap> mapsOfArea(std::vector<int> waiting) const {
        const std::string& area = areaOf(waiting.front());
        std::set<int> buses;
        for (int bus = 0; bus < countOf(network_.buses); ++bus) {
            if (network_.buses[bus].area == area)
                buses.insert(bus);
        }
        if (!area.empty() && countOf(buses) <= mostBusesOnAMap) {
            for (const int place : waiting)
                addEnds(buses, place);
            return {{"Area " + area, {buses.begin(), buses.end()}, groupOf(projects_, waiting), true}};
        }
        std::vector<PlanMap> maps;
        while (!waiting.empty()) {
            maps.push_back(takePlace(waiting));
            maps.back().title.insert(0, area.empty() ? "Around " : "Area " + area + ", around ");
        }
        std::ranges::stable_sort(maps, std::greater(), [](const PlanMap& own) { return own.built.cost; });
        return maps;
    }

private:
    void addEnds(std::set<int>& buses, int place) const {
        buses.insert(projects_[place].buses.begin(), projects_[place].buses.end());
    }

    /// The buses within a few corridors of those given, nearest first, each with the one from which it is reached.
    std::vector<std::pair<int, int>> surroundings(const std::set<int>& buses) const {
        std::vector<std::pair<int, int>> reached;
        reached.reserve(buses.size());
        for (const int bus : buses)
            reached.emplace_back(bus, bus);
        std::set<int> seen = buses;
        for (int step = 0, next = 0; step < mostStepsBetweenProjects; ++step) {
            for (const int end = countOf(reached); next < end; ++next) {
                const int bus = reached[next].first;
                for (const int neighbour : neighbours_[bus]) {
                    if (seen.insert(neighbour).second)
                        reached.emplace_back(neighbour, bus);
                }
            }
        }
        return reached;
    }

    /// Adds the way to the nearest waiting project, and takes that project from the list.
    std::optional<int> takeNearest(std::set<int>& buses, std::vector<int>& waiting) const {
        const std::vector<std::pair<int, int>> reached = surroundings(buses);
        const std::map<int, int> earlier(reached.begin(), reached.end());
        for (const std::pair<int, int>& way : reached) {
            const auto found = std::ranges::find_if(
                waiting, [&](int place) { return std::ranges::count(projects_[place].buses, way.first) > 0; });
            if (found == waiting.end())
                continue;
            for (int bus = way.first; buses.insert(bus).second;)
                bus = earlier.at(bus);
            const int place = *found;
            waiting.erase(found);
            return place;
        }
        return std::nullopt;
    }

    /// Begins with the first waiting project, and takes in those that lie near.
    PlanMap takePlace(std::vector<int>& waiting) const {
        std::vector<int> members;
        std::set<int> buses;
        std::optional<int> place = waiting.front();
        waiting.erase(waiting.begin());
        for (; place; place = countOf(buses) < mostBusesOfAPlace ? takeNearest(buses, waiting) : std::nullopt) {
            members.push_back(*place);
            addEnds(buses, *place);
        }
        for (const auto& [bus, earlier] : surroundings(buses)) {
            if (countOf(buses) < leastBusesOfAPlace)
                buses.insert(bus);
        }
        // The drawing shows every addition between its buses, so those must count as its own.
        std::erase_if(waiting, [&](int other) {
            std::set<int> ends;
            addEnds(ends, other);
            const bool isInside = std::ranges::includes(buses, ends);
            if (isInside)
                members.push_back(other);
            return isInside;
        });
        const Bus& centre = network_.buses[projects_[members.front()].buses.front()];
        return {centre.name.empty() ? "bus " + centre.label : centre.name,
                {buses.begin(), buses.end()},
                groupOf(projects_, members)};
    }

    const Case& network_;
    std::span<const PlannedProject> projects_;
    std::vector<std::set<int>> neighbours_;
};

} // namespace

std::vector<PlanMap> planMaps(const Case& network, std::span<const PlannedProject> projects) {
    const MapChooser chooser(network, projects);
    auto areas = groupedBy(costliestFirst(projects), [&](int place) { return chooser.areaOf(place); });
    std::ranges::sort(areas, isLabelBefore,
                      [&](const std::vector<int>& own) -> std::string_view { return chooser.areaOf(own.front()); });
    std::vector<PlanMap> maps;
    std::vector<std::tuple<bool, double, int>> claims; // The first map of an area goes before any second one.
    for (const std::vector<int>& area : areas) {
        for (bool isFirst = true; PlanMap & map : chooser.mapsOfArea(area)) {
            claims.emplace_back(!std::exchange(isFirst, false), -map.built.cost, countOf(maps));
            maps.push_back(std::move(map));
        }
    }
    std::ranges::sort(claims);
    claims.resize(std::min(countOf(claims), std::clamp(countOf(areas), usualMostMaps, mostMapsOfAreas)));
    std::ranges::sort(claims, {}, [](const auto& claim) { return std::get<int>(claim); });
    std::vector<PlanMap> kept(claims.size());
    std::ranges::transform(claims, kept.begin(), [&](const auto& claim) { return maps[std::get<int>(claim)]; });
    return kept;
}

} // namespace gridwright
