#pragma once

#include "engine/report/exports.h"
#include "engine/study/insight.h"
#include "engine/transmission/ac_check.h"
#include "engine/transmission/outage_ranking.h"

namespace gridwright {

/// What a report says beyond the run itself, in the subject's situation. Empty for a generation case.
struct ReportFindings {
    FlowComparison flows;
    AcCheck ac;
    AcCheck acBefore;
    std::vector<OutageEffect> outages; ///< Both only for an N-1 study.
    std::vector<OutageEffect> outagesBefore;
    std::vector<CircuitRole> roles; ///< Of as many additions as half a minute allows.
};

/// The subject must have a run. It blocks, and throws InputError.
ReportFindings examineForReport(const Subject& subject, const std::stop_token& stop = {});

} // namespace gridwright
