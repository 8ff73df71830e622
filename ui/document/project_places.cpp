#include "ui/document/project_places.h"

#include <algorithm>

namespace gridwright {
namespace {

auto selectedRowsOf(ProjectKind kind) {
    return kind == ProjectKind::Generator ? &Selection::generators
           : kind == ProjectKind::Storage ? &Selection::storage
           : kind == ProjectKind::Link    ? &Selection::links
                                          : &Selection::corridors;
}

std::vector<int> projectsBeyondCorridors(const Case& network, const Selection& items, bool upratings) {
    const std::vector<Asset> assets = projectAssets(network);
    std::vector<int> projects;
    for (int project = countOf(network.corridors); project < countOf(assets); ++project) {
        const auto [kind, row] = assets[project];
        if ((kind == ProjectKind::Uprating) == upratings &&
            std::ranges::binary_search(items.*selectedRowsOf(kind), row))
            projects.push_back(project);
    }
    return projects;
}

} // namespace

Selection placeOfProjects(const Case& network, std::span<const int> projects) {
    const auto isCorridor = [&](int project) { return project < countOf(network.corridors); };
    const std::vector<Asset> assets =
        std::ranges::all_of(projects, isCorridor) ? std::vector<Asset>() : projectAssets(network);
    Selection place;
    for (const int project : projects) {
        if (isCorridor(project))
            std::ranges::copy(corridorsOf(network, project), std::back_inserter(place.corridors));
        else if (project < countOf(assets))
            (place.*selectedRowsOf(assets[project].kind)).push_back(assets[project].row);
    }
    for (std::vector<int>* rows : {&place.corridors, &place.generators, &place.storage, &place.links})
        std::ranges::sort(*rows);
    return place;
}

Selection placeOfProject(const Case& network, int project) {
    return placeOfProjects(network, std::span(&project, 1));
}

std::vector<int> unitProjectsIn(const Case& network, const Selection& items) {
    return projectsBeyondCorridors(network, items, false);
}

std::vector<int> upratingsIn(const Case& network, const Selection& items) {
    return projectsBeyondCorridors(network, items, true);
}

} // namespace gridwright
