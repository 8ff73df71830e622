#pragma once

#include "engine/economy/economy.h"

#include <stop_token>

namespace gridwright {

/// Has the verifier check a plan of the case's economy, with its rules. Under total cost it prices all hours, and the
/// fast dispatch only makes claims. Nothing if stopped.
std::optional<Verdict> verifyPortfolio(const Case& network, const Economy& economy, const Plan& plan, int threads,
                                       const std::stop_token& stop);

} // namespace gridwright
