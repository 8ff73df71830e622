#pragma once

#include "engine/transmission/controls.h"
#include "engine/transmission/problem.h"

// What preventive security asks: one setting of every control that holds in the intact network and after each outage.
namespace gridwright {

/// The controls that all those situations share: each unit by itself, each bus's shedding, and the links.
std::vector<Control> sharedControlsOf(const OperatingPoint& point);
/// By bus, what is drawn whatever they are set to.
std::vector<double> netDemandsMw(const OperatingPoint& point);

/// What becomes of a shared control's setting in a contingency.
struct Response {
    double share = 1;     ///< Of the setting, that is left.
    bool makesUp = false; ///< It may rise up to its maximum, since generation is lost.
};
Response responseOf(const Control& control, const OperatingPoint& point, const Contingency& contingency);

/// Whether the dispatch must be kept in the situation. It need not if the outage splits the network, parts two systems
/// that a link joined, or takes out a bus or a unit that can consume: balance is then found anew, by any redispatch.
/// `islands` are those that the outage leaves, and `standing` the circuits that it could have struck.
bool keepsDispatch(const Problem& problem, const Situation& situation, std::span<const int> standing,
                   std::span<const int> islands);

} // namespace gridwright
