#include "engine/model/projects.h"

#include "engine/model/names.h"

namespace gridwright {

int projectOf(const Case& network, int corridor) {
    const std::string& transformer = network.corridors[corridor].transformer;
    while (!transformer.empty() && corridor > 0 && network.corridors[corridor - 1].transformer == transformer)
        --corridor;
    return corridor;
}

std::vector<Asset> projectAssets(const Case& network) {
    std::vector<Asset> assets;
    const auto add = [&](ProjectKind kind, const auto& rows, auto isProject) {
        for (int row = 0; row < countOf(rows); ++row) {
            if (isProject(rows[row]))
                assets.push_back({kind, row});
        }
    };
    const auto isCandidate = [](const auto& row) { return row.maxNew > 0; };
    add(ProjectKind::Corridor, network.corridors, [](const Corridor&) { return true; });
    add(ProjectKind::Generator, network.generators, isCandidate);
    add(ProjectKind::Storage, network.storage, isCandidate);
    add(ProjectKind::Link, network.links, isCandidate);
    add(ProjectKind::Uprating, network.corridors, [](const Corridor& row) { return row.uprateMw.has_value(); });
    return assets;
}

int projectCountOf(const Case& network) {
    return countOf(projectAssets(network));
}

std::optional<int> findProject(const Case& network, Asset asset) {
    if (asset.kind == ProjectKind::Corridor)
        return projectOf(network, asset.row);
    const std::vector<Asset> assets = projectAssets(network);
    const auto found = std::ranges::find(assets, asset);
    return found == assets.end() ? std::nullopt : std::optional(static_cast<int>(found - assets.begin()));
}

std::string assetName(const Case& network, Asset asset) {
    std::string name;
    visitRow(network, asset, [&](const auto& row) { name = row.name; });
    return asset.kind == ProjectKind::Uprating && !name.empty() ? name + " uprating" : name;
}

std::string assetLabel(const Case& network, Asset asset) {
    if (asset.kind == ProjectKind::Corridor || asset.kind == ProjectKind::Uprating)
        return projectLabel(network, asset.row) + (asset.kind == ProjectKind::Uprating ? " uprating" : "");
    const std::string name = assetName(network, asset);
    return name.empty() ? concat(nameOf(asset.kind), " ", asset.row + 1) : name;
}

std::vector<int> corridorsOf(const Case& network, int project) {
    std::vector<int> rows;
    for (int row = project; row < countOf(network.corridors) && projectOf(network, row) == project; ++row)
        rows.push_back(row);
    return rows;
}

double projectCost(const Case& network, int project) {
    double cost = 0;
    if (project >= countOf(network.corridors)) {
        const Asset asset = projectAssets(network)[project];
        visitRow(network, asset, [&](const auto& row) { cost = row.cost; });
        return asset.kind == ProjectKind::Uprating ? network.corridors[asset.row].uprateCost : cost;
    }
    for (const int row : corridorsOf(network, project))
        cost += network.corridors[row].cost;
    return cost;
}

std::string projectLabel(const Case& network, int project) {
    if (project >= countOf(network.corridors))
        return assetLabel(network, projectAssets(network)[project]);
    const std::vector<int> rows = corridorsOf(network, project);
    if (rows.size() < 2)
        return network.corridorLabel(project);
    std::string label;
    for (const int row : rows)
        label += (label.empty() ? "" : "-") + network.buses[network.corridors[row].from].label;
    return label;
}

int newCircuits(const Case& network, const Plan& plan, int stage, int corridor) {
    return plan.stages() == 0 ? 0 : plan.builtBy(stage, projectOf(network, corridor));
}

Projects::Projects(const Case& network) : projects_(network.corridors.size()) {
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        const int live = network.isLive(corridor) ? 1 : 0;
        const int number =
            corridors_.emplace_back(Effect{projectOf(network, row), live * corridor.existing, live}).project;
        Project& project = projects_[number];
        project.corridors.push_back(row);
        project.cost += corridor.cost;
        project.least = std::max(project.least, live * corridor.minNew);
        project.most = std::max(project.most, live * corridor.maxNew);
    }
}

void Projects::standingCircuits(const Plan& plan, int stage, std::vector<int>& circuits) const {
    if (stage == 0)
        standingCircuits([&](int project) { return plan.at(0, project); }, circuits);
    else
        standingCircuits([&](int project) { return plan.builtBy(stage, project); }, circuits);
}

void Projects::build(int project, int times, std::span<int> circuits) const {
    for (const int corridor : projects_[project].corridors)
        circuits[corridor] += times * corridors_[corridor].gain;
}

} // namespace gridwright
