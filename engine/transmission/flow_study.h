#pragma once

#include "engine/transmission/flow_report.h"
#include "engine/transmission/problem.h"

namespace gridwright {

/// The steps of a flow report for one scenario of one stage, so that many outages can share them.
class FlowStudy {
public:
    FlowStudy(const Case& network, const Settings& settings, const Situation& situation);

    /// It has that one stage.
    const Problem& problem() const { return problem_; }
    std::vector<int> circuitsOf(const Plan& plan) const;

    /// Generation, links and unserved load alone. Nothing if stopped.
    std::optional<FlowReport> dispatch(std::span<const int> circuits, std::optional<int> outage, AfterOutage after,
                                       const std::stop_token& stop) const;
    /// The intact network's dispatch in the first moment of the outage: what is lost is made up by the other units.
    FlowReport heldThrough(FlowReport intact, int outage) const;
    /// Balances each island at its slack bus, and adds the flows. Throws InputError if they are not determined.
    FlowReport withFlows(FlowReport report, std::span<const int> standing, std::optional<int> outage) const;

private:
    Situation situationOf(std::optional<int> outage) const { return {0, scenario_, outage}; }
    FlowReport scheduled(std::optional<int> outage) const;
    std::optional<FlowReport> rescheduled(std::span<const int> circuits, std::optional<int> outage,
                                          const std::stop_token& stop) const;
    std::optional<FlowReport> preventive(std::span<const int> circuits, std::optional<int> outage,
                                         const std::stop_token& stop) const;
    void balance(const OperatingPoint& point, const std::vector<int>& buses, FlowReport& report) const;

    const Case& network_;
    Problem problem_;
    int scenario_;
};

} // namespace gridwright
