#pragma once

#include "engine/search/side_search.h"

#include <deque>

namespace gridwright {

/// Bounds a staged study by its stages. What stands in stage t must serve it, and so costs at least the optimum of that
/// stage alone. A plan's cost is Σ (w_t − w_t+1) × (the price of what stands in stage t), with discount factors w.
class StageBound {
public:
    /// There must be several stages, and no factor may rise.
    static bool appliesTo(const Problem& problem);

    /// The method searches one stage.
    StageBound(TransmissionSession& session, const SearchMethod& method);

    /// Works on one stage. If that gives it a better plan, returns a plan of the whole that is built around it.
    std::optional<ScoredPlan> step();
    bool finished() const;
    double bound() const;
    /// What the bound can reach at most, by the stages' own best plans.
    double ceiling() const;

private:
    double weightOf(const SideSearch& stage) const;

    TransmissionSession& session_;
    const Problem& problem_;
    std::deque<SideSearch> stages_;
};

} // namespace gridwright
