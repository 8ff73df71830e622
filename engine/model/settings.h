#pragma once

#include <optional>

namespace gridwright {

enum class Dispatch { Fixed, Reschedule };
enum class Security { None, SingleOutage };
enum class Objective {
    Cost,      ///< The least investment that serves the peak.
    Adequacy,  ///< The most years of growth within a budget.
    TotalCost, ///< The least charge on the investment plus operating cost over the hours.
};
/// Which corridors lose a circuit under N-1. The listed contingencies are studied in every case.
enum class Outages {
    All,    ///< Each whose `outage` is set.
    Meshed, ///< Those, less the ones whose single circuit is the only link to a part of the existing network.
    Listed, ///< None.
};
enum class Redispatch {
    Corrective, ///< A new dispatch after each outage.
    Preventive, ///< One dispatch that holds in all.
};
/// Who takes the difference between schedule and load, with fixed dispatch.
enum class Slack { Reference, Distributed };

/// The question asked of a case. How it is answered (algorithm, seed, limits) is a RunRequest.
struct Settings {
    Dispatch dispatch = Dispatch::Fixed;
    Security security = Security::None;
    double emergencyFactor = 1; ///< During an outage, it multiplies each rating that has no emergency rating.
    double shedToleranceMw = 0.001;
    std::optional<int> onlyStage; ///< From 0: plan for this stage alone, undiscounted.
    Objective objective = Objective::Cost;
    std::optional<double> budget;
    double growthRate = 0.05; ///< A year, after the horizon; for the adequacy objective.
    Outages outages = Outages::All;
    bool emergencyRatings = true; ///< Whether the corridors' own emergency ratings count.
    Redispatch redispatch = Redispatch::Corrective;
    Slack slack = Slack::Reference;

    bool isPreventive() const {
        return dispatch == Dispatch::Reschedule && security != Security::None && redispatch == Redispatch::Preventive;
    }
    /// The tolerance, and a watt for the solvers' rounding.
    double allowedSheddingMw() const { return shedToleranceMw + 1e-6; }

    bool operator==(const Settings&) const = default;
};

/// Adequacy is counted up to here, since a network of unrated lines never overloads.
inline constexpr int mostAdequateYears = 100;

} // namespace gridwright
