#include "engine/model/projects.h"

namespace gridwright {

int projectOf(const Case& network, int corridor) {
    const std::string& transformer = network.corridors[corridor].transformer;
    while (!transformer.empty() && corridor > 0 && network.corridors[corridor - 1].transformer == transformer)
        --corridor;
    return corridor;
}

std::vector<int> corridorsOf(const Case& network, int project) {
    std::vector<int> rows;
    for (int row = project; row < countOf(network.corridors) && projectOf(network, row) == project; ++row)
        rows.push_back(row);
    return rows;
}

double projectCost(const Case& network, int project) {
    double cost = 0;
    for (const int row : corridorsOf(network, project))
        cost += network.corridors[row].cost;
    return cost;
}

std::string projectLabel(const Case& network, int project) {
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
