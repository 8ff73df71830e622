#pragma once

#include "engine/flow/network_factor.h"
#include "engine/flow/power_flow.h"
#include "engine/transmission/problem.h"

namespace gridwright {

/// How many circuits a corridor has: `least` or, to the given share, `most`. A plan's own network has the share 0.
struct CircuitMix {
    int least = 0;
    int most = 0;
    double share = 0;
    /// While its uprating is open, its limits move that share of the way to those of the uprated corridor.
    int uprated = 0;
    double upratedShare = 0;

    CircuitMix without(int lost) const { return {std::max(least - lost, 0), std::max(most - lost, 0), share}; }
    /// The circuits that obey the voltage law: the nearer end, but none if the corridor may stay empty.
    int reference() const { return share > 0.5 && least > 0 ? most : least; }

    bool operator==(const CircuitMix&) const = default;
};

/// The limits of the uprated corridor, on the flow that a circuit which is not uprated would carry at the same angles.
FlowRange upratedRange(const Problem& problem, int corridor, int uprated, const Situation& situation);

/// The network of one situation, with its flows. Each corridor that is a mix has its reference circuits, and a column
/// of the LP for the difference; cost_cut.cpp has the reasoning.
class MixedNetwork {
public:
    /// Each MW of its column takes `circuits` MW from one end of the corridor to the other.
    struct Difference {
        int corridor = 0;
        int circuits = 0;
        FlowRange range;
    };

    explicit MixedNetwork(const Problem& problem) : problem_(&problem), factor_(problem.grid()) {}

    /// `mostMw` stands in for a limit that a mixed corridor lacks.
    void set(std::span<const CircuitMix> mixes, std::optional<int> outage, double mostMw);

    std::span<const int> circuits() const { return circuits_; }
    std::span<const Difference> differences() const { return differences_; }
    /// Of one circuit's flow, less the column of its difference. There is no limit without a circuit.
    std::span<const FlowRange> ranges() const { return ranges_; }
    std::span<const int> roots() const { return factor_.isReliable() ? factor_.roots() : pivotedRoots_; }
    std::span<const int> islands() { return factor_.isReliable() ? factor_.islands() : pivoted_->islands(); }

    /// Turns injections into angles, and gives one circuit's flow for each corridor, and the surplus at each root.
    /// False if the flows cannot be trusted.
    bool flow(std::span<double> injectionsToAngles, Shifters shifters, std::vector<double>& flowsMw,
              std::vector<double>& surplusMw) const;
    /// The same for 1 MW from one end of the corridor to the other.
    bool transfer(int corridor, std::vector<double>& anglesRad, std::vector<double>& flowsMw) const;
    /// What the phase shifters alone make a circuit carry, given the angles of its transfer.
    double shiftedFlowMw(int corridor, std::span<const double> transferAnglesRad) const;

private:
    const Problem* problem_;
    NetworkFactor factor_;
    // Where negative reactances cancel in those factors, ones with pivoting take over.
    std::shared_ptr<DcFactors> pivoted_;
    std::vector<int> pivotedRoots_;
    bool isDetermined_ = true;
    std::vector<int> circuits_;
    std::vector<Difference> differences_;
    std::vector<FlowRange> ranges_;
    std::vector<int> shifters_; ///< The corridors that have one.
};

} // namespace gridwright
