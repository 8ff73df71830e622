#pragma once

#include "engine/model/names.h"

namespace gridwright {

/// Which of a branch's ratings holds during an outage. Where it is empty, the other stands in.
enum class EmergencyFrom { Second, Third };

template <>
inline std::vector<std::string> namesOf<EmergencyFrom>() {
    return {"second", "third"};
}

/// A branch's first three ratings as a MATPOWER or PSS/E file gives them. 0 means none.
struct BranchRatings {
    double first = 0;
    double second = 0;
    double third = 0;

    bool operator==(const BranchRatings&) const = default;
};

/// Takes the emergency ratings of a file's branches, and keeps count for the summary.
class EmergencyRatings {
public:
    explicit EmergencyRatings(EmergencyFrom source) : source_(source) {}

    /// One that equals the first rating says nothing, so the study's emergency factor applies as if it were empty.
    std::optional<double> take(const BranchRatings& ratings);
    /// Whether it is left out for being tighter than the first rating, or than none.
    bool isTooLow(const BranchRatings& ratings) const;

    /// Whether the other source would give some branch another emergency rating.
    bool choiceMatters() const { return differing_ > 0; }
    std::vector<std::string> summary() const;

private:
    EmergencyFrom source_;
    int fromSource_ = 0;
    int fromOther_ = 0;
    int equal_ = 0;
    int differing_ = 0;
};

} // namespace gridwright
