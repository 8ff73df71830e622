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

/// The project that adds circuits to the corridor. Projects are numbered like the corridors.
int projectOf(const Case& network, int corridor);

/// The circuits that the plan has added to the corridor by the stage, in service or not. Plan() builds nothing.
int newCircuits(const Case& network, const Plan& plan, int stage, int corridor);

/// What a case offers a plan, and what a plan makes of the case.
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
