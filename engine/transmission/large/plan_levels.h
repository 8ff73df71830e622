#pragma once

#include "engine/transmission/problem.h"

namespace gridwright {

/// The numbers of times that each project can have been built by one stage. Each such level has a slot in the tables
/// that the covering bound works with, and a project's slots follow one another.
class PlanLevels {
public:
    PlanLevels(const Problem& problem, int stage) {
        for (const Project& project : problem.projects()) {
            // What a plan must build, it may still build in a later stage.
            least_.push_back(stage == problem.horizon() ? project.least : 0);
            most_.push_back(project.most);
            firstSlots_.push_back(slotCount_);
            slotCount_ += project.most > 0 ? project.most + 1 : 0;
            if (project.most > 0)
                projects_.push_back(countOf(most_) - 1);
        }
        listOpen();
    }

    int slotCount() const { return slotCount_; }
    int slot(int project, int level) const { return firstSlots_[project] + level; }
    int least(int project) const { return least_[project]; }
    int most(int project) const { return most_[project]; }
    /// The circuits that every plan has in the corridor.
    int leastCircuits(const Problem& problem, int corridor) const {
        const Branch& branch = problem.branch(corridor);
        return branch.existing + std::min(least(problem.projects().ofCorridor(corridor)), branch.maxNew);
    }
    /// Those that can be built; only they have slots.
    std::span<const int> projects() const { return projects_; }
    /// Those that have more than one level left.
    std::span<const int> open() const { return open_; }

    /// Records that no feasible plan has less.
    void raiseLeast(int project, int level) {
        least_[project] = level;
        if (level == most_[project])
            listOpen();
    }

private:
    void listOpen() {
        open_ = projects_;
        std::erase_if(open_, [&](int project) { return least_[project] >= most_[project]; });
    }

    std::vector<int> least_;
    std::vector<int> most_;
    std::vector<int> firstSlots_;
    std::vector<int> projects_;
    std::vector<int> open_;
    int slotCount_ = 0;
};

/// A fractional plan, read as a chance for each level.
struct LevelChances {
    std::vector<double> bySlot;

    /// The lowest level that the project passes with no more than the given chance.
    int quantile(const PlanLevels& levels, int project, double chanceAbove) const {
        int level = levels.most(project);
        for (double above = 0; level > levels.least(project); --level) {
            above += bySlot[levels.slot(project, level)];
            if (above > chanceAbove)
                break;
        }
        return level;
    }
};

} // namespace gridwright
