#pragma once

#include "engine/model/case.h"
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

/// For a winding, those of the whole transformer.
CorridorFacts factsOf(const Case& network, int corridor);

/// One addition of a plan.
struct PlannedProject {
    Addition addition;
    std::string label; ///< "2-6", or "2-6#14" as a plan's text has it.
    CorridorFacts facts;
    std::string kind;               ///< "New line", "Parallel line", "New transformer", "Parallel transformer", ...
    int existing = 0;               ///< The circuits between its buses before the plan, in whatever rows.
    std::optional<double> ratingMw; ///< Of one circuit.
    std::optional<double> lengthKm; ///< Of the route.
    double cost = 0;                ///< Of all its circuits, undiscounted.
    std::optional<Driver> driver;   ///< With the situation and the corridor to show. Only if the verdict has it.
    std::string reason;             ///< The driver as a sentence, or empty.
    std::string briefReason;        ///< "4-6 at 118 % with 2-6 out", or empty.
};

/// In the order of Plan::additions. A plan that has no verdict takes Verdict(), and gets no reasons.
std::vector<PlannedProject> listProjects(const Case& network, const Settings& settings, const Plan& plan,
                                         const Verdict& verdict);

enum class ProjectGrouping { Area, Voltage, Stage, Kind, Need };

struct ProjectGroup {
    std::string title; ///< "Area 2", "Between areas", "345 kV", "Stage 1 (2030)", "New line", "Against an overload"
    std::vector<int> members; ///< Places in the list.
    int circuits = 0;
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

/// "152 lines (3120 km) and 28 transformers", counting circuits; "nothing" for an empty list.
std::string projectsInWords(std::span<const PlannedProject> projects);

} // namespace gridwright
