#pragma once

#include "engine/flow/network_factor.h"
#include "engine/transmission/large/dispatch_range.h"
#include "engine/transmission/large/plan_levels.h"
#include "engine/transmission/large/weakness.h"

namespace gridwright {

struct Interval {
    double low = 0;
    double high = 0;

    double size() const { return std::max(-low, high); }
    Interval operator*(double factor) const {
        return factor < 0 ? Interval{high * factor, low * factor} : Interval{low * factor, high * factor};
    }
};

/// The flow in one circuit, in any plan: `flowMw`, less each candidate's factor times what its further circuits carry.
struct FlowResponse {
    Interval flowMw;   ///< In the reference, for every dispatch, with room for rounding.
    double idleMw = 0; ///< Its least value if no bus injected anything.
    std::vector<double> factors;
    double own = 0;    ///< The factor of the circuit's own corridor.
    double spread = 0; ///< No factor is larger.
};

/// One network, from which the flows of all others are reckoned.
class ReferenceNetwork {
public:
    /// Both must outlive it.
    ReferenceNetwork(const Problem& problem, const PlanLevels& levels);

    /// False if its reactances cancel. The dispatch must stay until the next call.
    bool set(std::span<const int> circuits, const DispatchRange& dispatch);
    /// For a weighted sum of flows, each that of one circuit. Each corridor's ends must be in one island. The island
    /// prices only change how the sum is made up. False if arithmetic fails.
    bool respond(std::span<const WeightedFlow> flows, std::span<const IslandPrice> islandPrices,
                 FlowResponse& response);
    bool respond(int corridor, FlowResponse& response) {
        return respond(std::array{WeightedFlow{{}, corridor, 1}}, {}, response);
    }
    /// What each bus's injection adds to the last response.
    std::span<const double> prices() const { return prices_; }
    /// Each narrows the last response at one end, to what a merit order gives.
    void raiseLeast(FlowResponse& response);
    void lowerMost(FlowResponse& response);

    bool joins(const Branch& branch) { return factor_.islands()[branch.from] == factor_.islands()[branch.to]; }
    /// For the central dispatch, roughly.
    double flowMw(int corridor) const { return problem_.branch(corridor).flowMw(anglesRad_); }
    /// Roughly, the multiplications so far.
    std::int64_t work() const { return work_; }

private:
    const Problem& problem_;
    const PlanLevels& levels_;
    NetworkFactor factor_;
    bool hasNegativeReactance_;
    const DispatchRange* dispatch_ = nullptr;
    std::vector<double> injectionsMw_; ///< With those that stand for the phase shifters.
    double grossMw_ = 0;
    std::vector<double> anglesRad_;
    std::vector<double> prices_;
    std::int64_t work_ = 0;
};

} // namespace gridwright
