#include "engine/transmission/flow_study.h"

#include "engine/flow/power_flow.h"
#include "engine/model/text.h"
#include "engine/transmission/diagnosis.h"
#include "engine/transmission/held_dispatch.h"
#include "engine/transmission/plain/preventive_check.h"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

constexpr double noticeableMw = 5e-4;

Settings forStage(Settings settings, int stage) {
    settings.onlyStage = stage;
    return settings;
}

void takeSettings(const PlainOperation::Solution& solution, FlowReport& report) {
    const int buses = countOf(report.generationMw);
    report.generationMw = solution.byBus(Control::Kind::Generation, buses);
    report.unservedMw = solution.byBus(Control::Kind::Shedding, buses);
    for (double& mw : report.unservedMw)
        mw = std::max(mw, 0.0);
    for (int index = 0; const Control& control : solution.controls) {
        if (const double mw = solution.settingsMw[index++]; control.kind == Control::Kind::Link && control.row)
            report.linksMw[*control.row] = mw;
    }
}

} // namespace

FlowStudy::FlowStudy(const Case& network, const Settings& settings, const Situation& situation)
    : network_(network), problem_(network, forStage(settings, situation.stage)), scenario_(situation.scenario) {}

std::vector<int> FlowStudy::circuitsOf(const Plan& plan) const {
    std::vector<int> circuits;
    problem_.circuitsIn(problem_.fromCasePlan(plan), 0, circuits);
    return circuits;
}

FlowReport FlowStudy::scheduled(std::optional<int> outage) const {
    const auto point = problem_.pointIn(situationOf(outage));
    FlowReport report{.generationMw =
                          problem_.settings().dispatch == Dispatch::Fixed ? point->maxMw : point->preferredMw,
                      .unservedMw = std::vector<double>(point->demandMw.size()),
                      .linksMw = std::vector<double>(network_.links.size())};
    for (const ScheduleGap& gap : point->gaps)
        report.notes.push_back(scheduleGapInWords(network_, gap));
    for (const LinkFlow& link : point->links)
        report.linksMw[link.row] = link.range.nearestTo(link.scheduledMw);
    return report;
}

std::optional<FlowReport> FlowStudy::rescheduled(std::span<const int> circuits, std::optional<int> outage,
                                                 const std::stop_token& stop) const {
    FlowReport report = scheduled(outage);
    const auto lp = PlainOperation::of(problem_, PlainOperation::Goal::LeastOverload);
    switch (lp->solve(circuits, situationOf(outage), stop)) {
    case PlainOperation::Outcome::Stopped:
        return std::nullopt;
    case PlainOperation::Outcome::Unknown:
        report.notes.emplace_back("The best dispatch could not be computed, so the generators follow their schedule. "
                                  "Look for extreme reactances, ratings or loads.");
        break;
    case PlainOperation::Outcome::Infeasible:
        report.generationMw = problem_.pointIn(situationOf(outage))->minMw;
        report.notes.emplace_back("No dispatch respects the generators' minimums, so they run at them.");
        break;
    case PlainOperation::Outcome::Optimal:
        takeSettings(lp->solution(), report);
        if (lp->sheddingMw() > noticeableMw)
            report.notes.push_back(concat("No generation can reach ", lp->sheddingMw(), " MW of the load."));
    }
    return report;
}

/// Nothing if no one dispatch serves the load in every outage.
std::optional<FlowReport> FlowStudy::preventive(std::span<const int> circuits, std::optional<int> outage,
                                                const std::stop_token& stop) const {
    const PreventiveCheck held = checkPreventive(problem_, circuits, situationOf({}), outage, stop);
    if (held.sheddingMw() > problem_.allowedSheddingMw())
        return std::nullopt;
    FlowReport report = scheduled({});
    takeSettings(held.shown ? *held.shown : held.dispatch, report);
    for (int bus = 0; const double mw : problem_.intactPoint(situationOf({})).loadMw)
        report.generationMw[bus++] += std::max(-mw, 0.0);
    return outage && !held.shown ? heldThrough(std::move(report), *outage) : report;
}

std::optional<FlowReport> FlowStudy::dispatch(std::span<const int> circuits, std::optional<int> outage,
                                              AfterOutage after, const std::stop_token& stop) const {
    if (problem_.settings().dispatch == Dispatch::Fixed)
        return scheduled(outage);
    bool holds = after == AfterOutage::Hold;
    if (problem_.settings().isPreventive()) {
        const Situation situation = situationOf(outage);
        holds = holds || keepsDispatch(problem_, situation, circuits,
                                       problem_.grid().islands(problem_.inService(circuits, situation)));
        if (std::optional<FlowReport> report = holds ? preventive(circuits, outage, stop) : std::nullopt)
            return report;
    }
    std::optional<FlowReport> report = rescheduled(circuits, holds ? std::nullopt : outage, stop);
    if (report && holds && problem_.settings().isPreventive())
        report->notes.emplace_back(
            "No one dispatch holds in every outage, so this is the best for the intact network.");
    return report && holds && outage ? heldThrough(std::move(*report), *outage) : report;
}

FlowReport FlowStudy::heldThrough(FlowReport intact, int outage) const {
    const Contingency& contingency = problem_.contingency(outage);
    if (!contingency.movesPower())
        return intact;
    if (problem_.settings().dispatch == Dispatch::Fixed)
        return scheduled(outage);
    const OperatingPoint& before = problem_.intactPoint(situationOf({}));
    const auto after = problem_.pointIn(situationOf(outage));
    for (const LinkFlow& link : before.links)
        intact.linksMw[link.row] *= link.shareLeftBy(contingency);
    // The units of a bus are taken to run the same share of the way from their minimum to their maximum.
    std::vector<double>& generationMw = intact.generationMw;
    double missingMw = 0;
    for (int bus = 0; bus < countOf(generationMw); ++bus) {
        const double rangeMw = before.maxMw[bus] - before.minMw[bus];
        const double share = rangeMw > 0 ? (generationMw[bus] - before.minMw[bus]) / rangeMw : 0;
        generationMw[bus] = std::lerp(after->minMw[bus], after->maxMw[bus], share);
        intact.unservedMw[bus] = std::min(intact.unservedMw[bus], after->demandMw[bus]);
        missingMw += after->demandMw[bus] - intact.unservedMw[bus] - generationMw[bus];
    }
    const std::vector<double>& limitsMw = missingMw > 0 ? after->maxMw : after->minMw;
    const double roomMw =
        std::reduce(limitsMw.begin(), limitsMw.end()) - std::reduce(generationMw.begin(), generationMw.end());
    for (int bus = 0; bus < countOf(generationMw) && roomMw != 0; ++bus)
        generationMw[bus] = std::lerp(generationMw[bus], limitsMw[bus], std::clamp(missingMw / roomMw, 0.0, 1.0));
    return intact;
}

FlowReport FlowStudy::withFlows(FlowReport report, std::span<const int> standing, std::optional<int> outage) const {
    const Situation situation = situationOf(outage);
    const auto point = problem_.pointIn(situation);
    const std::vector<int> circuits = problem_.inService(standing, situation);
    const std::vector<int> firstBuses = problem_.grid().islands(circuits);
    std::map<int, std::vector<int>> islands;
    report.injectionsMw.resize(firstBuses.size());
    for (int bus = 0; bus < countOf(firstBuses); ++bus) {
        islands[firstBuses[bus]].push_back(bus);
        report.injectionsMw[bus] = report.generationMw[bus] + report.unservedMw[bus] - point->demandMw[bus];
    }
    for (const LinkFlow& link : point->links) {
        report.injectionsMw[link.to] += report.linksMw[link.row];
        report.injectionsMw[link.from] -= report.linksMw[link.row];
    }
    for (const auto& [first, buses] : islands)
        balance(*point, buses, report);

    report.spareMw.assign(firstBuses.size(), 0);
    for (int bus = 0; bus < countOf(firstBuses) && problem_.settings().dispatch != Dispatch::Fixed; ++bus)
        report.spareMw[bus] = std::max(point->maxMw[bus] - report.generationMw[bus], 0.0);
    if (outage) {
        report.lostGenerators = problem_.contingency(*outage).generators;
        report.lostBuses = problem_.contingency(*outage).buses;
    }
    const auto flowsMw = dcPowerFlow(problem_.grid(), circuits, report.injectionsMw);
    if (!flowsMw)
        refuseCancellingReactances();
    report.corridors.clear();
    for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
        CorridorFlow& flow = report.corridors.emplace_back(CorridorFlow{circuits[corridor], (*flowsMw)[corridor]});
        if (const double ratingMw = problem_.ratingMw(corridor, situation); std::isfinite(ratingMw)) {
            flow.ratingMw = ratingMw;
            if (flow.circuits > 0)
                flow.loading = std::abs(flow.flowMw) / (flow.circuits * ratingMw);
        }
    }
    return report;
}

/// The island's slack bus takes up the difference.
void FlowStudy::balance(const OperatingPoint& point, const std::vector<int>& buses, FlowReport& report) const {
    std::optional<int> balancing = slackBus(network_, point, buses);
    for (const LinkFlow& link : point.links) {
        for (const int end : {link.from, link.to}) {
            if (!balancing && report.linksMw[link.row] != 0 && std::ranges::binary_search(buses, end))
                balancing = end;
        }
    }
    const int slack = balancing.value_or(buses.front());
    double missingMw = 0;
    for (const int bus : buses)
        missingMw -= report.injectionsMw[bus];
    const bool dead = !balancing;
    if (dead) {
        for (const int bus : buses)
            report.unservedMw[bus] -= std::exchange(report.injectionsMw[bus], 0);
    } else {
        report.generationMw[slack] += missingMw;
        report.injectionsMw[slack] += missingMw;
    }
    if (std::abs(missingMw) < noticeableMw)
        return;
    const std::string& label = network_.buses[slack].label;
    if (dead)
        report.notes.push_back(
            concat("No generation reaches ", busesInWords(network_, buses), ": ", missingMw, " MW are unserved."));
    else if (buses.size() == 1)
        report.notes.push_back(concat("Bus ", label, " is not connected, so it generates ", report.generationMw[slack],
                                      " MW instead of ", report.generationMw[slack] - missingMw, "."));
    else
        report.notes.push_back(concat("Bus ", label, " generates ", std::abs(missingMw), " MW ",
                                      missingMw > 0 ? "more" : "less", " to balance its island of ", buses.size(),
                                      " buses."));
}

} // namespace gridwright
