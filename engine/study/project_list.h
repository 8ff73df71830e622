#pragma once

#include "engine/model/projects.h"
#include "engine/model/verdict.h"

#include <span>

// A network's plan as a list of projects. Nothing here runs a power flow.
namespace gridwright {

/// What a planner calls a corridor.
struct CorridorFacts {
    std::string name; ///< Its own, or "Alber – Allen" from its buses; empty if they have none.
    CorridorKind kind = CorridorKind::Line;
    double kv = 0;       ///< The highest of its ends; 0 if the case does not say.
    double lowKv = 0;    ///< The lowest.
    std::string voltage; ///< "138", or "230/138" for a transformer; empty if the case does not say.
    std::string area;    ///< "1", or "1 – 2" for a tie between areas; empty if its buses have none.
};

/// For a winding, those of the whole transformer. It also takes a project that is no corridor: an uprating has the
/// facts of its corridor, and the others have only the voltages and areas of their buses.
CorridorFacts factsOf(const Case& network, int corridor);

/// Whether the case has no candidate generator, store or link, and no uprating.
bool offersOnlyCircuits(const Case& network);
/// Whether the plan builds none of those.
bool buildsOnlyCircuits(const Case& network, const Plan& plan);
/// What one unit is, and where: "solar, 50 MW at bus 5". Empty for a corridor.
std::string assetDetail(const Case& network, Asset asset);
/// The buses that it joins or stands at, with the star point of a transformer.
std::vector<int> assetBuses(const Case& network, Asset asset);

/// One addition of a plan.
struct PlannedProject {
    Addition addition;
    std::string label; ///< "2-6", or "2-6#14" as a plan's text has it.
    CorridorFacts facts;
    std::string kind; ///< "New line", "Parallel line", "New transformer", "New generator", "Uprating", ...
    int existing = 0; ///< The circuits between its buses before the plan, in whatever rows; or its units.
    std::optional<double> ratingMw; ///< Of one circuit or unit; for an uprating, the new rating.
    std::optional<double> lengthKm; ///< Of the route.
    double cost = 0;                ///< Of all its circuits, undiscounted.
    std::optional<Driver> driver;   ///< With the situation and the corridor to show. Only if the verdict has it.
    std::string reason;             ///< The driver as a sentence, or empty.
    std::string briefReason;        ///< "4-6 at 118 % with 2-6 out", or empty.
    Asset asset;
    std::vector<int> buses; ///< See assetBuses.
    std::string detail;     ///< See assetDetail.

    bool isCircuit() const { return asset.kind == ProjectKind::Corridor; }
    bool lacksLength() const { return isCircuit() && facts.kind == CorridorKind::Line && !lengthKm; }
};

/// In the order of Plan::additions. A plan that has no verdict takes Verdict(), and gets no reasons.
std::vector<PlannedProject> listProjects(const Case& network, const Settings& settings, const Plan& plan,
                                         const Verdict& verdict);

enum class ProjectGrouping { Area, Voltage, Stage, Kind, Need };

struct ProjectGroup {
    std::string title; ///< "Area 2", "Between areas", "345 kV", "Stage 1 (2030)", "New line", "Against an overload"
    std::vector<int> members;  ///< Places in the list.
    int circuits = 0;          ///< With the units of other projects.
    double circuitKm = 0;      ///< Of those whose length is known.
    double cost = 0;           ///< Undiscounted.
    bool lacksLengths = false; ///< Some line's is not known.

    /// 0 if it would be only a part of the truth.
    double wholeKm() const { return lacksLengths ? 0 : circuitKm; }
};

/// Each project is in one group. Areas and stages rise, and voltages fall; a transformer counts at its highest.
std::vector<ProjectGroup> subtotals(const Case& network, std::span<const PlannedProject> projects, ProjectGrouping by);
ProjectGroup totalOf(std::span<const PlannedProject> projects);
/// Those at these places, without a title.
ProjectGroup groupOf(std::span<const PlannedProject> projects, std::span<const int> places);
/// The places of all, by falling cost.
std::vector<int> costliestFirst(std::span<const PlannedProject> projects);

/// "152 lines (3120 km), 28 transformers and 2 stores", counting units; "nothing" for an empty list.
std::string projectsInWords(std::span<const PlannedProject> projects);

} // namespace gridwright
