#pragma once

#include "engine/search/side_search.h"

#include <deque>

namespace gridwright {

/// Plans the independent parts of a study apart, joins their plans, and adds their bounds. The session gets the joined
/// plan once it holds in the whole, the bound, and the proof if the two meet.
class PartSearch {
public:
    /// Finds the parts, and settles those that need only what is forced. That takes about one check of a plan.
    /// Parts of more than `mostBuses` are left to the caller, with only their forced circuits.
    explicit PartSearch(TransmissionSession& session, int mostBuses = std::numeric_limits<int>::max());

    /// The buses of the largest part that is left to the caller; 0 if there is none.
    int largestPartLeft() const { return largestPartLeft_; }
    /// False where the study does not come apart, or one part is nearly all of it.
    bool isWorthwhile() const { return isWorthwhile_; }

    /// Searches the parts in turn until each is finished or the session stops. True if that settles the study.
    bool run(const SearchMethod& method);
    /// The best of each part so far, and the forced circuits elsewhere. It need not be feasible.
    const Plan& plan() const { return plan_; }

private:
    bool needsOnlyWhatIsForced(const Part& part);
    void offerJoinedPlan();
    void report(const std::deque<SideSearch>& searches);

    TransmissionSession& session_;
    const Problem& problem_;
    Plan plan_;
    Plan offered_;
    std::vector<Part> open_;
    double boundElsewhere_ = 0; ///< Of all but the open parts.
    int largestPartLeft_ = 0;
    bool isWorthwhile_ = false;
};

/// Runs the method on the parts where that is worthwhile, and on the whole unless they settle it.
void searchByParts(TransmissionSession& session, const SearchMethod& method);

} // namespace gridwright
