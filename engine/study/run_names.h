#pragma once

#include "engine/model/names.h"
#include "engine/study/run.h"

namespace gridwright {

template <>
inline std::vector<std::string> namesOf<Status>() {
    return {"optimal", "feasible", "infeasible", "no-plan", "unknown"};
}
template <>
inline std::vector<std::string> namesOf<Ending>() {
    return {"finished", "stopped", "time-limit", "evaluation-limit", "target", "failed"};
}
template <>
inline std::vector<std::string> namesOf<Violation::Kind>() {
    return {"overload", "cut-off", "shortage"};
}
template <>
inline std::vector<std::string> namesOf<ConstructionStep::Action>() {
    return {"add", "remove", "postpone"};
}

} // namespace gridwright
