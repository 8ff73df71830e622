#pragma once

#include "engine/model/settings.h"
#include "engine/search/parameters.h"

#include <optional>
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

    /// The planner: takes problem, parameters, seed and stop token from the session, and reports plans to it.
    std::function<void(Session&)> plan;
};

} // namespace gridwright
