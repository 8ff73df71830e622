#include "engine/transmission/large/overload_scan.h"

#include <cmath>
#include <utility>

namespace gridwright {

OverloadScan::OverloadScan(const Problem& problem, int stage)
    : problem_(problem), stage_(stage), factor_(problem.grid()), next_(situationCount()),
      worst_(2 * problem.grid().branches.size()) {}

void OverloadScan::start(std::vector<int> circuits) {
    circuits_ = std::move(circuits);
    next_ = 0;
    isFactorIntact_ = false;
}

std::int64_t OverloadScan::advance(std::int64_t work, const std::stop_token& stop) {
    const int perScenario = 1 + countOf(problem_.outages());
    for (work_ = 0; !isComplete() && work_ < work && !stop.stop_requested(); ++next_) {
        Situation situation{stage_, next_ / perScenario};
        if (next_ % perScenario == 0) {
            solveAfresh(situation, intactRad_);
            noteOverloads(situation, intactRad_);
            continue;
        }
        situation.outage = problem_.outages()[next_ % perScenario - 1];
        if (!problem_.contingency(*situation.outage).strikes(circuits_))
            continue;
        if (!solveByTransfer(situation))
            solveAfresh(situation, anglesRad_);
        noteOverloads(situation, anglesRad_);
    }
    return work_;
}

void OverloadScan::solveAfresh(const Situation& situation, std::vector<double>& anglesRad) {
    work_ += 40 * problem_.corridorCount();
    inService_ = problem_.inService(circuits_, situation);
    factor_.setCircuits(inService_);
    isFactorIntact_ = !situation.outage;
    const DispatchRange dispatch(problem_, situation);
    anglesRad.assign(dispatch.centreMw().begin(), dispatch.centreMw().end());
    problem_.grid().addShifterInjections(inService_, anglesRad);
    std::vector<double> surplusMw;
    factor_.solve(anglesRad, &surplusMw);
    for (int island = 0; island < countOf(surplusMw); ++island) {
        if (std::abs(surplusMw[island]) > problem_.allowedSheddingMw())
            islands_.push_back({Weakness::Kind::Island, factor_.roots()[island], surplusMw[island] > 0 ? 1 : -1,
                                situation.scenario, situation.outage});
    }
}

/// The loss of one circuit acts like a transfer between its ends, unless it splits the network.
bool OverloadScan::solveByTransfer(const Situation& situation) {
    const Contingency& contingency = problem_.contingency(*situation.outage);
    if (!contingency.isOneCircuit())
        return false;
    if (!std::exchange(isFactorIntact_, true))
        factor_.setCircuits(circuits_);
    work_ += 12 * problem_.corridorCount();
    const Branch& lost = problem_.branch(contingency.circuits.front().corridor);
    anglesRad_.assign(intactRad_.size(), 0);
    anglesRad_[lost.from] = 1;
    anglesRad_[lost.to] = -1;
    factor_.solve(anglesRad_);
    const double elsewhere = 1 - lost.susceptanceMw * (anglesRad_[lost.from] - anglesRad_[lost.to]);
    if (std::abs(elsewhere) < 1e-6)
        return false;
    const double transferMw = lost.flowMw(intactRad_) / elsewhere;
    for (int bus = 0; bus < countOf(anglesRad_); ++bus)
        anglesRad_[bus] = intactRad_[bus] + transferMw * anglesRad_[bus];
    return true;
}

void OverloadScan::noteOverloads(const Situation& situation, std::span<const double> anglesRad) {
    constexpr int mostKept = 3;
    for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
        const double flowMw = problem_.branch(corridor).flowMw(anglesRad);
        const FlowRange& range = problem_.flowRange(corridor, situation);
        const double excessMw = range.excessMw(flowMw);
        if (!(excessMw > 0))
            continue;
        const int sign = flowMw > range.maxMw ? 1 : -1;
        std::vector<Finding>& worst = worst_[2 * corridor + (sign > 0 ? 1 : 0)];
        if ((countOf(worst) == mostKept && excessMw <= worst.back().excessMw) ||
            circuits_[corridor] <= (situation.outage ? problem_.contingency(*situation.outage).lostIn(corridor) : 0))
            continue;
        worst.insert(std::ranges::upper_bound(worst, excessMw, std::greater(), &Finding::excessMw),
                     {excessMw, {Weakness::Kind::Limit, corridor, sign, situation.scenario, situation.outage}});
        worst.resize(std::min(countOf(worst), mostKept));
    }
}

std::vector<Weakness> OverloadScan::takeFindings() {
    std::vector<Weakness> found = std::exchange(islands_, {});
    for (std::vector<Finding>& worst : worst_) {
        for (const Finding& finding : worst)
            found.push_back(finding.weakness);
        if (isComplete())
            worst.clear();
    }
    return found;
}

} // namespace gridwright
