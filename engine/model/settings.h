#pragma once

#include <optional>

namespace gridwright {

enum class Dispatch { Fixed, Reschedule };
enum class Security { None, SingleOutage };
enum class Objective { Cost, Adequacy };

/// The question asked of a case. How it is answered (algorithm, seed, limits) is a RunRequest.
struct Settings {
    Dispatch dispatch = Dispatch::Fixed;
    Security security = Security::None;
    double emergencyFactor = 1; ///< Multiplies every rating during an outage.
    double shedToleranceMw = 0.001;
    std::optional<int> onlyStage; ///< From 0: plan for this stage alone, undiscounted.
    Objective objective = Objective::Cost;
    std::optional<double> budget;
    double growthRate = 0.05; ///< A year, after the horizon; for the adequacy objective.

    /// The tolerance, and a watt for the solvers' rounding.
    double allowedSheddingMw() const { return shedToleranceMw + 1e-6; }

    bool operator==(const Settings&) const = default;
};

/// Adequacy is counted up to here, since a network of unrated lines never overloads.
inline constexpr int mostAdequateYears = 100;

} // namespace gridwright
