#pragma once

#include <optional>
#include <string>
#include <vector>

// The tables of a generation case. Prices are in one currency, and results in millions of it.
namespace gridwright {

/// What existing plants and candidates have in common.
struct UnitData {
    std::string name;
    std::string fuel;
    double unitMw = 0;
    double forcedOutageRate = 0;
    double operatingCostPerKwh = 0;
    double fixedCostPerKwMonth = 0;

    bool operator==(const UnitData&) const = default;
};

/// Identical units that exist, or are committed. Their investment is sunk.
struct Plant : UnitData {
    int units = 1;
    std::optional<double> startYear;
    std::optional<double> retireYear;

    bool operator==(const Plant&) const = default;

    bool runsIn(int year) const { return year >= startYear.value_or(year) && year < retireYear.value_or(year + 1.0); }
};

/// A candidate: a type of unit that a plan may build.
struct PlantType : UnitData {
    int maxNewPerStage = 0;
    double capitalCostPerKw = 0;
    double lifeYears = 0;
    std::optional<double> firstYear;
    std::optional<double> maxTotal;

    bool operator==(const PlantType&) const = default;

    int mostAddedIn(int year) const { return year >= firstYear.value_or(year) ? maxNewPerStage : 0; }
};

/// A stage. It lasts until the next one starts.
struct Demand {
    int year = 0;
    double peakMw = 0;

    bool operator==(const Demand&) const = default;
};

/// The band for a fuel's share of installed capacity.
struct Fuel {
    std::string name;
    double minShare = 0;
    double maxShare = 1;

    bool operator==(const Fuel&) const = default;
};

/// A corner of the load-duration curve: for this share of the year, the load is at least this share of the peak.
struct LoadPoint {
    double duration = 0;
    double loadFraction = 1;

    bool operator==(const LoadPoint&) const = default;
};

struct GenerationRules {
    int baseYear = 2025;
    int stageYears = 1; ///< The length of the last stage.
    double discountRate = 0.085;
    double lolpMax = 0.01;
    double reserveMin = 0.15;
    double reserveMax = 0.6;
    double baseLoadFraction = 0.5;
    double unservedCostPerKwh = 0;
    std::optional<double> capacityStepMw;

    bool operator==(const GenerationRules&) const = default;
};

/// In millions.
struct CostParts {
    double investment = 0;
    double fixed = 0;
    double running = 0;
    double unserved = 0;
    double salvage = 0;

    bool operator==(const CostParts&) const = default;

    double total() const { return investment + fixed + running + unserved - salvage; }
};

/// What the verifier found out about one stage of a generation plan. Energy is that of one year.
struct StageOutcome {
    double capacityMw = 0;
    double reserve = 0;
    double lolp = 0;
    double unservedGwh = 0;
    std::vector<double> capacityByFuelMw;
    std::vector<double> energyByFuelGwh;
    double yearlyCost = 0; ///< Fixed, running and unserved; undiscounted.
    CostParts discounted;
    std::vector<std::string> breaches; ///< A sentence for each limit that the stage breaks.

    bool operator==(const StageOutcome&) const = default;
};

} // namespace gridwright
