#include "engine/model/plan.h"

namespace gridwright {

bool Plan::contains(const Plan& other) const {
    for (int option = 0; option < options_; ++option) {
        if (total(option) < other.total(option))
            return false;
    }
    return true;
}

std::vector<Addition> Plan::additions() const {
    std::vector<Addition> found;
    for (int stage = 0; stage < stages_; ++stage) {
        for (int option = 0; option < options_; ++option) {
            if (at(stage, option) != 0)
                found.push_back({stage, option, at(stage, option)});
        }
    }
    return found;
}

} // namespace gridwright
