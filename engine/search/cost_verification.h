#pragma once

#include "engine/economy/economy.h"

#include <stop_token>

namespace gridwright {

/// Has the verifier price the plan on all hours. The fast dispatch only makes claims. Nothing if stopped.
std::optional<Verdict> verifyTotalCost(const Economy& economy, const Plan& plan, int threads,
                                       const std::stop_token& stop);

} // namespace gridwright
