#include "engine/model/projects.h"

namespace gridwright {

int projectOf(const Case& /*network*/, int corridor) {
    return corridor;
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
        project.least = live * corridor.minNew;
        project.most = live * corridor.maxNew;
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
