#pragma once

#include "engine/formats/matpower/matpower.h"
#include <QString>

namespace gridwright {

/// Writes the situation with the plan as built. It blocks. Atomic; throws InputError. After a stop it writes nothing.
/// Returns what the format could not hold.
std::vector<std::string> writeMatpower(const Case& network, const Settings& settings, const Plan& plan,
                                       const Situation& situation, const QString& path,
                                       const std::stop_token& stop = {});

} // namespace gridwright
