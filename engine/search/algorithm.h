#pragma once

#include "engine/model/settings.h"
#include "engine/search/parameters.h"

#include <optional>
#include <span>
#include <vector>

namespace gridwright {

class Session;

/// An algorithm as the registry knows it. Forms, --set and `list` are generated from this.
struct Algorithm {
    std::string name; ///< As in --algorithm.
    std::string title;
    std::string description;
    std::vector<ParameterSpec> parameters;
    bool usesSeed = true;
    std::string whyNotAdequacy; ///< Empty if it can pursue the adequacy objective.
    std::optional<double> defaultTimeLimitSeconds;
    std::string whyNotTotalCost; ///< Empty if it can pursue the total-cost objective.
};

/// An algorithm with its code. One that takes a plain Session can plan any kind of study.
template <class SessionType>
struct Planner {
    Algorithm algorithm;
    /// Takes problem, parameters, seed and stop token from the session, and reports plans to it.
    std::function<void(SessionType&)> plan;
};

/// The planners of one kind of study. A planner for another kind does not compile.
template <class SessionType>
class PlannerList {
public:
    template <class... Sessions>
    explicit PlannerList(const Planner<Sessions>&... planners)
        : algorithms_{planners.algorithm...}, plans_{{planners.algorithm.name, planners.plan}...} {}

    std::span<const Algorithm> algorithms() const { return algorithms_; }
    void plan(const std::string& name, SessionType& session) const { plans_.at(name)(session); }

private:
    std::vector<Algorithm> algorithms_;
    std::map<std::string, std::function<void(SessionType&)>> plans_;
};

} // namespace gridwright
