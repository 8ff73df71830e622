#pragma once

#include "engine/transmission/operating_point.h"

namespace gridwright {

/// Something that an operator can set, and that feeds a bus with that many MW. It is all that the plain model knows of
/// equipment other than circuits.
struct Control {
    enum class Kind { Generation, Shedding };

    Kind kind = Kind::Generation;
    int bus = 0;
    FlowRange range;
    double preferredMw = 0;
};

/// Every kind of equipment's controls. Each bus has the same ones in every situation, in the same places.
std::vector<Control> controlsOf(const OperatingPoint& point, double growth);

} // namespace gridwright
