#pragma once

#include <optional>
#include <vector>

namespace gridwright {

struct FractionalCircuits {
    int corridor = 0;
    double circuits = 0;

    bool operator==(const FractionalCircuits&) const = default;
};

/// One row of the table that the VGS paper prints.
struct ConstructionStep {
    enum class Action { Add, Remove, Postpone };

    Action action = Action::Add;
    int stage = 0;
    int corridor = 0;
    std::optional<int> outage;                  ///< The outage that the LP was solved for.
    std::vector<FractionalCircuits> fractional; ///< The LP's solution, for an addition.
    double relaxedCost = 0;                     ///< The LP's objective, for an addition.
    double costSoFar = 0;                       ///< After this step.

    bool operator==(const ConstructionStep&) const = default;
};

} // namespace gridwright
