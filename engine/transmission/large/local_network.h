#pragma once

#include "engine/transmission/large/watch_list.h"

namespace gridwright {

/// What a few corridors, one in each lane, can do to the pairs of a watch list: a small dense model that is exact for
/// any change of their circuits.
class LocalNetwork {
public:
    /// `standing` are those corridors' circuits before the list's contingency. Each violation starts at `price`.
    LocalNetwork(const Problem& problem, const WatchList& list, std::span<const int> corridors,
                 std::span<const int> standing, double price);

    /// Whether the corridors can bring none of the list's pairs to its limit.
    bool isEmpty() const { return pairs_.empty(); }
    /// Whether the lane's corridor has a circuit in service even with so many fewer.
    bool keepsCircuit(int lane, int fewer) const { return rows_[lane].circuits > fewer; }

    /// One circuit more or fewer. False if that would cut off load or generation, and the model is then spoilt.
    bool change(int lane, int sign);

    /// The penalty by the list's own weights. Raises the search's price of each violated pair, up to its weight times
    /// `mostPrice`, and sets `isViolated` if there is one.
    double judge(double mostPrice, bool& isViolated);
    void lowerPrices();
    /// By the search's prices.
    double searchPenalty() const;
    /// Adds what that would be after change(lane, sign), for all lanes at once. Only for lanes that keep a circuit.
    void addSearchPenalties(int sign, Lanes& penalties) const;

    struct Row {
        Lanes couplings{}; ///< X with each lane's corridor.
        double angleRad = 0;
        double selfCoupling = 0;
        double susceptanceMw = 0;
        int circuits = 0; ///< Standing less lost, which may be negative.
    };
    struct Pair {
        int row = 0;
        int outageRow = WatchedPair::noOutage;
        double coupling = 0;
        AngleRange range;
        double weight = 1;
        double price = 1;
    };

private:
    double penalty(const Pair& pair) const;
    void tieIslands(const Problem& problem, const WatchList& list, std::span<const int> corridors);

    int lanes_;
    std::vector<Row> rows_;   ///< The lanes' corridors first.
    std::vector<Pair> pairs_; ///< Those of one outage stand together.
};

} // namespace gridwright
