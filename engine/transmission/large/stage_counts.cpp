#include "engine/transmission/large/stage_counts.h"

namespace gridwright {

double StageCounts::cost(const Problem& problem) const {
    double total = 0;
    for (int project = 0; project < problem.projectCount(); ++project)
        total += built[project] * problem.project(project).cost;
    return total;
}

Move StageCounts::changesFrom(std::span<const int> before) const {
    Move move;
    for (int project = 0; project < countOf(built); ++project) {
        if (const int times = built[project] - before[project]; times != 0)
            move.push_back({project, times});
    }
    return move;
}

std::vector<int> StageCounts::dearestBuilt(const Problem& problem) const {
    std::vector<int> projects;
    for (int project = 0; project < problem.projectCount(); ++project) {
        if (allows({project, -1}))
            projects.push_back(project);
    }
    std::ranges::stable_sort(projects, std::greater(), [&](int project) { return problem.project(project).cost; });
    return projects;
}

std::vector<int> StageCounts::drawBuilt(const Problem& problem, const WatchList& list, int count,
                                        Random& random) const {
    std::vector<int> projects;
    std::vector<double> chances;
    for (int project = 0; project < problem.projectCount(); ++project) {
        if (!allows({project, -1}))
            continue;
        // A corridor without any detour has little to trade with.
        const double share = list.detourShare(project) < 1e-6 ? 0.03 : 1;
        projects.push_back(project);
        chances.push_back((chances.empty() ? 0 : chances.back()) + share * std::sqrt(problem.project(project).cost) +
                          1e-12);
    }
    std::vector<int> drawn(projects.empty() ? 0 : count);
    for (int& project : drawn)
        project = projects[std::ranges::lower_bound(chances, random.uniform() * chances.back()) - chances.begin()];
    return drawn;
}

} // namespace gridwright
