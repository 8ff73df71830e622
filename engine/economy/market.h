#pragma once

#include "engine/model/total_cost.h"
#include "engine/transmission/problem.h"

#include <map>

namespace gridwright {

/// Something whose MW an hour's dispatch sets. Its points and costs are multiplied by its profile.
struct Offer {
    enum class Kind {
        Generator,
        Load,   ///< It gives between minus its demand and 0, so that it costs the unserved energy.
        Infeed, ///< A negative load, which may be turned down at no cost.
        Link,
    };

    Kind kind = Kind::Generator;
    int row = 0;                ///< Of a generator or link.
    int bus = 0;                ///< Which it feeds.
    std::optional<int> fromBus; ///< Where a link takes the power.
    bool isBackward = false;    ///< Whether that is the link's To bus.
    double arrivingShare = 1;
    int profile = 0; ///< Its place among an hour's shares.
    std::vector<double> pointsMw;
    std::vector<double> prices; ///< From each point to the next, in the currency for each MWh. They never fall.
    double firstCost = 0;       ///< Of an hour at the first point.
    double co2TPerMwh = 0;
    double mustRunMw = 0;
    bool isCurtailable = false;

    void feed(std::span<double> injectionsMw, double mw) const {
        injectionsMw[bus] += arrivingShare * mw;
        if (fromBus)
            injectionsMw[*fromBus] -= mw;
    }
    /// What 1 MW of it is worth at these prices of the buses.
    double worthAt(std::span<const double> busPrices) const {
        return arrivingShare * busPrices[bus] - (fromBus ? busPrices[*fromBus] : 0);
    }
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
    /// The condition is the case's.
    Market(const Case& network, const Problem& problem, int condition);

    std::span<const Offer> offers() const { return offers_; }
    double unservedPrice() const { return unservedPrice_; }

    /// What a lost generator, link or bus no longer gives, and where that is picked up.
    std::span<const Makeup> makeupIn(std::optional<int> outage) const;

    /// One hour of the offer at that output, with costs in the currency.
    Operation operationOf(const Offer& offer, double share, double mw) const;
    /// The same for all of them.
    Operation operationOf(std::span<const double> shares, std::span<const double> dispatchMw) const;

private:
    void addGenerators(const Case& network, int condition);
    void addLoads(const Case& network, int condition);
    void addLinks(const Case& network);
    void addMakeup(const Problem& problem, int outage, int constantProfile);

    std::vector<Offer> offers_;
    std::map<int, std::vector<Makeup>> makeups_; ///< By outage.
    double unservedPrice_;
    double co2Price_;
};

} // namespace gridwright
