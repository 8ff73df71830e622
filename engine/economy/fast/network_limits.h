#pragma once

#include "engine/economy/economy.h"
#include "engine/economy/fast/hour_screen.h"
#include "engine/lp/piecewise_simplex.h"

#include <deque>

namespace gridwright {

/// What is dispatched, and on which network.
struct DispatchSetup {
    const Market* market = nullptr;
    std::vector<CircuitMix> corridors;
    std::vector<double> counts; ///< By project; they need not be whole.
    ByCap capPrices{};
    std::optional<int> outage; ///< At the peak, which has one situation at a time.
};

/// A limit on one circuit's flow or an island's balance, in one situation, as a row over the offers.
struct NetworkLimit {
    PiecewiseSimplex::Row row;
    std::int64_t key = 0;        ///< It rises with the situation.
    int situation = 0;           ///< 0 for the intact network, and then the problem's outages.
    std::optional<int> corridor; ///< Nothing for a balance.
    std::vector<double> byBus;   ///< What 1 MW at each bus adds.
    double shiftedMw = 0;        ///< What the phase shifters add.
};

/// Finds the limits that a dispatch breaks, by power flows.
class NetworkLimits {
public:
    explicit NetworkLimits(const Economy& economy);
    NetworkLimits(const NetworkLimits&) = delete;
    NetworkLimits& operator=(const NetworkLimits&) = delete;

    /// The limits that were found so far are then void.
    void set(const DispatchSetup& setup);
    /// So they are if this returns true.
    bool clearIfOvergrown();

    /// `values` has each offer's MW, and those of a situation's differences from its place in `firstDifferences` on.
    /// Where that is −1, they are 0. Gives the worst few limits, and if none is broken, the intact network's flows.
    /// False if the flows are not determined.
    bool findBroken(std::span<const double> values, std::span<const int> firstDifferences, double toleranceMw,
                    std::vector<double>& circuitFlowsMw, std::vector<const NetworkLimit*>& broken);

    const DispatchSetup& setup() const { return setup_; }
    const NetworkLimit& limit(const PiecewiseSimplex::Row& row) const { return limits_[row.id]; }
    int situationCount() const { return economy_->isPeak() ? 1 : countOf(economy_->problem().outages()) + 1; }
    std::optional<int> outageOf(int situation) const;
    std::span<const MixedNetwork::Difference> differencesIn(int situation) {
        return networkIn(situation).differences();
    }
    /// Above any flow, unless there are negative reactances.
    double mostFlowMw() const { return mostFlowMw_; }

private:
    /// Situations share a few of these.
    struct Seat {
        MixedNetwork network;
        int situation = -1;
    };
    /// What findBroken was asked.
    struct Question {
        std::span<const double> values;
        std::span<const int> firstDifferences;
        double toleranceMw = 0;
        std::vector<const NetworkLimit*>& broken;
    };

    MixedNetwork& networkIn(int situation);
    bool check(int situation, const Question& question);
    bool checkOutages(const Question& question, std::span<const double> intactFlowsMw);
    bool add(int situation, std::optional<int> corridor, int root, const Question& question);
    bool build(NetworkLimit& limit, int root);

    const Economy* economy_;
    DispatchSetup setup_;
    bool isMixed_ = false;
    double mostFlowMw_ = 0;
    int mostSeats_;
    std::deque<Seat> seats_; ///< The first is the intact network's.
    std::optional<HourScreen> screen_;
    std::deque<NetworkLimit> limits_;
    std::unordered_map<std::int64_t, int> places_; ///< In limits_, by key.

    // Scratch space.
    std::vector<double> offeredMw_;
    std::vector<double> anglesRad_;
    std::vector<double> flowsMw_;
    std::vector<double> surplusMw_;
    std::vector<std::pair<double, int>> excesses_;
    std::vector<int> suspects_;
};

} // namespace gridwright
