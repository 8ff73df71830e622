#include "engine/transmission/fast/violations.h"

#include <cmath>
#include <map>
#include <numeric>

namespace gridwright {
namespace {

/// The islands that cannot balance by themselves, but for the largest, which is the rest of the network.
std::vector<Violation> imbalancesOf(const Problem& problem, const OperatingPoint& point, const Situation& situation,
                                    std::span<const int> islands) {
    struct Island {
        std::vector<int> buses;
        FlowRange surplus{0, 0};
    };
    std::map<int, Island> parts;
    const bool fixed = problem.settings().dispatch == Dispatch::Fixed;
    for (int bus = 0; bus < countOf(islands); ++bus) {
        Island& island = parts[islands[bus]];
        island.buses.push_back(bus);
        island.surplus.minMw += situation.growth * ((fixed ? point.maxMw : point.minMw)[bus] - point.demandMw[bus]);
        island.surplus.maxMw += situation.growth * (point.maxMw[bus] - point.demandMw[bus]);
    }
    for (const LinkFlow& link : point.links) {
        if (islands[link.from] == islands[link.to])
            continue;
        FlowRange& sending = parts[islands[link.from]].surplus;
        FlowRange& receiving = parts[islands[link.to]].surplus;
        sending = {sending.minMw - link.range.maxMw, sending.maxMw - link.range.minMw};
        receiving = {receiving.minMw + link.range.minMw, receiving.maxMw + link.range.maxMw};
    }
    const auto largest = std::ranges::max_element(parts, {}, [](const auto& part) { return part.second.buses.size(); });
    std::vector<Violation> found;
    for (auto& [root, island] : parts) {
        const double lackMw = -island.surplus.nearestTo(0);
        if (root == largest->first || std::abs(lackMw) <= problem.allowedSheddingMw())
            continue;
        constexpr int mostNamed = 8;
        const int count = countOf(island.buses);
        island.buses.resize(std::min(count, mostNamed));
        found.push_back({.kind = Violation::Kind::CutOff, .buses = island.buses, .busCount = count, .mw = lackMw});
    }
    if (const double lackMw = -largest->second.surplus.nearestTo(0);
        found.empty() && std::abs(lackMw) > problem.allowedSheddingMw()) {
        // With rescheduling, a unit that the largest island needs may be the one that is cut off.
        found.push_back({.kind = Violation::Kind::Shortage, .mw = lackMw});
    }
    return found;
}

std::vector<Violation> bindingLimitsOf(const Problem& problem, const Situation& situation,
                                       const Certificate& certificate, double shedMw) {
    std::vector<int> corridors;
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        if (std::abs(certificate.limitPrices[corridor]) > 1e-5)
            corridors.push_back(corridor);
    }
    std::ranges::stable_sort(corridors, std::greater(),
                             [&](int corridor) { return std::abs(certificate.limitPrices[corridor]); });
    std::vector<Violation> found(corridors.size());
    std::ranges::transform(corridors, found.begin(), [&](int corridor) {
        return Violation{.situation = situation, .corridor = corridor, .loading = 1, .mw = shedMw};
    });
    return found;
}

std::vector<Violation> overloadsOf(Evaluator& evaluator, std::span<const int> circuits, const Situation& situation) {
    const Problem& problem = evaluator.problem();
    ReducedLp& lp = evaluator.lp();
    std::vector<Violation> found;
    if (problem.settings().dispatch == Dispatch::Fixed) {
        const std::vector<int> inService = problem.inService(circuits, situation);
        for (const int corridor : lp.initialOverloads()) {
            const double mw = lp.initialFlowMw(corridor);
            const FlowRange range = problem.flowRange(corridor, situation);
            found.push_back({.situation = situation,
                             .corridor = corridor,
                             .loading = std::abs(mw) / std::max(std::abs(range.nearestTo(mw)), 1e-6),
                             .mw = inService[corridor] * range.excessMw(mw)});
        }
        std::ranges::stable_sort(found, std::greater(), &Violation::loading);
        return found;
    }
    const double shedMw = lp.leastSheddingMw().value_or(infinity);
    if (shedMw > problem.allowedSheddingMw()) {
        Certificate certificate;
        lp.certificate(certificate);
        return bindingLimitsOf(problem, situation, certificate, shedMw);
    }
    if (!problem.settings().isPreventive())
        return found;
    PreventiveLp preventive = evaluator.preventiveLp();
    const double heldMw = preventive.leastSheddingMw(circuits, situation.intact(), infinity).value_or(0);
    if (heldMw <= problem.allowedSheddingMw())
        return found;
    for (const auto& [part, certificate] : preventive.refutation().parts)
        std::ranges::move(bindingLimitsOf(problem, part, certificate, heldMw), std::back_inserter(found));
    // A limit of the intact network binds only because the outages leave it no other dispatch.
    std::stable_partition(found.begin(), found.end(),
                          [](const Violation& violation) { return violation.situation.outage.has_value(); });
    return found;
}

} // namespace

std::vector<Violation> violationsIn(Evaluator& evaluator, std::span<const int> circuits, const Situation& situation,
                                    std::span<const double> startMw) {
    const Problem& problem = evaluator.problem();
    ReducedLp& lp = evaluator.lp();
    lp.setSituation(circuits, situation);
    lp.startFrom(startMw);
    std::vector<Violation> found =
        imbalancesOf(problem, lp.point(), situation, problem.grid().islands(problem.inService(circuits, situation)));
    for (Violation& violation : found)
        violation.situation = situation;
    if (found.empty())
        found = overloadsOf(evaluator, circuits, situation);
    if (found.empty())
        found.push_back({.kind = Violation::Kind::Shortage,
                         .situation = situation,
                         .mw = evaluator.sheddingMw(circuits, situation).value_or(0)});
    for (Violation& violation : found)
        violation.situation.stage = problem.caseStage(violation.situation.stage);
    return found;
}

} // namespace gridwright
