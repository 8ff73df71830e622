#pragma once

#include "engine/model/projects.h"
#include "ui/diagram/scene.h"

#include <map>

namespace gridwright::diagram {

/// The generators, stores, links and upratings that a scene's plan has built by the stage shown.
class AddedAssets {
public:
    explicit AddedAssets(const Scene& scene) {
        const Plan* plan = scene.overlay.plan.get();
        const int corridors = countOf(scene.network->corridors);
        if (!plan || plan->projects() <= corridors)
            return;
        const std::vector<Asset> assets = projectAssets(*scene.network);
        if (plan->projects() != countOf(assets))
            return;
        for (int project = corridors; project < plan->projects(); ++project)
            counts_[{assets[project].kind, assets[project].row}] =
                plan->builtBy(std::min(scene.stage, plan->stages() - 1), project);
    }

    int count(ProjectKind kind, int row) const {
        const auto found = counts_.find({kind, row});
        return found == counts_.end() ? 0 : found->second;
    }

private:
    std::map<std::pair<ProjectKind, int>, int> counts_;
};

} // namespace gridwright::diagram
