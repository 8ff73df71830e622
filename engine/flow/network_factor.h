#pragma once

#include "engine/flow/refinement.h"

#include <array>
#include <cstdint>

namespace gridwright {

/// So many transfers are solved side by side.
inline constexpr int laneCount = 32;
using Lanes = std::array<double, laneCount>;

/// Factors of a grid's susceptance matrix that follow its circuits as they come and go, islands and all.
/// They depend only on the present circuits, to the last bit, however long the chain of updates.
class NetworkFactor {
public:
    /// Starts with no circuits. The grid must outlive the factor.
    explicit NetworkFactor(const Grid& grid);

    void setCircuits(std::span<const int> circuits);

    /// False if negative reactances cancel, or nearly: then solve() means nothing.
    bool isReliable() const { return reliable_; }

    /// True where bus ties, or reactances that partly cancel, make solve() too rough to give every flow.
    bool needsRefinement() const { return needsRefinement_; }

    /// One bus of each island: the one at angle 0.
    std::span<const int> roots() const { return roots_; }
    /// For each bus, the root of its island.
    std::span<const int> islands();

    /// Turns injections into angles. Each root takes its island's surplus, which is written to `surplusMw` in the
    /// order of roots() unless that is null.
    void solve(std::span<double> injectionsToAngles, std::vector<double>* surplusMw = nullptr) const;
    /// The same, to full accuracy.
    RefinedFlow refine(std::span<const double> injectionsMw, Shifters shifters) const;
    /// The angles when 1 MW goes from one end of the corridor to the other, refined if need be. Kept until the circuits
    /// change. Empty if they cannot be trusted.
    std::span<const double> transferAngles(int corridor);
    /// The same for up to laneCount corridors at once, by bus and then by lane. They are never refined.
    void transferAngles(std::span<const int> corridors, std::vector<Lanes>& angles) const;

private:
    /// A link that remains when `bus` is eliminated, to a `neighbour` that is eliminated later.
    struct Link {
        int bus = 0;
        int neighbour = 0;
        double share = 0; ///< susceptance / pivot
    };
    struct Column {
        int bus = 0;
        int begin = 0; ///< In links_.
        int end = 0;
        int parent = -1;            ///< In the elimination tree.
        std::vector<int> corridors; ///< Those whose other end is eliminated later.
        std::vector<int> incoming;  ///< Links of earlier columns to this bus.
    };
    enum class Pivot : std::uint8_t { Sound, Root, Unsound };

    void analyse(const std::vector<int>& order);
    void refactor(int position);
    void solveLanes(Lanes* angles, std::uint8_t* reached) const;

    const Grid* grid_;
    bool hasNegativeReactance_;
    double stiffness_;
    std::vector<int> positions_; ///< Of each bus in the order of elimination.
    std::vector<Column> columns_;
    std::vector<Link> links_;
    std::vector<int> columnEnds_; ///< For each link.
    std::vector<double> susceptances_;
    std::vector<double> inversePivots_; ///< By bus.
    std::vector<double> pivotShares_;   ///< By bus: what cancellation leaves of the pivot's terms.
    std::vector<Pivot> pivots_;         ///< By bus.
    std::vector<std::uint8_t> stale_;   ///< By position.
    std::vector<double> work_;
    std::vector<int> circuits_;
    std::vector<int> roots_;
    std::vector<int> islands_; ///< Empty until asked for.
    std::vector<int> transferCorridors_;
    std::vector<double> transferAngles_; ///< Those of transferCorridors_, one after another.
    bool reliable_ = true;
    bool needsRefinement_;
};

} // namespace gridwright
