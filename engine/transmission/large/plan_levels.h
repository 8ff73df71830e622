#pragma once

#include "engine/transmission/problem.h"

namespace gridwright {

/// A corridor that gains a circuit each time its project is built.
struct Candidate {
    int corridor = 0;
    int project = 0;
    int from = 0;
    int to = 0;
    int existing = 0;
    int firstLevel = 0; ///< Its place in a table of all candidates' levels.
};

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
        std::vector<int> builtOnce;
        problem.projects().standingCircuits([](int) { return 1; }, builtOnce);
        for (const int project : projects_) {
            for (const int corridor : problem.project(project).corridors) {
                if (const Branch& branch = problem.branch(corridor); builtOnce[corridor] > branch.existing) {
                    candidates_.push_back(
                        {corridor, project, branch.from, branch.to, branch.existing, candidateLevelCount_});
                    candidateLevelCount_ += most_[project] + 1;
                }
            }
        }
    }

    std::span<const Candidate> candidates() const { return candidates_; }
    int candidateLevelCount() const { return candidateLevelCount_; }
    int slotCount() const { return slotCount_; }
    int slot(int project, int level) const { return firstSlots_[project] + level; }
    int endSlot(int project) const {
        return project + 1 < countOf(firstSlots_) ? firstSlots_[project + 1] : slotCount_;
    }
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

    /// The levels of one branch of the search.
    struct Box {
        std::vector<int> least;
        std::vector<int> most;
    };
    Box box() const { return {least_, most_}; }
    void confineTo(Box box) {
        least_ = std::move(box.least);
        most_ = std::move(box.most);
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
    std::vector<Candidate> candidates_;
    int slotCount_ = 0;
    int candidateLevelCount_ = 0;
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
