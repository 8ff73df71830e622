#pragma once

#include "engine/flow/refinement.h"

#include <memory>

namespace gridwright {

/// Eigen's sparse factors of a grid's susceptance matrix. The grid must outlive them.
class DcFactors {
public:
    explicit DcFactors(const Grid& grid);
    ~DcFactors();
    DcFactors(const DcFactors&) = delete;
    DcFactors& operator=(const DcFactors&) = delete;

    /// False if reactances cancel so that the flows are not determined.
    bool factorise(std::span<const int> circuits);

    /// Turns to the network that an outage leaves of the one that was factorised. False likewise.
    bool takeOut(std::span<const int> inService);

    /// For each bus, the first bus of its island. That one takes the island's surplus, at angle 0.
    std::span<const int> islands() const { return islands_; }
    RefinedFlow solve(std::span<const double> injectionsMw, Shifters shifters) const;
    /// With the phase shifters at work.
    RefinedFlow flow(std::span<const double> injectionsMw) const;
    /// The same from the intact network's angles, without a solve and without refinement, so the caller must check the
    /// buses' balances. False unless the outage is that of one circuit with a good detour.
    bool flowsFromIntact(std::span<const double> intactAnglesRad, std::vector<double>& flowsMw) const;
    /// The change when 1 MW goes from one end of the corridor to the other.
    RefinedFlow transfer(int corridor) const;

private:
    struct Solvers;

    double trialError() const;
    bool factoriseInto(Solvers& own);
    void solveRoughly(std::span<double> injectionsToAngles) const;

    const Grid& grid_;
    bool refines_;
    std::vector<int> circuits_;
    std::vector<int> islands_;
    std::unique_ptr<Solvers> intact_;
    std::unique_ptr<Solvers> afterOutage_; ///< For an outage that the intact factors cannot be corrected for.
    const Solvers* solvers_ = nullptr;     ///< One of those two.
    std::vector<int> intactCircuits_;
    std::vector<int> intactIslands_;
    bool intactIsSound_ = false;
    int lostCorridor_ = -1; ///< The one circuit that the intact factors are corrected for.
    std::vector<double> correction_;
};

/// Each corridor's flow at its from end, over all its circuits.
std::vector<double> corridorFlowsMw(std::span<const int> circuits, RefinedFlow flow);

/// The current law: whether the flows leave each bus with its injection.
bool balancesEveryBus(const Grid& grid, std::span<const double> flowsMw, std::vector<double> injectionsMw,
                      double toleranceMw);

/// The DC power flow's corridor flows. The injections must balance in each island. Nothing if reactances cancel so that
/// the flows are not determined.
std::optional<std::vector<double>> dcPowerFlow(const Grid& grid, std::span<const int> circuits,
                                               std::span<const double> injectionsMw);

/// Throws the InputError for flows that are not determined.
[[noreturn]] void refuseCancellingReactances();

} // namespace gridwright
