#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"

namespace gridwright {

/// Something that a plan may build a whole number of times.
struct Project {
    double cost = 0; ///< Of building it once.
    int least = 0;   ///< How often it must be built, over all stages.
    int most = 0;
    std::vector<int> corridors; ///< Each gains one circuit when it is built once.
};

/// The project that adds circuits to the corridor. Projects are numbered like the corridors. A transformer with
/// several windings has the number of its first, and the numbers of the others stand for nothing.
int projectOf(const Case& network, int corridor);

enum class ProjectKind { Corridor, Generator, Storage, Link, Uprating };

/// What a project builds: more of a row of one of the case's tables, or the uprating of a corridor's row.
struct Asset {
    ProjectKind kind = ProjectKind::Corridor;
    int row = 0;

    bool operator==(const Asset&) const = default;
};

/// By project. Every corridor comes first. Then come the generators, stores and links whose `maxNew` is above 0, and
/// last the corridors that have an uprating.
std::vector<Asset> projectAssets(const Case& network);
/// How many projects a plan for the case has.
int projectCountOf(const Case& network);
/// Nothing for a row that is no candidate. A corridor always has a project.
std::optional<int> findProject(const Case& network, Asset asset);
/// The row's name, which may be empty; for an uprating, "West route uprating".
std::string assetName(const Case& network, Asset asset);
/// Never empty. "2-6" and "2-6 uprating"; for the others the name, or else "generator 5", by its row.
std::string assetLabel(const Case& network, Asset asset);

/// Calls `visit` with the asset's row, each of which has `name`, `existing`, `cost`, `maxNew` and `earliestStage`.
template <class Network, class Visitor>
void visitRow(Network& network, Asset asset, Visitor visit) {
    if (asset.kind == ProjectKind::Generator)
        visit(network.generators[asset.row]);
    else if (asset.kind == ProjectKind::Storage)
        visit(network.storage[asset.row]);
    else if (asset.kind == ProjectKind::Link)
        visit(network.links[asset.row]);
    else
        visit(network.corridors[asset.row]);
}

/// The corridors to which the project adds circuits.
std::vector<int> corridorsOf(const Case& network, int project);
/// Of building it once. This and the next take any project.
double projectCost(const Case& network, int project);
/// "2-6", or for a transformer with three windings the buses of all three: "1-2-3".
std::string projectLabel(const Case& network, int project);

/// The circuits that the plan has added to the corridor by the stage, in service or not. Plan() builds nothing.
int newCircuits(const Case& network, const Plan& plan, int stage, int corridor);

/// The circuits that a case offers a plan, and what a plan makes of the network. Portfolio has all kinds of project.
class Projects {
public:
    explicit Projects(const Case& network);

    int count() const { return countOf(projects_); }
    const Project& operator[](int project) const { return projects_[project]; }
    auto begin() const { return projects_.begin(); }
    auto end() const { return projects_.end(); }
    int ofCorridor(int corridor) const { return corridors_[corridor].project; }

    /// The network that stands once each project has been built `timesBuilt(project)` times: the circuits in service
    /// in each corridor.
    template <class TimesBuilt>
    void standingCircuits(TimesBuilt timesBuilt, std::vector<int>& circuits) const {
        circuits.resize(corridors_.size());
        for (int corridor = 0; const Effect& own : corridors_)
            circuits[corridor++] = own.existing + own.gain * timesBuilt(own.project);
    }
    void standingCircuits(const Plan& plan, int stage, std::vector<int>& circuits) const;
    /// Turns that network into the one in which the project is built `times` more often, or less if that is negative.
    void build(int project, int times, std::span<int> circuits) const;

private:
    struct Effect {
        int project = 0;
        int existing = 0;
        int gain = 0; ///< 0 for a corridor that is out of service.
    };

    std::vector<Project> projects_;
    std::vector<Effect> corridors_;
};

} // namespace gridwright
