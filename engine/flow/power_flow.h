#pragma once

#include "engine/flow/grid.h"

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

    /// For each bus, the first bus of its island. That one takes the island's surplus, at angle 0.
    std::span<const int> islands() const { return islands_; }
    /// In radians, with the phase shifters at work.
    std::vector<double> angles(std::span<const double> injectionsMw) const;
    /// The change when 1 MW goes from one end of the corridor to the other.
    std::vector<double> transferAngles(int corridor) const;

private:
    struct Solvers;

    std::vector<double> solve(std::vector<double> injectionsMw) const;

    const Grid& grid_;
    std::vector<int> circuits_;
    std::vector<int> islands_;
    std::unique_ptr<Solvers> solvers_;
};

/// Each corridor's flow at its from end, over all its circuits.
std::vector<double> corridorFlowsMw(const Grid& grid, std::span<const int> circuits, std::span<const double> anglesRad);

/// The DC power flow's corridor flows. The injections must balance in each island. Nothing if reactances cancel so that
/// the flows are not determined.
std::optional<std::vector<double>> dcPowerFlow(const Grid& grid, std::span<const int> circuits,
                                               std::span<const double> injectionsMw);

/// Throws the InputError for flows that are not determined.
[[noreturn]] void refuseCancellingReactances();

} // namespace gridwright
