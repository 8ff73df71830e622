#pragma once

#include "tests/support/cases.h"

namespace gridwright::test {

/// What convolution gives for ieeeRts without ratings.
inline constexpr double rtsLossHours = 9.407;
inline constexpr double rtsUnservedMwh = 1175.8;

/// The IEEE RTS of 1979: the network and demand profile of ieee24-year, at the peak of 2,850 MW and with the 32 units.
inline Case ieeeRts(bool hasRatings) {
    struct Units {
        const char* bus;
        double mw;
        int count;
        double rate;
    };
    Case rts = *namedCase("ieee24-year");
    rts.name = "IEEE RTS";
    for (Load& load : rts.loads)
        load.mw[0] /= 3;
    rts.generators.clear();
    for (const auto& [bus, mw, count, rate] : {Units{"1", 20, 2, 0.1},
                                               {"1", 76, 2, 0.02},
                                               {"2", 20, 2, 0.1},
                                               {"2", 76, 2, 0.02},
                                               {"7", 100, 3, 0.04},
                                               {"13", 197, 3, 0.05},
                                               {"15", 12, 5, 0.02},
                                               {"15", 155, 1, 0.04},
                                               {"16", 155, 1, 0.04},
                                               {"18", 400, 1, 0.12},
                                               {"21", 400, 1, 0.12},
                                               {"22", 50, 6, 0.01},
                                               {"23", 155, 2, 0.04},
                                               {"23", 350, 1, 0.08}}) {
        rts.generators.push_back({.bus = rts.findBus(bus).value_or(0),
                                  .name = std::to_string(static_cast<int>(mw)) + " MW at " + bus,
                                  .maxMw = {mw},
                                  .existing = count,
                                  .forcedOutageRate = rate});
    }
    for (Corridor& corridor : rts.corridors)
        corridor.capacityMw = hasRatings ? corridor.capacityMw : std::nullopt;
    return rts;
}

/// One generator of 100 MW, out 10 % of the time, feeds 80 MW over one circuit of 100 MW, out 5 % of the time.
inline Case singleFeeder() {
    Case network = emptyBuses(2);
    network.name = "Feeder";
    network.loads = {{.bus = 1, .mw = {80}}};
    network.generators = {{.bus = 0, .name = "Plant", .maxMw = {100}, .forcedOutageRate = 0.1}};
    network.corridors = {
        {.from = 0, .to = 1, .existing = 1, .capacityMw = 100, .cost = 10, .maxNew = 1, .forcedOutageRate = 0.05}};
    return network;
}

} // namespace gridwright::test
