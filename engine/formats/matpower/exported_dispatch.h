#pragma once

#include "engine/model/case.h"
#include "engine/model/verdict.h"

#include <stop_token>

namespace gridwright::matpower {

struct ExportedDispatch {
    std::vector<double> outputsMw; ///< By generator.
    std::vector<double> linksMw;   ///< Of one link of each row.
    bool isSchedule = true;
};

/// With rescheduling or a distributed slack, a plan holds only for the dispatch that goes with it. Units on one bus
/// share in proportion to their ranges. Without a plan, a solved snapshot keeps the schedule that its voltages belong
/// to.
ExportedDispatch dispatchToExport(const Case& network, const Settings& settings, const Plan& plan,
                                  const Situation& situation, const std::stop_token& stop);

/// The schedule stands in where no maximum is given.
inline double maxMwOf(const Generator& generator, int condition) {
    return valueAt(generator.maxMw.empty() ? generator.scheduledMw : generator.maxMw, condition);
}

} // namespace gridwright::matpower
