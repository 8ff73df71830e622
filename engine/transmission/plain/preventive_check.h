#pragma once

#include "engine/transmission/plain/operation.h"

namespace gridwright {

/// The verifier's answer on preventive security in one scenario of one stage.
struct PreventiveCheck {
    PlainOperation::Outcome outcome = PlainOperation::Outcome::Unknown;
    /// After an optimal outcome: the shared controls that shed least, as near to the schedule as that allows.
    PlainOperation::Solution dispatch;
    /// The same during the outage that was asked for, with its make-up, if that outage keeps the dispatch.
    std::optional<PlainOperation::Solution> shown;
    /// The outage whose limit costs most or, if none binds, that loads a corridor highest.
    std::optional<WorstOutage> worst;

    /// Infinite unless the outcome was optimal.
    double sheddingMw() const;
};

/// Finds one dispatch that holds in the intact network and in every outage that must keep it. Like PlainOperation, it
/// shares nothing with the fast evaluator but the problem.
PreventiveCheck checkPreventive(const Problem& problem, std::span<const int> circuits, const Situation& intact,
                                std::optional<int> shownOutage, const std::stop_token& stop);

} // namespace gridwright
