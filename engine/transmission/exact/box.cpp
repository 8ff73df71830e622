#include "engine/transmission/exact/box.h"

namespace gridwright {

Box::Box(const Problem& problem) : projects_(problem.projectCount()) {
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (const Project& project : problem.projects()) {
            lower_.push_back(static_cast<std::int8_t>(stage == problem.horizon() ? project.least : 0));
            upper_.push_back(static_cast<std::int8_t>(project.most));
        }
    }
}

void Box::raise(int cell, int lower) {
    for (; cell < cellCount() && lower_[cell] < lower; cell += projects_)
        lower_[cell] = static_cast<std::int8_t>(lower);
}

void Box::limit(int cell, int upper) {
    for (; cell >= 0 && upper_[cell] > upper; cell -= projects_)
        upper_[cell] = static_cast<std::int8_t>(upper);
}

void Box::leastCircuits(const Problem& problem, int stage, std::vector<int>& circuits) const {
    problem.projects().standingCircuits([&](int project) { return lower_[stage * projects_ + project]; }, circuits);
}

} // namespace gridwright
