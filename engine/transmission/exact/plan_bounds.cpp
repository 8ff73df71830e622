#include "engine/transmission/exact/plan_bounds.h"

namespace gridwright {

PlanBounds::PlanBounds(const Problem& problem) : projects_(problem.projectCount()) {
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (const Project& project : problem.projects()) {
            lower_.push_back(static_cast<std::int8_t>(stage == problem.horizon() ? project.least : 0));
            upper_.push_back(static_cast<std::int8_t>(project.most));
        }
    }
}

void PlanBounds::raise(int variable, int lower) {
    for (; variable < variableCount() && lower_[variable] < lower; variable += projects_)
        lower_[variable] = static_cast<std::int8_t>(lower);
}

void PlanBounds::limit(int variable, int upper) {
    for (; variable >= 0 && upper_[variable] > upper; variable -= projects_)
        upper_[variable] = static_cast<std::int8_t>(upper);
}

void PlanBounds::leastCircuits(const Problem& problem, int stage, std::vector<int>& circuits) const {
    problem.projects().standingCircuits([&](int project) { return lower_[stage * projects_ + project]; }, circuits);
}

} // namespace gridwright
