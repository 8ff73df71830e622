#include "engine/transmission/flow_report.h"

#include "engine/transmission/flow_study.h"

namespace gridwright {

std::optional<int> slackBus(const Case& network, const OperatingPoint& point, const std::vector<int>& island) {
    const auto rank = [&](int bus) { return std::pair(network.buses[bus].reference, point.maxMw[bus]); };
    const int slack = *std::ranges::max_element(island, {}, rank);
    return network.buses[slack].reference || point.maxMw[slack] > 0 ? std::optional(slack) : std::nullopt;
}

FlowReport flowReport(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                      const std::stop_token& stop, AfterOutage after) {
    const FlowStudy study(network, settings, situation);
    const std::vector<int> circuits = study.circuitsOf(plan);
    const std::optional<FlowReport> dispatch = study.dispatch(circuits, situation.outage, after, stop);
    return dispatch ? study.withFlows(*dispatch, circuits, situation.outage) : FlowReport();
}

FlowComparison compareFlows(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                            const std::stop_token& stop, AfterOutage after) {
    const FlowStudy study(network, settings, situation);
    const std::vector<int> circuits = study.circuitsOf(plan);
    const std::optional<FlowReport> dispatch = study.dispatch(circuits, situation.outage, after, stop);
    if (!dispatch)
        return {};
    return {study.withFlows(*dispatch, study.circuitsOf(Plan()), situation.outage),
            study.withFlows(*dispatch, circuits, situation.outage)};
}

} // namespace gridwright
