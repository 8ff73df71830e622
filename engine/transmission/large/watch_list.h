#pragma once

#include "engine/flow/network_factor.h"
#include "engine/transmission/problem.h"

#include <cmath>

namespace gridwright {

/// A corridor's limit in one outage. Its angle then is θ_corridor + coupling · (the flow that the outage diverts).
struct WatchedPair {
    static constexpr int noOutage = -1;

    int corridor = 0;
    int outage = noOutage;  ///< The corridor that loses a circuit.
    double coupling = 0;    ///< X: the angle across `corridor` for each MW sent across `outage`.
    float weight = 1;       ///< Grows while a violation resists mending.
    bool hasBitten = false; ///< It has been violated, and so is worth watching for good.
};

/// One circuit's limits on its angle, θfrom − θto − shift.
struct AngleRange {
    double centreRad = 0;
    double perRad = 0; ///< 1 over half the range's width; 0 if there is no limit.

    /// 1 at either limit.
    double loadingAt(double rad) const { return std::abs(rad - centreRad) * perRad; }
};

/// What a violation counts for. It jumps at the limit, so that the last percent is still worth a circuit.
inline double penaltyAt(double loading) {
    constexpr double mostLoading = 1 + 1e-9;
    return loading > mostLoading ? std::min(loading - 0.95, 2.0) : 0;
}
/// That of an outage that cuts off load or generation.
inline constexpr double cutOffPenalty = 0.5;
/// A circuit whose detours carry less than this share of a transfer is the only link between two parts.
inline constexpr double leastDetourShare = 1e-7;
inline constexpr double leastCutOffMw = 1e-6;

/// The flows of one situation with fixed injections, and the pairs of corridor and outage that are near their limits.
/// The intact situation watches every outage of one circuit; any other contingency needs a list of its own.
class WatchList {
public:
    /// The factor is copied, to spare its analysis. The injections add up to 0.
    WatchList(const Problem& problem, const Situation& situation, std::vector<double> injectionsMw,
              NetworkFactor factor);

    /// Whether a list for the situation would have no violation. It is much quicker, and uses the factor as scratch
    /// space.
    static bool holds(const Problem& problem, const Situation& situation, std::span<const int> circuits,
                      std::vector<double> injectionsMw, NetworkFactor& factor);

    const Situation& situation() const { return situation_; }
    const NetworkFactor& factor() const { return factor_; }
    std::span<const int> inService() const { return inService_; }
    std::span<const double> anglesRad() const { return acrossRad_; } ///< By corridor.
    /// X for a corridor and itself. Only for the intact situation.
    double selfCoupling(int corridor) const { return selfCouplings_[corridor]; }
    /// b / (1 − b·X): the flow that the loss of one circuit diverts, for each radian across it.
    double divertedShare(int outage) const;
    /// The share of a transfer across the corridor that takes other ways; 1 if that is not known.
    double detourShare(int corridor) const;
    const AngleRange& range(const WatchedPair& pair) const {
        return (pair.outage == WatchedPair::noOutage ? ownRanges_ : outageRanges_)[pair.corridor];
    }
    std::span<const WatchedPair> pairs() const { return pairs_; }
    std::span<const int> islands() const { return islands_; }
    /// The roots of the islands whose injections do not add up to 0.
    std::span<const int> unbalanced() const { return unbalanced_; }

    /// Screens every outage on these standing circuits, and watches what is near its limit.
    void sweep(std::span<const int> circuits);
    /// Follows a few changes of the circuits, for the watched pairs alone.
    /// One of the next two must come before anything but a look at the pairs.
    void follow(std::span<const int> circuits);
    void keep();
    /// Takes the circuits from before follow().
    void undo(std::span<const int> circuits);
    /// The pairs stay those of the last sweep. The injections need not add up to 0.
    void setInjections(std::vector<double> injectionsMw);
    /// From now on, sweeps take the time to answer overloadsAfter().
    void listEveryOverloadingOutage() { overloading_.resize(failing_.size()); }
    /// Whether the last sweep found that the loss of one of its circuits overloads a corridor, or cuts off any power.
    bool overloadsAfter(int outage) const {
        return overloading_[outage] != 0 || penalty({outage, outage, selfCouplings_[outage]}) > 0;
    }
    /// From now on, sweeps watch the pairs whose loading is at least this.
    void watchFrom(double loading) { watchedLoading_ = loading; }
    /// From now on, a pair that a sweep finds violated is watched for good.
    void season() { isSeasoned_ = true; }
    /// Raises the pair's weight if it is violated.
    void insist(const WatchedPair& pair);

    Situation situationOf(const WatchedPair& pair) const;
    /// Across the pair's corridor, during its outage.
    double angleRad(const WatchedPair& pair) const {
        return acrossRad_[pair.corridor] +
               (pair.outage == WatchedPair::noOutage ? 0 : pair.coupling * divertedMw(pair.outage));
    }
    /// Raises each corridor's entry to the most MW by which a watched pair overloads it.
    void raiseToOverloads(std::span<double> worstMw) const;
    /// 0 if the pair is not in force, as when its corridor has no circuit left.
    double loading(const WatchedPair& pair) const;
    double penalty(const WatchedPair& pair) const;
    /// Of those that are watched.
    std::optional<int> worstOutageFor(int corridor) const;
    /// Weighted, over all pairs and islands.
    double totalPenalty() const;

    /// What the screening loop reads of a corridor.
    struct Screened {
        int from = 0;
        int to = 0;
        double offsetRad = 0; ///< The intact angle, from the centre of its range.
        double noticedRad = 0;
    };

private:
    struct Leaders;

    void solveFlows();
    bool update(int corridor, int change);
    double divertedMw(int outage) const { return divertedShare(outage) * acrossRad_[outage]; }
    void screen(std::span<const int> outages, std::vector<Lanes>& angles, std::vector<Leaders>& leaders,
                std::vector<Screened>& screened);

    const Problem* problem_;
    Situation situation_;
    std::vector<double> injectionsMw_;
    NetworkFactor factor_;
    std::vector<AngleRange> ownRanges_;
    std::vector<AngleRange> outageRanges_;
    std::vector<std::uint8_t> failing_;     ///< By corridor: whether the loss of one circuit is screened here.
    std::vector<std::uint8_t> overloading_; ///< By corridor; empty unless it was asked for.
    double watchedLoading_ = 0.7;
    bool hasOutages_ = false;
    bool isSeasoned_ = false;

    std::vector<int> inService_;
    std::vector<int> islands_;
    std::vector<int> unbalanced_;
    std::vector<double> acrossRad_;
    std::vector<double> selfCouplings_;
    std::vector<WatchedPair> pairs_; ///< By outage, and then by corridor.

    /// A change that the factor has not seen yet.
    struct RankOne {
        int corridor = 0;
        int change = 0;
        double alpha = 0;
        double angleRad = 0;        ///< Across that corridor, before it.
        std::vector<double> across; ///< X between it and every corridor, before it.
    };
    void apply(const RankOne& step, int sign);
    std::vector<RankOne> pending_;
};

} // namespace gridwright
