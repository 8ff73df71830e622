#include "engine/prepare/peak_flows.h"

#include "engine/prepare/schedule.h"
#include "engine/transmission/ac_check.h"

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

/// Of all loads together: one over their power factor.
double loadMvaPerMw(const Case& network, int condition) {
    double mw = 0;
    double mvar = 0;
    for (const Load& load : network.loads) {
        mw += network.isLive(load) ? std::abs(valueAt(load.mw, condition)) : 0;
        mvar += network.isLive(load) ? std::abs(valueAt(load.mvar, condition)) : 0;
    }
    return mw > 0 ? std::hypot(mw, mvar) / mw : 1;
}

} // namespace

double peakLoadMw(const Case& network, int stage) {
    double peakMw = -infinity;
    for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario)
        peakMw = std::max(peakMw, totalLoadMw(network, network.condition(stage, scenario)));
    return peakMw;
}

int heaviestStage(const Case& network) {
    int heaviest = 0;
    for (int stage = 1; stage < countOf(network.stages); ++stage)
        heaviest = peakLoadMw(network, stage) >= peakLoadMw(network, heaviest) ? stage : heaviest;
    return heaviest;
}

PeakFlows::PeakFlows(const Case& snapshot, const std::stop_token& stop) : circuitMva(snapshot.corridors.size()) {
    Case network = snapshot;
    balanceSchedules(network);
    const int stage = heaviestStage(network);
    for (int scenario = 0; scenario < countOf(network.scenarios) && !stop.stop_requested(); ++scenario) {
        const Situation situation{stage, scenario};
        const FlowReport dc = flowReport(network, {}, Plan(), situation);
        const AcCheck ac = acCheck(network, situation, dc, ReactiveLimits::Reported, stop);
        const double mvaPerMw = ac.converged() ? 1 : loadMvaPerMw(network, network.condition(stage, scenario));
        reactive = std::min(reactive, ac.converged() ? Reactive::AcFlow
                                      : mvaPerMw > 1 ? Reactive::PowerFactor
                                                     : Reactive::None);
        for (int row = 0; row < countOf(circuitMva); ++row) {
            double mva = mvaPerMw * std::abs(dc.corridors[row].flowMw);
            if (ac.converged())
                mva = std::max({mva, std::abs(ac.corridors[row].fromMva), std::abs(ac.corridors[row].toMva)});
            circuitMva[row] = std::max(circuitMva[row], mva / std::max(dc.corridors[row].circuits, 1));
        }
    }
}

} // namespace gridwright
