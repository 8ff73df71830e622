#pragma once

#include "engine/model/plan.h"
#include "engine/model/validation.h"

#include <memory>

namespace gridwright {

/// All that an analysis of a plan's flows depends on, so that a panel can tell when to do it again.
struct FlowSubject {
    std::shared_ptr<const Case> network; ///< Null while there is none.
    Settings settings;
    Plan plan;
    int stage = 0;
    std::optional<int> scenario; ///< Nothing for all of them.

    bool hasSameFlows(const FlowSubject& other) const {
        return network && other.network && settings == other.settings && plan == other.plan && stage == other.stage &&
               scenario == other.scenario && (network == other.network || sameElectricalData(*network, *other.network));
    }

    /// Throws InputError.
    void validate() const {
        throwIfErrors(validateCase(*network));
        throwIfErrors(validateSettings(*network, settings));
    }
};

} // namespace gridwright
