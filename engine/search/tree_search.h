#pragma once

#include "engine/search/transmission_search.h"
#include "engine/transmission/exact/explorer.h"
#include "engine/transmission/exact/price_sum.h"

#include <cmath>

namespace gridwright {

/// Limits on the memory of open nodes.
struct TreeMemory {
    std::size_t bytesWithCuts = 250'000'000; ///< Beyond it, they give up their cuts.
    std::size_t mostBytes = 450'000'000;     ///< Beyond it, those that close soonest go first.
};

/// Branch and cut for the cheapest plan that lasts a given number of years, a batch of dives at a time.
class TreeSearch {
public:
    TreeSearch(TransmissionSession& session, int years, TreeMemory memory = {});

    int years() const { return years_; }
    /// Explores a batch, in which plans dearer than `cutoff` do not count, and returns the plans that it came upon.
    /// A batch that is interrupted changes nothing.
    std::vector<ScoredPlan> step(double cutoff);
    /// No plan within the cutoffs so far, other than those returned, costs less. Infinite once there is no such plan.
    double bound() const { return std::min(open_.empty() ? infinity : open_.front().bound, undecidedCost_); }
    bool rulesOut(double cost) const {
        return isExhausted(cost) && (undecidedCost_ > cost || std::isinf(undecidedCost_));
    }
    /// Whether nothing is left to explore within the cost. That is no proof if a plan could not be decided.
    bool isExhausted(double cost) const { return open_.empty() || open_.front().bound > cost; }

private:
    struct Dive {
        std::vector<Node> open;
        std::vector<ScoredPlan> found;
        std::vector<PseudoCosts::Observation> observations;
        double undecidedCost = infinity;
    };

    Dive dive(TransmissionSearch& problem, Node node, double cutoff, bool polish) const;
    std::vector<Node> takeBatch(double cutoff);
    void push(Node node);

    TransmissionSession& session_;
    const Problem& problem_;
    int years_;
    TreeMemory memory_;
    PseudoCosts pseudoCosts_;
    std::vector<Node> open_;          ///< A heap, lowest bound first.
    double undecidedCost_ = infinity; ///< Of the cheapest plan that may or may not serve.
    std::size_t openBytes_ = 0;
    std::int64_t dives_ = 0;
};

} // namespace gridwright
