// Minimise the shedding, subject to the DC model.
// For the least overload, the limits on each flow become |F| ≤ t·n·rating + o, with t ≤ 1, and o and t are priced too.
#include "engine/transmission/plain/operation_lp.h"

#include "engine/transmission/plain/dc_model.h"

#include <cmath>

namespace gridwright {
namespace {

void addOverloads(LinearModel& model, const Problem& problem, const Situation& situation, std::span<const int> circuits,
                  std::span<const int> flows) {
    double leastRatingMw = 1;
    for (const Branch& branch : problem.grid().branches)
        leastRatingMw = std::min(leastRatingMw, branch.ratingMw);
    const int peakLoading = model.addColumn({}, 0, 1, leastRatingMw / 2);
    for (int corridor = 0; corridor < countOf(flows); ++corridor) {
        const double ratingMw = std::max(circuits[corridor], 1) * problem.ratingMw(corridor, situation);
        const bool isRated = std::isfinite(ratingMw); // The LP keeps its shape even if only one rating is given.
        const int overload = model.addColumn({}, 0, infinity, 1);
        for (const double sign : {1, -1})
            model.addRow({}, {{flows[corridor], sign}, {overload, -1}, {peakLoading, isRated ? -ratingMw : 0}},
                         -infinity, isRated ? 0 : infinity);
    }
}

} // namespace

PlainOperation::Outcome OperationLp::find(std::span<const int> circuits, const Situation& situation, Solution& solution,
                                          const std::stop_token& stop) {
    const std::vector<int> inService = problem_.inService(circuits, situation);
    const auto point =
        problem_.pointIn(situation, situation.outage ? problem_.grid().islands(inService) : std::vector<int>());
    const bool overloads = goal_ == Goal::LeastOverload;
    // A megawatt that is shed can relieve many corridors, and must still cost more.
    const double sheddingPrice = overloads ? 1e4 : 1;

    LinearModel model;
    DcModel network(model, problem_.grid(), inService);
    solution.controls = controlsOf(*point, situation.growth);
    std::vector<int> settings;
    for (const Control& control : solution.controls)
        settings.push_back(network.addControl(control, control.kind == Control::Kind::Shedding ? sheddingPrice : 0));
    std::vector<int> flows(inService.size());
    for (int corridor = 0; corridor < countOf(flows); ++corridor)
        flows[corridor] = network.addCircuits(corridor, inService[corridor],
                                              overloads ? FlowRange() : problem_.flowRange(corridor, situation));
    if (overloads)
        addOverloads(model, problem_, situation, inService, flows);
    network.addBusBalances(point->demandMw, situation.growth);

    lp_.replace(std::move(model.lp));
    if (const Outcome outcome = lp_.solve(stop); outcome != Outcome::Optimal)
        return outcome;
    solution.settingsMw = lp_.values(settings);
    solution.sheddingMw = solution.totalMw(Control::Kind::Shedding);
    solution.flowsMw = lp_.values(flows);
    double highestRent = 1e-9;
    for (int corridor = 0; corridor < countOf(flows); ++corridor) {
        if (const double rent = std::abs(lp_.reducedCost(flows[corridor]) * solution.flowsMw[corridor]);
            rent > highestRent) {
            highestRent = rent;
            solution.bottleneck = corridor;
        }
    }
    return Outcome::Optimal;
}

} // namespace gridwright
