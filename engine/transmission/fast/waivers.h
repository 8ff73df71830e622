#pragma once

#include "engine/transmission/problem.h"

#include <stop_token>

namespace gridwright {

/// A study that no plan serves, eased until one does.
struct EasedStudy {
    Case network; ///< With the buses that no candidate can connect out of service.
    Waivers waivers;
    std::vector<Violation> unconnected; ///< Those buses.
    std::optional<Plan> plan;           ///< It serves the eased study, though not cheaply. In the problem's stages.
};

/// Waives, one by one, the limits and outages that the candidates cannot mend. There is no plan if a stop comes first,
/// or if generation itself is short.
EasedStudy easeStudy(const Case& network, const Settings& settings, const std::stop_token& stop);

/// What a plan of the eased study leaves unmended: each corridor at its worst, and the buses that are cut off.
std::vector<Violation> exceptionsOf(const EasedStudy& eased, const Settings& settings, const Plan& plan,
                                    const std::stop_token& stop);

} // namespace gridwright
