// Line outage distribution factors, from one factorisation of the intact network. Losing a circuit that carried f is
// the same as keeping it and sending t = f / (1 − h) from its one end to the other, where h is the share of such a
// transfer that it takes itself.
//
// Where h = 1 the circuit is the only link between two parts. Each part then balances at its own slack bus, which
// leaves the link without flow, so the intact factors still give the other flows.
#include "engine/transmission/outage_ranking.h"

#include "engine/flow/network_factor.h"
#include "engine/flow/power_flow.h"
#include "engine/model/finding.h"
#include "engine/model/parallels.h"
#include "engine/transmission/flow_study.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

void keepWorstOverloads(std::vector<CorridorLoading>& overloads) {
    std::ranges::stable_sort(overloads, std::greater(),
                             [](const CorridorLoading& own) { return std::round(1e7 * own.loading); });
    overloads.resize(std::min(countOf(overloads), OutageEffect::mostNamed));
    overloads.shrink_to_fit();
}

class OutageEffects {
public:
    OutageEffects(const Case& network, const FlowStudy& study, int scenario, const FlowReport& intact)
        : network_(network), study_(study), problem_(study.problem()), grid_(problem_.grid()), scenario_(scenario),
          point_(problem_.intactPoint({0, scenario})), intact_(intact), factor_(grid_),
          peaks_(intact.corridors.size()) {
        for (const CorridorFlow& flow : intact.corridors)
            circuits_.push_back(flow.circuits);
        factor_.setCircuits(circuits_);
    }

    OutageEffect effectOf(int outage) {
        const bool isSingle = outage < problem_.corridorCount() && problem_.contingency(outage).isOneCircuit();
        return isSingle ? effectOfCircuit(outage) : effectOfAny(outage);
    }

    /// Over the outages whose effect has been worked out.
    const std::vector<OutagePeak>& peaks() const { return peaks_; }

private:
    /// A whole power flow, for the few contingencies that are more than one circuit.
    OutageEffect effectOfAny(int outage) {
        const Contingency& contingency = problem_.contingency(outage);
        const Situation situation{0, scenario_, outage};
        const std::vector<int> standing = std::exchange(circuits_, problem_.inService(circuits_, situation));
        OutageEffect effect{.outage = outage, .lostFlowMw = lostFlowMw(contingency)};
        const auto [before, shortBeforeMw] = mainlandAndShortfall(standing, point_);
        const auto [after, shortAfterMw] = mainlandAndShortfall(circuits_, *problem_.pointIn(situation));
        const bool losesStar = !contingency.circuits.empty() && outage < problem_.corridorCount() &&
                               circuits_[contingency.circuits.front().corridor] == 0;
        effect.busesCutOff = std::max(before - after - countOf(contingency.buses) - (losesStar ? 1 : 0), 0);
        effect.shortfallMw = std::max(shortAfterMw - shortBeforeMw, 0.0);
        try {
            const FlowReport report = study_.withFlows(study_.heldThrough(intact_, outage), standing, outage);
            std::vector<double> flowsMw(circuits_.size());
            std::ranges::transform(report.corridors, flowsMw.begin(), &CorridorFlow::flowMw);
            addLoadings(effect, flowsMw);
        } catch (const InputError&) {
            effect.determined = false;
        }
        circuits_ = standing;
        return effect;
    }

    /// The most that any one of the lost pieces carried.
    double lostFlowMw(const Contingency& contingency) const {
        double mostMw = 0;
        for (const auto& [corridor, count] : contingency.circuits) {
            if (const CorridorFlow& flow = intact_.corridors[corridor]; flow.circuits > 0)
                mostMw = std::max(mostMw, std::abs(flow.flowMw) * std::min(count, flow.circuits) / flow.circuits);
        }
        for (const LinkFlow& link : point_.links)
            mostMw = std::max(mostMw, std::abs(intact_.linksMw[link.row]) * (1 - link.shareLeftBy(contingency)));
        const bool fixed = problem_.settings().dispatch == Dispatch::Fixed;
        for (const Unit& unit : point_.units) {
            if (unit.row && std::ranges::count(contingency.generators, *unit.row) > 0)
                mostMw = std::max(mostMw, fixed ? std::abs(unit.scheduledMw)
                                                : intact_.generationMw[unit.bus] * unit.maxMw /
                                                      std::max(point_.maxMw[unit.bus], 1e-9));
        }
        return mostMw;
    }

    /// The buses of the largest island, and the load of all islands that their generation and links cannot meet.
    std::pair<int, double> mainlandAndShortfall(std::span<const int> circuits, const OperatingPoint& point) const {
        const std::vector<int> islands = grid_.islands(circuits);
        std::vector<int> sizes(islands.size());
        std::vector<double> deficitsMw(islands.size());
        for (int bus = 0; bus < countOf(islands); ++bus) {
            ++sizes[islands[bus]];
            deficitsMw[islands[bus]] += point.demandMw[bus] - point.maxMw[bus];
        }
        for (const LinkFlow& link : point.links) {
            if (islands[link.from] != islands[link.to]) {
                deficitsMw[islands[link.to]] -= link.range.maxMw;
                deficitsMw[islands[link.from]] += link.range.minMw;
            }
        }
        return {std::ranges::max(sizes), std::transform_reduce(deficitsMw.begin(), deficitsMw.end(), 0.0, std::plus(),
                                                               [](double mw) { return std::max(mw, 0.0); })};
    }

    OutageEffect effectOfCircuit(int corridor) {
        const double flowMw = intact_.corridors[corridor].flowMw / circuits_[corridor];
        OutageEffect effect{.outage = corridor, .lostFlowMw = std::abs(flowMw)};
        --circuits_[corridor];
        const std::optional<std::vector<double>> flowsMw = flowsAfter(effect, flowMw);
        effect.determined = flowsMw.has_value();
        if (flowsMw)
            addLoadings(effect, *flowsMw);
        ++circuits_[corridor];
        return effect;
    }

    std::optional<std::vector<double>> flowsAfter(OutageEffect& effect, double flowMw) const {
        const Branch& lost = grid_.branches[effect.outage];
        std::vector<double> transferMw(grid_.busCount);
        transferMw[lost.from] = 1;
        transferMw[lost.to] = -1;
        const std::vector<double> shares = circuitFlowsMw(std::move(transferMw));
        const double detourShare = shares.empty() ? 0 : 1 - shares[effect.outage];
        constexpr double leastSoundShare = 1e-5;
        if (std::abs(detourShare) > leastSoundShare)
            return shiftedFlows(shares, flowMw / detourShare);

        std::vector<double> changesMw(grid_.busCount);
        const std::vector<int> islands = grid_.islands(circuits_);
        if (islands[lost.from] != islands[lost.to])
            changesMw = rebalance(effect, islands);
        if (effect.busesCutOff > 0) {
            if (const std::vector<double> changes = circuitFlowsMw(changesMw); !changes.empty())
                return shiftedFlows(changes, 1);
        }
        // Reactances that nearly cancel, or a detour too weak to divide by.
        std::ranges::transform(changesMw, intact_.injectionsMw, changesMw.begin(), std::plus());
        return dcPowerFlow(grid_, circuits_, changesMw);
    }

    /// What the injections add to one circuit of each corridor of the intact network. Empty if that is not sure.
    std::vector<double> circuitFlowsMw(std::vector<double> injectionsMw) const {
        if (!factor_.isReliable())
            return {};
        if (factor_.needsRefinement()) {
            RefinedFlow flow = factor_.refine(injectionsMw, Shifters::Idle);
            return flow.isSharp() ? std::move(flow.circuitFlowsMw) : std::vector<double>();
        }
        factor_.solve(injectionsMw);
        std::vector<double> flowsMw(circuits_.size());
        std::ranges::transform(grid_.branches, flowsMw.begin(), [&, &angles = injectionsMw](const Branch& branch) {
            return branch.susceptanceMw * (angles[branch.from] - angles[branch.to]);
        });
        return flowsMw;
    }

    /// The flows on the circuits that are left, once each has changed by `scale` times its entry in `changesMw`.
    std::vector<double> shiftedFlows(std::span<const double> changesMw, double scale) const {
        std::vector<double> flowsMw(circuits_.size());
        for (int corridor = 0; corridor < countOf(flowsMw); ++corridor) {
            if (circuits_[corridor] == 0)
                continue;
            const CorridorFlow& before = intact_.corridors[corridor];
            flowsMw[corridor] = circuits_[corridor] * (before.flowMw / before.circuits + scale * changesMw[corridor]);
        }
        return flowsMw;
    }

    /// Records the split, and returns the changes of injection that balance both parts.
    std::vector<double> rebalance(OutageEffect& effect, const std::vector<int>& islands) const {
        const Branch& lost = grid_.branches[effect.outage];
        std::vector<double> changesMw(grid_.busCount);
        double jointDeficitMw = 0;
        effect.busesCutOff = grid_.busCount;
        for (const int end : {lost.from, lost.to}) {
            std::vector<int> buses;
            double surplusMw = 0;
            double deficitMw = 0;
            for (int bus = 0; bus < grid_.busCount; ++bus) {
                if (islands[bus] == islands[end]) {
                    buses.push_back(bus);
                    surplusMw += intact_.injectionsMw[bus];
                    deficitMw += point_.demandMw[bus] - point_.maxMw[bus];
                }
            }
            effect.busesCutOff = std::min(effect.busesCutOff, countOf(buses));
            effect.shortfallMw += std::max(deficitMw, 0.0);
            jointDeficitMw += deficitMw;
            if (const std::optional<int> slack = slackBus(network_, point_, buses)) {
                changesMw[*slack] = -surplusMw;
            } else {
                for (const int bus : buses)
                    changesMw[bus] = -intact_.injectionsMw[bus];
            }
        }
        effect.shortfallMw = std::max(effect.shortfallMw - std::max(jointDeficitMw, 0.0), 0.0);
        return changesMw;
    }

    void addLoadings(OutageEffect& effect, const std::vector<double>& flowsMw) {
        const Situation situation{.outage = effect.outage};
        for (int corridor = 0; corridor < countOf(flowsMw); ++corridor) {
            const double ratingMw = circuits_[corridor] * problem_.ratingMw(corridor, situation);
            if (circuits_[corridor] == 0 || !std::isfinite(ratingMw))
                continue;
            const double loading = std::abs(flowsMw[corridor]) / ratingMw;
            if (CorridorFlow{.loading = loading}.overloaded()) {
                (intact_.corridors[corridor].overloaded() ? effect.stillOverloaded : effect.newlyOverloaded)
                    .push_back({corridor, loading});
                effect.overloadMw += (loading - 1) * ratingMw;
            }
            if (loading > peaks_[corridor].loading + 1e-9)
                peaks_[corridor] = {loading, effect.outage};
            if (!effect.mostLoaded || loading > effect.peakLoading + 1e-9) {
                effect.mostLoaded = corridor;
                effect.peakLoading = loading;
            }
        }
        effect.newOverloads = countOf(effect.newlyOverloaded);
        effect.overloads = effect.newOverloads + countOf(effect.stillOverloaded);
    }

    const Case& network_;
    const FlowStudy& study_;
    const Problem& problem_;
    const Grid& grid_;
    int scenario_;
    const OperatingPoint& point_;
    const FlowReport& intact_;
    NetworkFactor factor_;
    std::vector<OutagePeak> peaks_;
    std::vector<int> circuits_; ///< In service: without the lost one while its effect is worked out.
};

} // namespace

std::vector<OutageEffect> rankOutages(const Case& network, const Settings& settings, const Plan& plan, int stage,
                                      int scenario, const std::stop_token& stop) {
    const FlowStudy study(network, settings, {stage, scenario});
    const std::vector<int> circuits = study.circuitsOf(plan);
    const std::optional<FlowReport> dispatch = study.dispatch(circuits, {}, AfterOutage::Hold, stop);
    if (!dispatch || stop.stop_requested())
        return {};
    const FlowReport intact = study.withFlows(*dispatch, circuits, {});
    OutageEffects screen(network, study, scenario, intact);
    Settings secure = settings;
    secure.security = Security::SingleOutage;
    std::vector<OutageEffect> effects;
    for (const int outage : studiedOutages(network, secure)) {
        if (stop.stop_requested())
            return {};
        if (!study.problem().contingency(outage).strikes(circuits))
            continue;
        OutageEffect& effect = effects.emplace_back(screen.effectOf(outage));
        keepWorstOverloads(effect.newlyOverloaded);
        keepWorstOverloads(effect.stillOverloaded);
    }
    // Rounded, so that rounding errors do not decide between outages that are as bad as each other.
    std::ranges::stable_sort(effects, std::greater(), [](const OutageEffect& effect) {
        return std::pair(std::round(1e4 * effect.severityMw()), std::round(1e7 * effect.peakLoading));
    });
    return effects;
}

std::vector<OutageEffect> withParallelsGrouped(const Case& network, const std::vector<OutageEffect>& ranked) {
    const auto placeOf = [&](const OutageEffect& effect) {
        return effect.outage < countOf(network.corridors) ? busPairOf(network.corridors[effect.outage])
                                                          : BusPair(-1, effect.outage);
    };
    std::vector<OutageEffect> worst;
    for (std::vector<OutageEffect>& group : groupedBy(ranked, placeOf))
        worst.emplace_back(std::move(group.front())).parallels = countOf(group);
    return worst;
}

std::vector<OutagePeak> outagePeaks(const Case& network, const FlowStudy& study, int scenario, const FlowReport& intact,
                                    const std::stop_token& stop) {
    std::vector<int> circuits(intact.corridors.size());
    std::ranges::transform(intact.corridors, circuits.begin(), &CorridorFlow::circuits);
    OutageEffects screen(network, study, scenario, intact);
    for (const int outage : study.problem().outages()) {
        if (stop.stop_requested())
            return {};
        if (study.problem().contingency(outage).strikes(circuits))
            screen.effectOf(outage);
    }
    return screen.peaks();
}

} // namespace gridwright
