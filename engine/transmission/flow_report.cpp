#include "engine/transmission/flow_report.h"

#include "engine/flow/power_flow.h"
#include "engine/model/text.h"
#include "engine/transmission/diagnosis.h"
#include "engine/transmission/operation.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace gridwright {
namespace {

constexpr double noticeableMw = 5e-4;

class FlowStudy {
public:
    FlowStudy(const Case& network, const Settings& settings, const Situation& situation)
        : network_(network),
          problem_(network, forStage(settings, situation.stage)), state_{0, situation.scenario, situation.outage},
          point_(problem_.point(state_)) {}

    std::vector<int> circuitsOf(const Plan& plan) const {
        std::vector<int> circuits;
        problem_.circuitsIn(problem_.fromCasePlan(plan), 0, circuits);
        return circuits;
    }

    /// Generation and unserved load alone. Nothing if stopped.
    std::optional<FlowReport> dispatch(std::span<const int> circuits, AfterOutage after,
                                       const std::stop_token& stop) const {
        FlowReport report{.generationMw = point_.maxMw, .unservedMw = std::vector<double>(point_.demandMw.size())};
        for (const ScheduleGap& gap : point_.gaps)
            report.notes.push_back(scheduleGapInWords(network_, gap));
        if (problem_.settings().dispatch == Dispatch::Fixed)
            return report;
        const auto lp = Operation::of(problem_, Operation::Goal::LeastOverload);
        const LinearProgram::Outcome outcome =
            lp->solve(circuits, after == AfterOutage::Hold ? state_.intact() : state_, stop);
        if (outcome == LinearProgram::Outcome::Stopped)
            return std::nullopt;
        if (outcome == LinearProgram::Outcome::Unknown) {
            report.generationMw = point_.preferredMw;
            report.notes.emplace_back("The best dispatch could not be computed, so the generators follow their "
                                      "schedule. Look for extreme reactances, ratings or loads.");
            return report;
        }
        if (outcome == LinearProgram::Outcome::Infeasible) {
            report.generationMw = point_.minMw;
            report.notes.emplace_back("No dispatch respects the generators' minimums, so they run at them.");
            return report;
        }
        report.generationMw = lp->solution().byBus(Control::Kind::Generation, problem_.grid().busCount);
        report.unservedMw = lp->solution().byBus(Control::Kind::Shedding, problem_.grid().busCount);
        for (double& mw : report.unservedMw)
            mw = std::max(mw, 0.0);
        if (lp->sheddingMw() > noticeableMw)
            report.notes.push_back(concat("No generation can reach ", lp->sheddingMw(), " MW of the load."));
        return report;
    }

    FlowReport withFlows(FlowReport report, std::span<const int> standing) const {
        const std::vector<int> circuits = problem_.inService(standing, state_);
        std::map<int, std::vector<int>> islands;
        const std::vector<int> firstBuses = problem_.grid().islands(circuits);
        for (int bus = 0; bus < countOf(firstBuses); ++bus)
            islands[firstBuses[bus]].push_back(bus);
        for (const auto& [first, buses] : islands)
            balance(buses, report);

        const bool fixed = problem_.settings().dispatch == Dispatch::Fixed;
        for (int bus = 0; bus < countOf(firstBuses); ++bus) {
            report.injectionsMw.push_back(injectionMw(report, bus));
            report.spareMw.push_back(fixed ? 0 : std::max(point_.maxMw[bus] - report.generationMw[bus], 0.0));
        }
        report.ratingFactor = problem_.ratingFactor(state_);
        const auto flowsMw = dcPowerFlow(problem_.grid(), circuits, report.injectionsMw);
        if (!flowsMw)
            refuseCancellingReactances();
        for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
            CorridorFlow& flow = report.corridors.emplace_back(CorridorFlow{circuits[corridor], (*flowsMw)[corridor]});
            const double ratingMw = problem_.ratingMw(corridor, state_);
            if (flow.circuits > 0 && std::isfinite(ratingMw))
                flow.loading = std::abs(flow.flowMw) / (flow.circuits * ratingMw);
        }
        return report;
    }

private:
    static Settings forStage(Settings settings, int stage) {
        settings.onlyStage = stage;
        return settings;
    }

    double injectionMw(const FlowReport& report, int bus) const {
        return report.generationMw[bus] + report.unservedMw[bus] - point_.demandMw[bus];
    }

    /// The island's slack bus takes up the difference.
    void balance(const std::vector<int>& buses, FlowReport& report) const {
        const std::optional<int> balancing = slackBus(network_, point_, buses);
        const int slack = balancing.value_or(buses.front());
        double missingMw = 0;
        for (const int bus : buses)
            missingMw -= injectionMw(report, bus);
        const bool dead = !balancing;
        if (dead) {
            for (const int bus : buses)
                report.unservedMw[bus] = point_.demandMw[bus] - report.generationMw[bus];
        } else {
            report.generationMw[slack] += missingMw;
        }
        if (std::abs(missingMw) < noticeableMw)
            return;
        const std::string& label = network_.buses[slack].label;
        if (dead)
            report.notes.push_back(
                concat("No generation reaches ", busesInWords(network_, buses), ": ", missingMw, " MW are unserved."));
        else if (buses.size() == 1)
            report.notes.push_back(concat("Bus ", label, " is not connected, so it generates ",
                                          report.generationMw[slack], " MW instead of ",
                                          report.generationMw[slack] - missingMw, "."));
        else
            report.notes.push_back(concat("Bus ", label, " generates ", std::abs(missingMw), " MW ",
                                          missingMw > 0 ? "more" : "less", " to balance its island of ", buses.size(),
                                          " buses."));
    }

    const Case& network_;
    Problem problem_;
    State state_;
    const OperatingPoint& point_;
};

} // namespace

std::optional<int> slackBus(const Case& network, const OperatingPoint& point, const std::vector<int>& island) {
    const auto rank = [&](int bus) { return std::pair(network.buses[bus].reference, point.maxMw[bus]); };
    const int slack = *std::ranges::max_element(island, {}, rank);
    return network.buses[slack].reference || point.maxMw[slack] > 0 ? std::optional(slack) : std::nullopt;
}

FlowReport flowReport(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                      const std::stop_token& stop, AfterOutage after) {
    const FlowStudy study(network, settings, situation);
    const std::vector<int> circuits = study.circuitsOf(plan);
    const std::optional<FlowReport> dispatch = study.dispatch(circuits, after, stop);
    return dispatch ? study.withFlows(*dispatch, circuits) : FlowReport();
}

FlowComparison compareFlows(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                            const std::stop_token& stop, AfterOutage after) {
    const FlowStudy study(network, settings, situation);
    const std::vector<int> circuits = study.circuitsOf(plan);
    const std::optional<FlowReport> dispatch = study.dispatch(circuits, after, stop);
    if (!dispatch)
        return {};
    return {study.withFlows(*dispatch, study.circuitsOf(Plan())), study.withFlows(*dispatch, circuits)};
}

} // namespace gridwright
