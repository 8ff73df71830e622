#include "engine/formats/matpower/exported_dispatch.h"

#include "engine/transmission/flow_report.h"

namespace gridwright::matpower {
namespace {

/// A flow report counts a bus's negative demand as generation.
std::vector<double> unitsOutputByBus(const Case& network, const FlowReport& report, int condition) {
    std::vector<double> demandMw = busLoadsMw(network, condition);
    for (const Link& link : network.links)
        demandMw[link.to] += network.isLive(link) ? link.existing * link.lossMw : 0;
    std::vector<double> outputsMw = report.generationMw;
    for (int bus = 0; bus < countOf(outputsMw); ++bus)
        outputsMw[bus] += std::min(demandMw[bus] + network.buses[bus].shuntMw, 0.0);
    return outputsMw;
}

} // namespace

ExportedDispatch dispatchToExport(const Case& network, const Settings& settings, const Plan& plan,
                                  const Situation& situation, const std::stop_token& stop) {
    const int condition = network.condition(situation.stage, situation.scenario);
    ExportedDispatch dispatch;
    for (const Generator& generator : network.generators)
        dispatch.outputsMw.push_back(valueAt(generator.scheduledMw, condition));
    for (const Link& link : network.links)
        dispatch.linksMw.push_back(valueAt(link.scheduledMw, condition));
    const bool isSolved = network.hasSchedule() && network.buses.front().voltagePu;
    if ((settings.dispatch == Dispatch::Fixed && settings.slack == Slack::Reference) ||
        (plan.stages() == 0 && isSolved))
        return dispatch;
    const FlowReport report = flowReport(network, settings, plan, situation, stop);
    if (report.generationMw.empty())
        return dispatch;

    dispatch.isSchedule = false;
    for (int row = 0; row < countOf(network.links); ++row) {
        if (network.isLive(network.links[row]))
            dispatch.linksMw[row] = report.linksMw[row] / network.links[row].existing;
    }
    std::vector<double> aboveMinMw = unitsOutputByBus(network, report, condition);
    std::vector<double> rangesMw(aboveMinMw.size());
    for (const Generator& generator : network.generators) {
        if (network.isLive(generator)) {
            aboveMinMw[generator.bus] -= valueAt(generator.minMw, condition);
            rangesMw[generator.bus] += maxMwOf(generator, condition) - valueAt(generator.minMw, condition);
        }
    }
    for (int row = 0; row < countOf(network.generators); ++row) {
        const Generator& generator = network.generators[row];
        const double minMw = valueAt(generator.minMw, condition);
        const double rangeMw = rangesMw[generator.bus];
        if (network.isLive(generator))
            dispatch.outputsMw[row] =
                minMw +
                (rangeMw > 0 ? aboveMinMw[generator.bus] * (maxMwOf(generator, condition) - minMw) / rangeMw : 0);
    }
    return dispatch;
}

} // namespace gridwright::matpower
