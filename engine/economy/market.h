#pragma once

#include "engine/economy/caps.h"
#include "engine/model/portfolio.h"
#include "engine/model/total_cost.h"
#include "engine/transmission/problem.h"

#include <map>

namespace gridwright {

/// Something whose MW an hour's dispatch sets. Its points and costs are multiplied by its size in that hour.
struct Offer {
    enum class Kind {
        Generator,
        Load,   ///< It gives between minus its demand and 0, so that it costs the unserved energy.
        Infeed, ///< A negative load, which may be turned down at no cost.
        Link,
        Store, ///< Its charging or its discharging.
    };

    Kind kind = Kind::Generator;
    int row = 0;                ///< Of a generator, link or store.
    int bus = 0;                ///< Which it feeds.
    std::optional<int> fromBus; ///< Where a link takes the power.
    bool isBackward = false;    ///< Whether that is the link's To bus.
    double arrivingShare = 1;
    int profile = 0;            ///< Its place among an hour's shares.
    std::optional<int> project; ///< Makes it one new unit, of which a plan says how many there are.
    std::vector<double> pointsMw;
    std::vector<double> prices; ///< From each point to the next, in the currency for each MWh. They never fall.
    double firstCost = 0;       ///< Of an hour at the first point.
    ByCap capAmounts{};         ///< Of each MWh.
    double mustRunMw = 0;
    bool isCurtailable = false;

    /// `counts` is by project.
    double sizeIn(std::span<const double> shares, std::span<const double> counts) const {
        return project ? shares[profile] * counts[*project] : shares[profile];
    }
    void feed(std::span<double> injectionsMw, double mw) const {
        injectionsMw[bus] += arrivingShare * mw;
        if (fromBus)
            injectionsMw[*fromBus] -= mw;
    }
    /// What 1 MW of it is worth at these prices of the buses.
    double worthAt(std::span<const double> busPrices) const {
        return arrivingShare * busPrices[bus] - (fromBus ? busPrices[*fromBus] : 0);
    }
    /// The least that an hour at the size 1 can cost, less what it is paid at that price.
    double leastNetCost(double price) const;
};

/// The existing stores of a row as one, or one new store. Sizes are multiplied like an offer's.
struct Reservoir {
    Store store;
    int charge = 0; ///< Its offer, which gives between minus its power and 0. The next one discharges.
    int inflowProfile = 0;

    /// What an hour of that length leaves of the level.
    double keptOver(double duration) const;
};

/// In an outage, each MW of the offer adds this much at the bus.
struct Makeup {
    int offer = 0;
    int bus = 0;
    double share = 0;
};

/// All that can be dispatched in one scenario of one stage.
class Market {
public:
    /// For the hours. The condition is the case's.
    Market(const Case& network, const Problem& problem, const Portfolio& portfolio, int condition);
    /// For the peak, in one situation. Only shedding has a cost, which is 1 for each MW. It allows every dispatch that
    /// the verifier does, and more where a unit has a minimum.
    Market(const Case& network, const Problem& problem, const Portfolio& portfolio, const Situation& situation);

    std::span<const Offer> offers() const { return offers_; }
    /// The offers of new units.
    std::span<const int> candidates() const { return candidates_; }
    std::span<const Reservoir> reservoirs() const { return reservoirs_; }
    /// What one more MWh of demand adds to the cap on conventional energy.
    double conventionalShare() const { return conventionalShare_; }
    double unservedPrice() const { return unservedPrice_; }

    /// What a lost generator, link or bus no longer gives, and where that is picked up.
    std::span<const Makeup> makeupIn(std::optional<int> outage) const;

    /// One hour of the offer at that output, with costs in the currency.
    Operation operationOf(const Offer& offer, double size, double mw) const;
    /// The same for all of them.
    Operation operationOf(std::span<const double> shares, std::span<const double> counts,
                          std::span<const double> dispatchMw) const;

private:
    /// With a project, each adds one new unit of the row, and otherwise all its existing ones.
    void addGenerator(const Case& network, int row, int condition, std::optional<int> project);
    void addLink(const Case& network, int row, std::optional<int> project);
    void addStore(const Case& network, int row, std::optional<int> project);
    void addLoads(const Case& network, int condition);
    void addMakeup(const Problem& problem, int outage, int constantProfile);
    void listCandidates();

    std::vector<Offer> offers_;
    std::vector<int> candidates_;
    std::vector<Reservoir> reservoirs_;
    std::map<int, std::vector<Makeup>> makeups_; ///< By outage.
    double unservedPrice_ = 1;
    double co2Price_ = 0;
    double conventionalShare_ = 1;
};

} // namespace gridwright
