#pragma once

#include "engine/economy/economy.h"
#include "engine/economy/fast/hour_screen.h"
#include "engine/lp/piecewise_simplex.h"

#include <deque>

namespace gridwright {

/// A limit on one circuit's flow or an island's balance, in one situation, as a row over the offers.
struct NetworkLimit {
    PiecewiseSimplex::Row row;
    int situation = 0;           ///< 0 for the intact network, and then the problem's outages.
    std::optional<int> corridor; ///< Nothing for a balance.
    int root = 0;                ///< A bus of the island.
    std::vector<double> byBus;   ///< What 1 MW at each bus adds.
    double shiftedMw = 0;        ///< What the phase shifters add.
};

/// Finds the limits that a dispatch breaks by power flows, and gives them to the LP.
class NetworkLimits {
public:
    enum class Finding { None, Added, Trouble };

    explicit NetworkLimits(const Economy& economy);
    NetworkLimits(const NetworkLimits&) = delete;
    NetworkLimits& operator=(const NetworkLimits&) = delete;

    /// Goes with an LP that has just been given the market's offers, and nothing else. The mixes are by corridor.
    void restart(const Market& market, std::span<const CircuitMix> mixes);
    /// Trouble means that the LP and the power flow disagree, or that the flows are not determined.
    Finding addBroken(PiecewiseSimplex& lp);
    /// Whether the rows have come to take so much memory that a restart is due.
    bool isOvergrown() const;

    const NetworkLimit& limit(const PiecewiseSimplex::Row& row) const { return limits_[row.id]; }
    std::optional<int> outageOf(int situation) const;
    std::span<const CircuitMix> mixes() const { return mixes_; }
    /// Above any flow, unless there are negative reactances.
    double mostFlowMw() const { return mostFlowMw_; }

    // Of the intact network, after Finding::None.
    std::span<const double> circuitFlowsMw() const { return intactFlowsMw_; }
    std::span<const int> islands() { return networkIn(0).islands(); }

private:
    /// Situations share a few of these.
    struct Seat {
        MixedNetwork network;
        int situation = -1;
    };

    MixedNetwork& networkIn(int situation);
    Finding check(int situation, PiecewiseSimplex& lp);
    Finding checkOutages(PiecewiseSimplex& lp);
    Finding add(int situation, std::optional<int> corridor, int root, PiecewiseSimplex& lp);
    bool build(NetworkLimit& limit);

    const Economy* economy_;
    const Market* market_ = nullptr;
    std::vector<CircuitMix> mixes_;
    bool isMixed_ = false;
    double mostFlowMw_ = 0;
    int mostSeats_;
    std::deque<Seat> seats_; ///< The first is the intact network's.
    std::optional<HourScreen> screen_;
    std::deque<NetworkLimit> limits_;
    std::unordered_map<std::int64_t, int> places_; ///< In limits_.
    std::vector<int> firstColumns_; ///< By situation: that of its differences, or −1 while the LP has none of them.

    // Scratch space.
    std::vector<double> offeredMw_;
    std::vector<double> anglesRad_;
    std::vector<double> flowsMw_;
    std::vector<double> intactFlowsMw_;
    std::vector<double> surplusMw_;
    std::vector<std::pair<double, int>> excesses_;
    std::vector<int> suspects_;
};

} // namespace gridwright
