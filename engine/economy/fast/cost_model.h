#pragma once

#include "engine/economy/fast/cost_cut.h"
#include "engine/economy/similar_hours.h"

namespace gridwright {

/// Which hours a plan is priced on; see SimilarHours.
enum class HourChoice { All, Means, Samples };

/// What the searches for the least total cost share. The hours of each scenario fall into groups of like ones, each
/// with cuts of its own. Groups are dispatched in batches, each of which starts afresh, so that threads can share them
/// out. At the peak, situations take the place of hours.
class CostModel {
public:
    /// Some neighbouring groups of one scenario.
    struct Batch {
        int scenario = 0;
        int firstGroup = 0;
        int endGroup = 0;
    };

    /// The economy must outlive the model.
    explicit CostModel(const Economy& economy);

    const Economy& economy() const { return *economy_; }
    const Portfolio& portfolio() const { return economy_->portfolio(); }
    const Problem& problem() const { return economy_->problem(); }
    /// Whether Means and Samples are fewer hours than All.
    bool isReduced() const { return similar_.isReduced(); }
    const HourSet& hours(HourChoice choice) const;
    /// In one scenario.
    int groupCount() const { return countOf(groupStarts_) - 1; }
    /// Where the group begins in those hours. It ends where the next begins.
    int startOf(int group, HourChoice choice) const;
    /// Of one stage.
    std::span<const Batch> batches(HourChoice choice) const {
        return choice == HourChoice::All ? allBatches_ : reducedBatches_;
    }

    /// The groups of all stages and scenarios are numbered together.
    int partOf(int stage, int scenario, int group) const {
        return (stage * problem().scenarioCount() + scenario) * groupCount() + group;
    }
    /// By part: what it adds to the total at least, in any plan. It is the cost without any network.
    std::span<const double> floors() const { return floors_; }
    /// More than any plan costs whose hours all have a dispatch.
    double ceiling() const { return ceiling_; }

private:
    std::vector<Batch> batchesOf(HourChoice choice) const;
    void addFloors(int stage, int scenario);

    const Economy* economy_;
    SimilarHours similar_;
    std::vector<int> groupStarts_; ///< In clusters, or in situations.
    std::vector<Batch> allBatches_;
    std::vector<Batch> reducedBatches_;
    std::vector<double> floors_;
    double ceiling_ = 1;
};

} // namespace gridwright
