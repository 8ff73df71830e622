#pragma once

#include "engine/model/basics.h"

#include <span>
#include <vector>

namespace gridwright {

struct Addition {
    int stage = 0;
    int project = 0;
    int count = 0;

    bool operator==(const Addition&) const = default;
};

/// How many of each project (a corridor's circuit, a type of plant) are added in each stage.
class Plan {
public:
    Plan() = default;
    Plan(int stages, int projects) : stages_(stages), projects_(projects), counts_(stages * projects) {}

    int stages() const { return stages_; }
    int projects() const { return projects_; }

    int& at(int stage, int project) { return counts_[stage * projects_ + project]; }
    int at(int stage, int project) const { return counts_[stage * projects_ + project]; }

    /// Stage after stage.
    std::span<int> counts() { return counts_; }
    std::span<const int> counts() const { return counts_; }

    /// Added in `stage` or before.
    int builtBy(int stage, int project) const {
        int count = 0;
        for (int earlier = 0; earlier <= stage; ++earlier)
            count += at(earlier, project);
        return count;
    }
    int total(int project) const { return builtBy(stages_ - 1, project); }

    /// Whether it builds all that the other builds, in whatever stages.
    bool contains(const Plan& other) const;

    /// The counts that are not zero, by stage and then project.
    std::vector<Addition> additions() const;

    auto operator<=>(const Plan&) const = default; // NOLINT(modernize-use-nullptr): misreads the default

private:
    int stages_ = 0;
    int projects_ = 0;
    std::vector<int> counts_;
};

} // namespace gridwright
