#include "engine/transmission/exact/box.h"

namespace gridwright {

Box::Box(const Problem& problem) : corridors_(problem.corridorCount()) {
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (const Branch& branch : problem.grid().branches) {
            lower_.push_back(static_cast<std::int8_t>(stage == problem.horizon() ? branch.minNew : 0));
            upper_.push_back(static_cast<std::int8_t>(branch.maxNew));
        }
    }
}

void Box::raise(int cell, int lower) {
    for (; cell < cellCount() && lower_[cell] < lower; cell += corridors_)
        lower_[cell] = static_cast<std::int8_t>(lower);
}

void Box::limit(int cell, int upper) {
    for (; cell >= 0 && upper_[cell] > upper; cell -= corridors_)
        upper_[cell] = static_cast<std::int8_t>(upper);
}

void Box::leastCircuits(const Problem& problem, int stage, std::vector<int>& circuits) const {
    circuits.resize(corridors_);
    for (int corridor = 0; corridor < corridors_; ++corridor)
        circuits[corridor] = problem.branch(corridor).existing + lower_[stage * corridors_ + corridor];
}

double cellCost(const Problem& problem, int cell) {
    const int stage = cell / problem.corridorCount();
    const double nextWeight = stage < problem.horizon() ? problem.weight(stage + 1) : 0;
    return problem.branch(cell % problem.corridorCount()).cost * (problem.weight(stage) - nextWeight);
}

} // namespace gridwright
