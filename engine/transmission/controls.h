#pragma once

#include "engine/transmission/operating_point.h"

namespace gridwright {

/// Something that an operator can set, and that feeds a bus with that many MW. It is all that the plain model knows of
/// equipment other than circuits.
struct Control {
    enum class Kind { Generation, Shedding, Link };

    Kind kind = Kind::Generation;
    int bus = 0;
    FlowRange range;
    double preferredMw = 0;
    std::optional<int> fromBus; ///< Where a link takes that power.
    std::optional<int> row;     ///< Of a link, or of a generator that is set by itself.

    void feed(std::span<double> injectionsMw, double mw) const {
        injectionsMw[bus] += mw;
        if (fromBus)
            injectionsMw[*fromBus] -= mw;
    }
    /// What 1 MW of it is worth at these prices of the buses.
    double priceAt(std::span<const double> prices) const { return prices[bus] - (fromBus ? prices[*fromBus] : 0); }
};

/// Every kind of equipment's controls. Every situation has the same ones, in the same places.
std::vector<Control> controlsOf(const OperatingPoint& point, double growth);

} // namespace gridwright
