#pragma once

#include "engine/flow/network_factor.h"

namespace gridwright {

/// The circuits that stand in a state, and the DC flows in them.
class StandingNetwork {
public:
    struct Overload {
        int corridor = 0;
        double mw = 0;
    };

    /// The grid must outlive it.
    explicit StandingNetwork(const Grid& grid);

    /// Multiplies every rating.
    void setRatingShare(double share);
    /// False if no flows can be computed in them.
    bool setCircuits(std::span<const int> circuits);
    /// One bus of each island, and for each bus that of its own.
    std::span<const int> roots() const { return factor_.roots(); }
    std::span<const int> islands() { return factor_.islands(); }

    /// False if the flows cannot be trusted.
    bool flow(std::span<const double> injectionsMw);
    /// In the order of the roots.
    std::span<const double> surplusesMw() const { return surplusesMw_; }
    std::optional<Overload> worstOverload() const;
    /// How far the corridor's flow may fall and rise from where it is.
    FlowRange roomOf(int corridor) const;
    /// What 1 MW at each bus adds to the corridor's flow. False if that cannot be trusted.
    bool sensitivities(int corridor, std::span<double> byBus);

private:
    const Grid* grid_;
    NetworkFactor factor_;
    std::vector<int> circuits_;
    std::vector<int> shifters_;
    std::vector<FlowRange> limits_; ///< This and the next are of one circuit.
    std::vector<double> flowsMw_;
    std::vector<double> anglesRad_;
    std::vector<double> surplusesMw_;
};

/// Flows and balances are met to within this.
inline constexpr double flowRoundingMw = 1e-6;

} // namespace gridwright
