#include "engine/model/plan.h"

namespace gridwright {

bool Plan::contains(const Plan& other) const {
    for (int project = 0; project < projects_; ++project) {
        if (total(project) < other.total(project))
            return false;
    }
    return true;
}

std::vector<Addition> Plan::additions() const {
    std::vector<Addition> found;
    for (int stage = 0; stage < stages_; ++stage) {
        for (int project = 0; project < projects_; ++project) {
            if (at(stage, project) != 0)
                found.push_back({stage, project, at(stage, project)});
        }
    }
    return found;
}

} // namespace gridwright
