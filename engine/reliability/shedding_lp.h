#pragma once

#include "engine/lp/dual_simplex.h"
#include "engine/reliability/standing_network.h"

namespace gridwright {

/// Something that an operator sets between 0 and its most: the generation or the shedding at a bus, or a link's flow.
struct Lever {
    int bus = 0;                ///< Which it feeds.
    std::optional<int> fromBus; ///< Where a link takes the power.
    double arrivingShare = 1;
    bool sheds = false;
    double mostMw = 0;
    double mw = 0;

    /// The sum of the buses' values, each times what 1 MW of it feeds there.
    double weigh(std::span<const double> byBus) const {
        return arrivingShare * byBus[bus] - (fromBus ? byBus[*fromBus] : 0);
    }
};

/// Demand is the most of the levers that shed.
void setInjections(std::span<const Lever> levers, std::span<double> injectionsMw);
double shedMwOf(std::span<const Lever> levers);

/// Moves the levers from a balanced start to the least shedding within the network's limits.
class SheddingLp {
public:
    /// `prices` hold 1 at the buses of the islands that shed at the start, and 0 elsewhere. They become the shedding
    /// that 1 MW more at each bus would spare. False if the answer fails its checks, or no dispatch keeps the limits.
    bool solve(StandingNetwork& network, std::span<Lever> levers, std::span<double> prices);

private:
    struct Column {
        int lever = 0;
        double cost = 0;
    };
    struct Row {
        int id = 0; ///< A corridor, or −1 − the root of an island.
        std::vector<double> byBus;
    };

    void addColumns(std::span<const Lever> levers, std::span<const double> prices);
    bool moveLevers(StandingNetwork& network, std::span<Lever> levers);
    void addRow(Row row, FlowRange room, std::span<const Lever> levers);
    bool hasRow(int id) const { return std::ranges::find(rows_, id, &Row::id) != rows_.end(); }
    bool addBalanceRows(StandingNetwork& network, std::span<const Lever> levers);
    bool meetLimits(StandingNetwork& network, std::span<Lever> levers);
    void shareEvenly(StandingNetwork& network, std::span<Lever> levers);

    DualSimplex simplex_;
    std::vector<Column> columns_;
    std::vector<Row> rows_;
    std::vector<double> startsMw_; ///< By lever.
    std::vector<double> injectionsMw_;
    std::vector<double> byColumn_;
};

} // namespace gridwright
