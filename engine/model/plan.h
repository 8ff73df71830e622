#pragma once

#include "engine/model/basics.h"

#include <span>
#include <vector>

namespace gridwright {

struct Addition {
    int stage = 0;
    int option = 0;
    int count = 0;

    bool operator==(const Addition&) const = default;
};

/// How many of each option (a corridor's circuit, a type of plant) are added in each stage.
class Plan {
public:
    Plan() = default;
    Plan(int stages, int options) : stages_(stages), options_(options), counts_(stages * options) {}

    int stages() const { return stages_; }
    int options() const { return options_; }

    int& at(int stage, int option) { return counts_[stage * options_ + option]; }
    int at(int stage, int option) const { return counts_[stage * options_ + option]; }

    /// Stage after stage.
    std::span<int> cells() { return counts_; }
    std::span<const int> cells() const { return counts_; }

    /// Added in `stage` or before.
    int builtBy(int stage, int option) const {
        int count = 0;
        for (int earlier = 0; earlier <= stage; ++earlier)
            count += at(earlier, option);
        return count;
    }
    int total(int option) const { return builtBy(stages_ - 1, option); }

    /// Whether it builds all that the other builds, in whatever stages.
    bool contains(const Plan& other) const;

    /// The cells that are not zero, by stage and then option.
    std::vector<Addition> additions() const;

    auto operator<=>(const Plan&) const = default;

private:
    int stages_ = 0;
    int options_ = 0;
    std::vector<int> counts_;
};

} // namespace gridwright
