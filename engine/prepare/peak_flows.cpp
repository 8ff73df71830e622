#include "engine/prepare/peak_flows.h"

#include "engine/model/edits.h"
#include "engine/transmission/flow_report.h"
#include "engine/transmission/operating_point.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

double totalLoadMw(const Case& network, int condition) {
    double totalMw = 0;
    for (const Load& load : network.loads)
        totalMw += network.isLive(load) ? valueAt(load.mw, condition) : 0;
    return totalMw;
}

int heaviestStage(const Case& network) {
    int heaviest = 0;
    for (int stage = 1; stage < countOf(network.stages); ++stage)
        heaviest = peakLoadMw(network, stage) >= peakLoadMw(network, heaviest) ? stage : heaviest;
    return heaviest;
}

/// Generators without a schedule share the load in proportion to their range.
Case withSchedule(Case network) {
    if (network.hasSchedule())
        return network;
    for (int condition = 0; condition < network.conditionCount(); ++condition) {
        const auto rangeMw = [&](const Generator& unit) {
            return valueAt(unit.maxMw, condition) - valueAt(unit.minMw, condition);
        };
        double missingMw = totalLoadMw(network, condition);
        double spareMw = 0;
        for (const Generator& unit : network.generators) {
            missingMw -= network.isLive(unit) ? valueAt(unit.minMw, condition) : 0;
            spareMw += network.isLive(unit) ? rangeMw(unit) : 0;
        }
        const double share = spareMw > 0 ? std::clamp(missingMw / spareMw, 0.0, 1.0) : 0;
        for (Generator& unit : network.generators)
            setProfileValue(network, unit.scheduledMw, condition,
                            valueAt(unit.minMw, condition) + share * rangeMw(unit));
    }
    return network;
}

} // namespace

double peakLoadMw(const Case& network, int stage) {
    double peakMw = -infinity;
    for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario)
        peakMw = std::max(peakMw, totalLoadMw(network, network.condition(stage, scenario)));
    return peakMw;
}

PeakFlows::PeakFlows(const Case& unscheduled) : circuitFlowsMw(unscheduled.corridors.size()) {
    const Case network = withSchedule(unscheduled);
    const int stage = heaviestStage(network);
    for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario) {
        const FlowReport report = flowReport(network, {}, Plan(), {stage, scenario});
        const OperatingPoint point =
            operatingPoint(network, Grid(network), Settings(), network.condition(stage, scenario));
        injectionsMw.push_back(report.injectionsMw);
        double movedMw = 0;
        for (int bus = 0; bus < countOf(network.buses); ++bus)
            movedMw += std::abs(report.injectionsMw[bus] - point.maxMw[bus] + point.demandMw[bus]);
        strandedMw = std::max(strandedMw, movedMw);
        for (int corridor = 0; corridor < countOf(circuitFlowsMw); ++corridor) {
            const CorridorFlow& flow = report.corridors[corridor];
            circuitFlowsMw[corridor] =
                std::max(circuitFlowsMw[corridor], std::abs(flow.flowMw) / std::max(flow.circuits, 1));
        }
    }
}

} // namespace gridwright
