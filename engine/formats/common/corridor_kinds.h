#pragma once

#include "engine/model/names.h"

#include <cmath>

namespace gridwright {

/// For a branch of a power flow case that does not say what it is. PSS/E's own test for a line of zero impedance is
/// a reactance of at most 0.0001 pu, without resistance.
inline CorridorKind likelyKind(const Case& network, const Corridor& branch) {
    const std::optional<double> fromKv = network.buses[branch.from].baseKv;
    const std::optional<double> toKv = network.buses[branch.to].baseKv;
    if (!branch.transformer.empty() || branch.tap != 1 || branch.shiftDeg != 0 || (fromKv && toKv && *fromKv != *toKv))
        return CorridorKind::Transformer;
    const bool isJumper = branch.resistancePu == 0 && branch.chargingPu == 0 && std::abs(branch.reactancePu) <= 1e-4;
    return isJumper || std::hypot(branch.resistancePu, branch.reactancePu) < 1e-5 ? CorridorKind::Tie
                                                                                  : CorridorKind::Line;
}

/// Breakers and bus ties do not fail by default.
inline void setKind(Corridor& corridor, CorridorKind kind) {
    corridor.kind = nameOf(kind);
    corridor.outage = kind != CorridorKind::Tie;
}

} // namespace gridwright
