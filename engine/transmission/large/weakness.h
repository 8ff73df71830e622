#pragma once

#include "engine/transmission/problem.h"

#include <tuple>

namespace gridwright {

/// A weight on a corridor's whole flow in one outage. It is positive for flow from the corridor's first bus.
struct WeightedFlow {
    std::optional<int> outage;
    int corridor = 0;
    double weight = 0;
};

/// A price on the balance of the island that holds the bus. It is positive for a surplus.
struct IslandPrice {
    int bus = 0;
    double price = 0;
};

/// Something that a network may fail to do in one situation.
struct Weakness {
    enum class Kind { Limit, Island };

    Kind kind = Kind::Limit;
    int place = 0; ///< The corridor, or a bus of the island.
    int sign = 1;  ///< 1 for too much flow from the corridor's first bus, or too much power in the island; else −1.
    int scenario = 0;
    std::optional<int> outage;
    /// With rescheduling, a limit may be kept only at the cost of others. These are weighted against its own weight of
    /// 1, and ordered by outage and corridor. They lie in other outages only under preventive security.
    std::vector<WeightedFlow> companions;
    std::vector<IslandPrice> islandPrices;

    /// Weaknesses that differ only in their weights count as the same.
    bool operator<(const Weakness& other) const {
        const auto keyOf = [](const Weakness& own) {
            return std::tie(own.kind, own.place, own.sign, own.scenario, own.outage);
        };
        const auto placeOf = [](const WeightedFlow& flow) { return std::pair(flow.outage, flow.corridor); };
        return keyOf(*this) != keyOf(other)
                   ? keyOf(*this) < keyOf(other)
                   : std::ranges::lexicographical_compare(companions, other.companions, {}, placeOf, placeOf);
    }
};

} // namespace gridwright
