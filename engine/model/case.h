#pragma once

#include "engine/model/basics.h"
#include "engine/model/generation.h"
#include "engine/model/hours.h"

#include <optional>
#include <string>
#include <vector>

namespace gridwright {

/// One value for each condition (see Case::condition). Empty where the quantity is not given.
using Profile = std::vector<double>;

struct Bus {
    std::string label; ///< Unique; what files and users call the bus.
    std::string name;
    std::optional<double> baseKv;
    bool reference = false;
    bool inService = true;
    double shuntMw = 0;
    double shuntMvar = 0;
    std::optional<double> minVoltagePu;
    std::optional<double> maxVoltagePu;
    std::optional<double> voltagePu; ///< Of the solved snapshot; the AC power flow starts from it.
    std::optional<double> angleDeg;
    std::optional<double> x; ///< Centre on the diagram; y grows downward.
    std::optional<double> y;
    std::optional<double> latitude;
    std::optional<double> longitude;
    std::optional<double> barAngleDeg; ///< The diagram chooses the busbar's angle and length where they are not given.
    std::optional<double> barLength;
    bool pinned = false;
    std::string area; ///< The label of its control area, or empty.
    std::string zone;

    bool operator==(const Bus&) const = default;
};

struct Load {
    int bus = 0;
    std::string name;
    Profile mw;
    Profile mvar;
    bool inService = true;
    std::string profile; ///< The name of the hourly profile that multiplies it, or empty.

    bool operator==(const Load&) const = default;
};

/// Identical units at a bus. Outputs, limits and costs are those of one unit.
struct Generator {
    int bus = 0;
    std::string name;
    Profile scheduledMw;
    Profile maxMw; ///< The schedule stands in where this is not given.
    Profile minMw;
    std::optional<double> costPerMwh;
    std::optional<double> voltagePu; ///< Without it, the unit gives the Mvar nearest to 0 that its limits allow.
    std::optional<double> minMvar;
    std::optional<double> maxMvar;
    bool inService = true;
    std::string unit; ///< What tells it from the others at its bus, as in PSS/E.
    std::string fuel;
    /// The name of the hourly profile that multiplies its maximum, its must-run output and its cost steps, or empty.
    std::string profile;
    double co2TPerMwh = 0;
    double quadraticCost = 0; ///< An hour at P MW costs costPerMwh · P + quadraticCost · P².
    std::string costSteps;    ///< "100@20 150@26": 20 for each MWh up to 100 MW, and so on. It replaces those two.
    double mustRunMw = 0;
    int existing = 1;
    double cost = 0; ///< The investment in one new unit.
    int maxNew = 0;
    int earliestStage = 1;       ///< From 1.
    double forcedOutageRate = 0; ///< The share of the time for which one unit is out.

    bool operator==(const Generator&) const = default;
};

enum class CorridorKind { Line, Transformer, Tie };

/// Identical parallel circuits between two buses. Impedance, rating and cost are those of one circuit.
struct Corridor {
    int from = 0;
    int to = 0;
    std::string name;
    int existing = 0;
    double reactancePu = 0.1;
    std::optional<double> capacityMw; ///< Nothing means unrated.
    double cost = 0;
    int maxNew = 0;
    int minNew = 0;
    double resistancePu = 0;
    double chargingPu = 0;
    double tap = 1;
    double shiftDeg = 0;
    std::optional<double> minAngleDeg;
    std::optional<double> maxAngleDeg;
    std::optional<double> lengthKm;
    bool inService = true;
    std::string bends;                 ///< The points that its line passes on the diagram: "x,y x,y".
    std::optional<double> emergencyMw; ///< The rating during an outage.
    bool outage = true;                ///< Whether N-1 takes out one of its circuits.
    std::string kind;                  ///< The name of a CorridorKind; if empty, see Case::corridorKind.
    std::string circuit;               ///< What tells it from the others between its buses, as in PSS/E.
    /// Neighbouring rows with the same label here are the windings of one transformer. Each runs to its star bus, and
    /// they are built and lost together.
    std::string transformer;
    /// Makes its uprating a project: the rating that each existing circuit would then have.
    std::optional<double> uprateMw;
    std::optional<double> uprateReactancePu; ///< The reactance stays as it is if this is not given.
    double uprateCost = 0;                   ///< Of all its existing circuits together.
    int earliestStage = 1;                   ///< From 1; for new circuits and for the uprating.
    double forcedOutageRate = 0;             ///< The share of the time for which one circuit is out.

    bool operator==(const Corridor&) const = default;
};

/// Identical DC links between two buses. Powers are those of one link, and count as positive from `from`.
struct Link {
    int from = 0;
    int to = 0;
    std::string name;
    double capacityMw = 100;
    Profile scheduledMw;
    std::optional<double> minMw; ///< Minus the capacity if not given.
    double lossMw = 0;           ///< Drawn at `to`, whatever the flow.
    int existing = 1;
    double cost = 0;
    int maxNew = 0;
    bool inService = true;
    /// For the AC check, each converter has a setpoint and reactive limits that work like a generator's.
    std::optional<double> fromVoltagePu;
    std::optional<double> fromMinMvar;
    std::optional<double> fromMaxMvar;
    std::optional<double> toVoltagePu;
    std::optional<double> toMinMvar;
    std::optional<double> toMaxMvar;
    double lossShare = 0;        ///< In the hours: the share of what is sent that does not arrive.
    int earliestStage = 1;       ///< From 1.
    double forcedOutageRate = 0; ///< The share of the time for which one link is out.

    bool operator==(const Link&) const = default;
};

/// Identical stores at a bus. Sizes and costs are those of one. They work in the hours only.
struct Store {
    int bus = 0;
    std::string name;
    double powerMw = 50;
    double energyMwh = 200;
    double chargeEfficiency = 1;
    double dischargeEfficiency = 1;
    int existing = 1;
    double cost = 0;
    int maxNew = 0;
    int earliestStage = 1;
    bool inService = true;
    /// Each period begins at this level, and may end at any. Without it, a period ends at the level at which it began.
    std::optional<double> startMwh;
    double inflowMw = 0; ///< What flows in by itself, times the profile. It may be spilled.
    std::string profile;
    double lossShare = 0; ///< Of the level, in each hour.

    bool operator==(const Store&) const = default;
};

/// Projects go by their names or labels; see projectsNamed.
struct ProjectRule {
    std::string project;
    std::string rule = "excludes"; ///< The name of a RuleKind.
    std::string other;

    bool operator==(const ProjectRule&) const = default;
};

enum class EquipmentKind { Corridor, Generator, Link, Bus };

/// One circuit, unit or link, or a whole bus, that a listed contingency takes out.
struct ContingencyItem {
    std::string contingency;       ///< Items with the same label fail together.
    std::string kind = "corridor"; ///< The name of an EquipmentKind.
    std::string name;
    int row = 0; ///< In the equipment's table, from 1. If it is 0, the name says which is meant.

    bool operator==(const ContingencyItem&) const = default;
};

struct Stage {
    std::optional<double> year;
    std::optional<double> discountFactor; ///< Overrides the factor that follows from the year.
    std::optional<double> years;          ///< How long it lasts; see yearsOf.
    std::optional<double> budget;         ///< The most that the stage may invest, undiscounted.
    // These two bind the dispatch of each of its years, in each scenario.
    std::optional<double> co2CapT;
    std::optional<double> renewableShare; ///< The other generators give at most the rest of the demand.

    bool operator==(const Stage&) const = default;
};

struct Scenario {
    std::string name;
    std::optional<double> probability; ///< See probabilitiesOf.

    bool operator==(const Scenario&) const = default;
};

enum class Discounting {
    Declining, ///< (1 − rate)^years, as in the EGA paper
    Compound,  ///< 1 / (1 + rate)^years
};

/// A network, its demand and its candidates. Rows refer to buses by position in `buses`.
struct Case {
    std::string name;
    std::string description;
    std::string credit;
    std::string costUnit; ///< Such as "M$"; may be empty.
    double baseMva = 100;
    double discountRate = 0.1;
    Discounting discounting = Discounting::Declining;
    std::vector<Bus> buses;
    std::vector<Load> loads;
    std::vector<Generator> generators;
    std::vector<Corridor> corridors;
    std::vector<Link> links;
    std::vector<ContingencyItem> contingencies;
    std::vector<Stage> stages = std::vector<Stage>(1);
    std::vector<Scenario> scenarios = std::vector<Scenario>(1);
    Hours hours;
    double annualChargeRate = 0.08;   ///< The share of an investment that is charged in each year that it stands.
    double unservedCostPerMwh = 5000; ///< This and the next are in the currency, not in the cost unit.
    double co2PricePerT = 0;
    std::vector<Store> storage;
    std::vector<ProjectRule> rules;

    /// Makes it a generation case, which has the tables below and no network.
    std::optional<GenerationRules> generation;
    std::vector<Plant> plants;
    std::vector<PlantType> plantTypes;
    std::vector<Demand> demand;
    std::vector<Fuel> fuels;
    std::vector<LoadPoint> loadCurve; ///< Empty for a straight line down to the base load.

    bool operator==(const Case&) const = default;

    /// A condition is one scenario in one stage.
    int conditionCount() const { return countOf(stages) * countOf(scenarios); }
    int condition(int stage, int scenario) const { return stage * countOf(scenarios) + scenario; }

    double discountFactor(int stage) const;
    std::optional<int> findBus(std::string_view label) const;
    bool hasSchedule() const;

    /// In service, at buses that are in service. A generator, store or link must also exist.
    bool isLive(const Load& own) const { return own.inService && buses[own.bus].inService; }
    bool isLive(const Generator& own) const { return own.inService && own.existing > 0 && buses[own.bus].inService; }
    bool isLive(const Store& own) const { return own.inService && own.existing > 0 && buses[own.bus].inService; }
    bool isLive(const Corridor& own) const {
        return own.inService && buses[own.from].inService && buses[own.to].inService;
    }
    bool isLive(const Link& own) const {
        return own.inService && own.existing > 0 && buses[own.from].inService && buses[own.to].inService;
    }

    /// The stated kind. Without one, a reactance below 0.00001 pu makes a tie, and a winding, a tap, a phase shift or
    /// two voltages make a transformer.
    CorridorKind corridorKind(int corridor) const;
    /// By bus: whether it is the fictitious star point of a transformer.
    std::vector<bool> starBuses() const;

    /// "2-6"
    std::string corridorLabel(int corridor) const;
    /// "stage 2, scenario B"; parts of which the case has only one are left out, so it may be empty.
    std::string conditionLabel(int stage, int scenario) const;
    /// "154.42 M$"
    std::string costText(double cost) const;
};

inline double valueAt(const Profile& profile, int condition) {
    return profile.empty() ? 0 : profile[condition];
}

/// The in-service load at each bus.
std::vector<double> busLoadsMw(const Case& network, int condition);

/// Whether every study gives the same answer on both. Names, positions and descriptions do not count.
bool sameElectricalData(const Case& a, const Case& b);

} // namespace gridwright
