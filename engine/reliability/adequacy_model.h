#pragma once

#include "engine/economy/hour_set.h"
#include "engine/flow/grid.h"
#include "engine/model/plan.h"

namespace gridwright {

/// A row of the case whose units, circuits or links each fail by themselves.
struct FailingRow {
    EquipmentKind kind = EquipmentKind::Generator;
    int row = 0; ///< For a transformer, its first winding.
    int count = 0;
    double rate = 0;
    std::vector<int> corridors; ///< Each loses a circuit in one outage.
};

/// One hour of one scenario, and what is out in it.
struct SystemState {
    int scenario = 0;
    int hour = 0;
    std::vector<int> outages; ///< Places among the failing rows, in rising order, once for each unit that is out.
};

/// What a network offers and needs in one stage, and what can fail in it.
class AdequacyModel {
public:
    /// Power at a bus, which a profile multiplies.
    struct Feed {
        int bus = 0;
        int profile = 0; ///< Its place among an hour's shares.
        double mw = 0;
    };
    /// One direction of a row of links.
    struct LinkWay {
        int row = 0;
        int from = 0;
        int to = 0;
        int count = 0;
        double eachMw = 0;
        double arrivingShare = 1;
    };

    /// The case and the plan are those of `asBuilt`. A store counts as a generator that never runs empty, or not at
    /// all.
    AdequacyModel(const Case& network, const Plan& circuits, int stage, bool countsStorage);

    const Grid& grid() const { return grid_; }
    std::span<const int> circuits() const { return circuits_; }
    std::span<const LinkWay> linkWays() const { return linkWays_; }
    /// The generators come first.
    std::span<const FailingRow> failingRows() const { return failingRows_; }
    int failingGeneratorRows() const { return countOf(futures_.front().failingUnits); }

    int scenarioCount() const { return countOf(futures_); }
    int hourCount() const { return hours_.count(); }
    /// The hours of the year that the row stands for, times the scenario's probability.
    double weight(int scenario, int hour) const { return futures_[scenario].probability * hours_.weight(hour); }
    double yearHours() const { return yearHours_; }
    double peakDemandMw() const { return peakDemandMw_; }
    double demandMwh() const { return demandMwh_; }

    std::span<const Feed> demands(int scenario) const { return futures_[scenario].demands; }
    /// With every unit in service.
    std::span<const Feed> supplies(int scenario) const { return futures_[scenario].supplies; }
    /// One unit of a failing row of generators.
    const Feed& unitOf(int failingRow, int scenario) const { return futures_[scenario].failingUnits[failingRow]; }
    double mwOf(const Feed& feed, int hour) const { return feed.mw * hours_.shares(hour)[feed.profile]; }
    bool isConstant(const Feed& feed) const { return feed.profile == hours_.width() - 1; }

    double demandMw(int scenario, int hour) const { return futures_[scenario].demandMw[hour]; }
    /// Supply less demand, with every unit in service.
    double marginMw(int scenario, int hour) const { return futures_[scenario].marginMw[hour]; }
    /// Demand less what the units in service can give, wherever they are. Negative if there is enough.
    double deficitMw(const SystemState& state) const;
    /// Whether the network can never be the cause of shedding: it is in one piece, and neither fails nor has limits.
    bool actsAsOneBus() const { return actsAsOneBus_; }

private:
    struct Future {
        double probability = 1;
        std::vector<Feed> demands;
        std::vector<Feed> supplies;
        std::vector<Feed> failingUnits;
        std::vector<double> demandMw; ///< This and the next are by hour.
        std::vector<double> marginMw;
    };

    void addFailingRows(const Case& network);
    void addLinkWays(const Case& network);
    Future futureOf(const Case& network, int condition, bool countsStorage) const;
    void sumHours(Future& future);
    bool findWhetherOneBus() const;

    Grid grid_;
    HourSet hours_;
    std::vector<int> circuits_;
    std::vector<LinkWay> linkWays_;
    std::vector<FailingRow> failingRows_;
    std::vector<Future> futures_;
    double yearHours_ = 0;
    double peakDemandMw_ = 0;
    double demandMwh_ = 0;
    bool actsAsOneBus_ = false;
};

/// Shedding up to this counts as none.
inline constexpr double servedToleranceMw = 0.001;

} // namespace gridwright
